using HumpControl.Office.Trains;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.World;

namespace HumpControl.Cli.Demo;

/// <summary>Each cut's result as a row that fits 80 columns on a hump of three positions.</summary>
internal sealed class CutLines(Yard yard)
{
    private const int CeilingWidth = 7;
    private const int StepsWidth = 4;

    private static readonly (Incidents Incident, string Text)[] Warnings =
    [
        (Incidents.Unstable, "BELOW A STABILITY LIMIT"),
        (Incidents.Misroute, "took a wrong switch"),
        (Incidents.CatchUp, "caught up the cut ahead"),
        (Incidents.StoppedInRetarder, "stopped in a retarder"),
        (Incidents.EntryOverspeed, "entered a retarder too fast"),
    ];

    private readonly int[] positions = [.. yard.Retarders.Select(retarder => retarder.Position).Distinct().Order()];

    public string[] Legend =>
    [
        "Ceiling     each position's top step for the whole cut; (w2): wagon 2 set it",
        "Steps       the range used; above the ceiling only on wagons that can bear it",
        $"Rail, Shoe  the lowest wheel-on-rail and wheel-on-shoe; the limits are {yard.Limits.WheelOnRail}, "
        + $"{yard.Limits.WheelOnShoe}",
        $"End         the coupling speed (the limit is {yard.Limits.CouplingSpeedMps} m/s), or the gap left",
    ];

    public string Heading => Row("Cut", "Wagons", "Track", "Ceiling", "Steps", "Rail", "Shoe", "End");

    public IEnumerable<string> Of(CutResult cut)
    {
        yield return Row(
            $"{cut.Planned.Cut}",
            $"{cut.Planned.Wagons}",
            $"{cut.ReachedTrack}",
            ByPosition(CeilingWidth, number => Ceiling(cut.Record?.Positions.FirstOrDefault(each => each.Position == number))),
            ByPosition(StepsWidth, number => Steps(cut.Positions.FirstOrDefault(each => each.Position == number))),
            Coefficient(cut.WheelOnRail),
            Coefficient(cut.WheelOnShoe),
            End(cut));
        foreach ((_, string text) in Warnings.Where(warning => cut.Incidents.HasFlag(warning.Incident)))
        {
            yield return $"     ! {text}";
        }
    }

    private static string Ceiling(PositionRecord? position) => position switch
    {
        { Step: { } step, LimitedBy.Wagon: var wagon } => $"{step}(w{wagon})",
        { Step: { } step } => $"{step}",
        _ => "-",
    };

    private static string Steps(PositionResult? position) =>
        position?.Retarders.SelectMany(retarder => retarder.Steps).Where(step => step > 0).Distinct().Order().ToArray() switch
        {
            [var only] => $"{only}",
            [var lowest, .., var highest] => $"{highest}-{lowest}",
            _ => "-",
        };

    private static string Coefficient(LowestCoefficient? lowest) => lowest?.Value switch
    {
        null => "-",
        >= 9.995 => ">10",
        var value => $"{value:F2}",
    };

    private static string End(CutResult cut) => cut switch
    {
        { Coupling.SpeedMps: var speedMps } => $"{speedMps:F2} m/s{(cut.Incidents.HasFlag(Incidents.Overspeed) ? " FAST" : "")}",
        _ when cut.Incidents.HasFlag(Incidents.Stalled) => "stalled",
        { GapM: { } gapM } => $"gap {gapM:F0} m",
        _ => "joined",
    };

    private string ByPosition(int width, Func<int, string> cell) =>
        string.Concat(positions.Select(number => $"{cell(number)} ".PadRight(width)));

    private string Row(
        string cut, string wagons, string track, string ceilings, string steps, string rail, string shoe, string end) =>
        $"{cut,3} {wagons,6} {track,5}  {ceilings.PadRight(CeilingWidth * positions.Length)} "
        + $"{steps.PadRight(Math.Max(5, StepsWidth * positions.Length))} {rail,4}  {shoe,4}  {end}";
}
