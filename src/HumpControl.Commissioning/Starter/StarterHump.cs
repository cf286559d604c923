namespace HumpControl.Commissioning.Starter;

/// <summary>
/// The top of an invented hump, down to its first switch. The more positions brake a cut, the higher it can be.
/// </summary>
/// <param name="Profile">From the approach; the last grade ends at the first points.</param>
/// <param name="RetardersM">Of position 1, unless that is in the tracks.</param>
/// <param name="SwitchZonePermille">The fall from the last hump position to the tracks' retarders.</param>
public sealed record StarterHump(
    double HumpingSpeedMps, int MaxCutWagons, Grade[] Profile, double[] RetardersM, double SwitchZonePermille, int TrackRetarders)
{
    public const int MaxPositions = 3;

    private static readonly Grade[] Approach = [new(-60, -2), new(-8, -12), new(0, -4)];

    public static StarterHump With(int positions) => positions switch
    {
        1 => new(1, 4, [.. Approach, new(6, 18), new(28, 36), new(44, 12)], [], 3, 2),
        2 => new(1.2, 8, [.. Approach, new(6, 18), new(30, 44), new(48, 24), new(88, 12)], [50, 64], 1.8, 2),
        _ => new(1.4, 10, [.. Approach, new(8, 20), new(34, 48), new(48, 24), new(88, 12)], [50, 64], 1.5, 1),
    };
}
