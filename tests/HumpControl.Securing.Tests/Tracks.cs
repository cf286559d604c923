using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Tests;

/// <summary>The worked profiles of the 1996 recommendations, and ways to make others.</summary>
internal static class Tracks
{
    public static TrackProfile Monotone { get; } = Even(2, 6, 2.2, 0, 0.6, 2);

    public static TrackProfile Sawtooth { get; } = Even(3.6, 6, -5, 3.2, -2.5, 6.8);

    public static TrackProfile Hill { get; } = Of((400, 4), (600, -1));

    public static TrackProfile Pit { get; } = Of((400, -2), (800, 2.5));

    public static TrackProfile Of(params (double LengthM, double RisePermille)[] segments) =>
        new(segments.Select(each => new Segment(each.LengthM, each.RisePermille)));

    /// <summary>Segments of 100 m.</summary>
    public static TrackProfile Even(params double[] risesPermille) => new(risesPermille.Select(rise => new Segment(100, rise)));

    public static NormRow[] Optimal(this TrackProfile profile, TrackEnd start, WindForce wind = WindForce.Ordinary) =>
        [.. new NormTable(profile, wind).From(start, Norm.Optimal).Rows];

    /// <summary>As "A1:28 A2:56": each row's side, shoes and most axles.</summary>
    public static string Brief(this IEnumerable<NormRow> rows) =>
        string.Join(' ', rows.Select(row => $"{row.Side}{row.Shoes}:{row.MaxAxles}"));
}
