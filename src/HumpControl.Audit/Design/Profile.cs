namespace HumpControl.Audit.Design;

public static class Profile
{
    /// <summary>How far the rail at a place is below the crest.</summary>
    public static double DropM(Route route, double placeM)
    {
        double dropM = 0, upperM = Math.Min(0, placeM), lowerM = Math.Max(0, placeM);
        foreach (Stretch stretch in route.Alignment.Stretches)
        {
            dropM += Math.Max(0, Math.Min(lowerM, stretch.ToM) - Math.Max(upperM, stretch.FromM)) * stretch.FallPermille / 1000;
        }

        return placeM < 0 ? -dropM : dropM;
    }
}
