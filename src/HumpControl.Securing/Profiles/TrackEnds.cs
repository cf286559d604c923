namespace HumpControl.Securing.Profiles;

public static class TrackEnds
{
    public static TrackEnd Opposite(this TrackEnd end) => end == TrackEnd.A ? TrackEnd.B : TrackEnd.A;
}
