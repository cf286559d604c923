using HumpControl.Office.Trains;
using HumpControl.Rig.World;
using static HumpControl.Rig.Scoring.CsvRows;

namespace HumpControl.Rig.Scoring;

/// <summary>Cuts' true results as CSV, a row as each ends. docs/developer/rig.md defines the columns.</summary>
public sealed class CutTable
{
    private readonly TextWriter file;
    private readonly Column[] columns;

    public CutTable(Yard yard, TextWriter file)
    {
        IEnumerable<int> positions = yard.Retarders.Select(retarder => retarder.Position).Distinct().Order();
        (this.file, columns) = (file, [.. Identity(), .. Outcome(), .. Hidden(), .. positions.SelectMany(AtPosition)]);
        Write(file, columns.Select(column => column.Name));
    }

    public void Add(CutResult cut) => Write(file, columns.Select(column => column.Cell(cut)));

    private static Column[] Identity() =>
    [
        new("train", cut => cut.Train),
        new("cut", cut => cut.Planned.Cut),
        new("first_wagon", cut => cut.Planned.FirstWagon),
        new("wagons", cut => cut.Wagons.Length),
        new("track", cut => cut.Planned.Track),
        new("reached_track", cut => cut.ReachedTrack),
        new("incidents", cut => Spaced(Enum.GetValues<Incidents>().Where(incident => (cut.Incidents & incident) != 0))),
        new("split", cut => cut.Planned.Split),
        new("left_s", cut => cut.LeftAtS),
        new("humping_mps", cut => cut.HumpingSpeedMps),
        new("ended_s", cut => cut.EndedAtS),
    ];

    private static Column[] Outcome() =>
    [
        new("end_m", cut => cut.EndM),
        new("free_length_m", cut => cut.FreeLengthM),
        new("coupling_mps", cut => cut.Coupling?.SpeedMps),
        new("other_rolling", cut => cut.Coupling?.OtherWasRolling),
        new("warned_coupling_mps", cut => cut.Planned.ExpectedOverspeedMps),
        new("gap_m", cut => cut.GapM),
        new("caught_up_at_m", cut => cut.CaughtUpAtM),
        new("wheel_on_rail", cut => cut.WheelOnRail?.Value),
        new("wheel_on_rail_wagon", cut => cut.WheelOnRail?.Wagon),
        new("wheel_on_shoe", cut => cut.WheelOnShoe?.Value),
        new("wheel_on_shoe_wagon", cut => cut.WheelOnShoe?.Wagon),
        new("unstable_wagons", cut => DevicePlaces(cut, wagon => wagon.Unstable)),
        new("buff_kn", cut => cut.PeakBuffN / 1000),
        new("most_step_changes", cut => cut.MostStepChanges),
    ];

    private static Column[] Hidden() =>
    [
        // The brackets keep a spreadsheet from taking a type's name, which is the user's text, for a formula.
        new("consist", cut => "[" + Spaced(cut.Wagons.Select(wagon => $"{wagon.Type}:{Text(wagon.MassKg / 1000)}")) + "]"),
        new("greasy_wagons", cut => DevicePlaces(cut, wagon => wagon.Greasy)),
        new("mislisted_wagons", cut => DevicePlaces(cut, wagon => wagon.Mislisted)),
        new("mass_t", cut => cut.MassKg / 1000),
        new("mass_estimate_t", cut => cut.Record?.MassKg?.Mean / 1000),
        new("mass_estimate_sd_t", cut => cut.Record?.MassKg?.Sd / 1000),
        new("w0", cut => cut.ResistanceNPerKn),
        new("w0_estimate", cut => cut.Record?.ResistanceNPerKn?.Mean),
        new("w0_estimate_sd", cut => cut.Record?.ResistanceNPerKn?.Sd),
        new("bowl_shift", cut => cut.BowlShiftNPerKn),
        new("wind_mps", cut => cut.Weather.WindMps),
        new("wind_from_deg", cut => cut.Weather.WindFromDeg),
    ];

    private static Column[] AtPosition(int number)
    {
        Column Truth(string name, Func<PositionResult, object?> cell) =>
            new($"p{number}_{name}", cut =>
                cut.Positions.FirstOrDefault(each => each.Position == number) is { } found ? cell(found) : null);
        Column Decided(string name, Func<PositionRecord, object?> cell) =>
            new($"p{number}_{name}", cut =>
                cut.Record?.Positions.FirstOrDefault(each => each.Position == number) is { } found ? cell(found) : null);
        return
        [
            Truth("entry_mps", position => position.EntryMps),
            Truth("exit_mps", position => position.ExitMps),
            Decided("target_mps", position => position.TargetMps),
            Truth("braked", position => position.Braked),
            Truth(
                "steps", position => string.Join(" | ", position.Retarders.Select(retarder => string.Join('>', retarder.Steps)))),
            Truth(
                "friction", position => string.Join(" | ", position.Retarders.Select(retarder => Text(retarder.FrictionFactor)))),
            Decided("ceiling", position => position.Step),
            Decided("limited_by", position => position.LimitedBy is { } limit ? $"{limit.Wagon} {Text(limit.Mode)}" : null),
            Decided(
                "spans", position => Spaced(position.Spans.Select(span => $"{span.FirstWagon}..{span.LastWagon}={span.Step}"))),
        ];
    }

    private static string DevicePlaces(CutResult cut, Func<WagonResult, bool> matches) =>
        Spaced(cut.Wagons.Index().Where(wagon => matches(wagon.Item)).Select(wagon => wagon.Index + 1));

    private static string Spaced<T>(IEnumerable<T> values) => string.Join(' ', values.Select(value => Text(value)));

    private sealed record Column(string Name, Func<CutResult, object?> Cell);
}
