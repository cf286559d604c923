using System.Text.RegularExpressions;
using HumpControl.Control.Estimation;
using HumpControl.Tables.Reading;
using static HumpControl.Tables.Calibrations.CalibrationColumns;

namespace HumpControl.Tables.Calibrations;

/// <summary>Reads a table's rows as figures of one yard, and refuses any that the controller would not accept.</summary>
internal sealed partial class CalibrationReader(Yard yard)
{
    /// <summary>A figure with no sd is taken to be measured this many times better than the drawings give it.</summary>
    private const double BetterThanDrawn = 3;

    private const double DoubtfulSds = 4;

    /// <summary>Numbers that were rounded for show may be this far out.</summary>
    private const double Rounding = 0.011;

    private static readonly Dictionary<string, FigureKind> Kinds =
        Enum.GetValues<FigureKind>().ToDictionary(kind => Spelling.Key(ApiJson.NameOf(kind)));

    private readonly ILookup<FigureKind, Figure> drawn =
        CalibrationRecord.Of(yard, new ControlSettings(), null).ToLookup(figure => figure.Kind);

    private readonly Dictionary<(FigureKind, string, int), List<(Figure Figure, int Line)>> given = [];

    /// <summary>Null if the row has a fault, which is noted.</summary>
    public Figure? Read(TableRow row)
    {
        (double? value, double? sd) = ((double?)row.Number(Value), (double?)row.NumberOrNone(Sd));
        if (KindOf(row) is not { } kind || DeviceOf(row, kind) is not { } device
            || Placed(row, [.. drawn[kind].Where(figure => figure.Device == device)]) is not { } start || value is null)
        {
            return null;
        }

        Figure figure = start with { Value = value.Value, Sd = sd ?? start.Sd / BetterThanDrawn, Drawn = 0 };
        string? cause = Misfit(figure, sd) ?? Outdated(figure, (double?)row.NumberOrNone(Corrects)) ?? Repeat(figure, row.Line);
        if (cause is not null)
        {
            row.Refuse(cause);
            return null;
        }

        if (Math.Abs(figure.Value - start.Drawn) > DoubtfulSds * start.Sd)
        {
            row.Warn($"{ApiJson.NameOf(kind)} of {figure.Value} is far from the drawings' {start.Drawn}; check it and its unit");
        }

        return figure;
    }

    /// <summary>The controller has stretches of its own, and takes none that is known for under half its length.</summary>
    public void WarnOfUnusedStretches(FaultList faults)
    {
        foreach (List<(Figure Figure, int Line)> rows in given.Values.Where(rows => rows[0].Figure.ToM > 0))
        {
            Figure[] taken = [.. drawn[FigureKind.ResistanceNPerKn].Where(own => own.Device == rows[0].Figure.Device
                && rows.Sum(row => OverlapM(row.Figure, own)) >= (own.ToM - own.FromM) / 2)];
            foreach ((_, int line) in rows.Where(row => !taken.Any(own => OverlapM(row.Figure, own) > 0)))
            {
                faults.Warn(line, "this stretch is too short to count; give the mean over a longer one, such as 50 m");
            }
        }
    }

    private static double OverlapM(Figure one, Figure other) =>
        Math.Max(0, Math.Min(one.ToM, other.ToM) - Math.Max(one.FromM, other.FromM));

    [GeneratedRegex(@"^((track|путь)[ _№#-]*)?(?<number>[0-9]{1,9})([.,]0+)?$", RegexOptions.IgnoreCase)]
    private static partial Regex TrackName();

    private static FigureKind? KindOf(TableRow row)
    {
        string name = row.Text(Kind);
        if (Kinds.TryGetValue(Spelling.Key(name), out FigureKind kind))
        {
            return kind;
        }

        if (name != "")
        {
            string cause = Wording.Unknown("figure", name, Kinds.Values.Select(each => ApiJson.NameOf(each)));
            row.Refuse(cause.EndsWith('?') ? cause : $"{cause}; the manual's page on the calibration lists them");
        }

        return null;
    }

    private string? DeviceOf(TableRow row, FigureKind kind)
    {
        (string text, string name) = (Spelling.IsDash(row.Text(Owner)) ? "" : row.Text(Owner), ApiJson.NameOf(kind));
        Match number = TrackName().Match(text);
        int? track = number.Success ? yard.RouteTo(int.Parse(number.Groups["number"].Value))?.Track : null;
        Figure[] owners = [.. drawn[kind].DistinctBy(figure => figure.Device)];
        Figure[] meant =
            Array.FindAll(owners, owner => owner.Device == text || (track is not null && owner.TrackIn(yard) == track));
        if (meant is [var only])
        {
            return only.Device;
        }

        string[] names = [.. owners.Select(owner => CalibrationFile.DeviceOf(yard, owner))];
        row.Refuse(
            meant.Length > 1 ? $"{Wording.Quote(text)} names both a section and another track; write 'track N' for a track"
            : names is [] ? $"this yard has nothing that {name} could be of"
            : names is [""] ? $"{name} is of the whole yard, so leave its device empty"
            : text == "" ? $"{name} needs a device, such as {Wording.Quote(names[0])}"
            : number.Success && track is null && names.Any(TrackName().IsMatch)
                ? $"the yard has no track {number.Groups["number"].Value}"
            : track is not null || drawn.SelectMany(figures => figures).Any(figure => figure.Device == text)
                ? $"{Wording.Quote(text)} has no {name}, which is of a device such as {Wording.Quote(names[0])}"
            : Wording.Unknown("device", text, names));
        return null;
    }

    /// <summary>The starting figure, at the row's step or over its stretch.</summary>
    /// <param name="starts">All that the device has of one kind.</param>
    private static Figure? Placed(TableRow row, Figure[] starts)
    {
        (decimal? step, double? fromM, double? toM) =
            (row.NumberOrNone(Step), (double?)row.NumberOrNone(From), (double?)row.NumberOrNone(To));
        (double firstM, double lastM) = (starts.Min(start => start.FromM), starts.Max(start => start.ToM));
        (FigureKind kind, string name) = (starts[0].Kind, ApiJson.NameOf(starts[0].Kind));
        Figure? start = Array.Find(starts, each => each.Step == (step ?? 0) && each.ToM >= Math.Min(toM ?? lastM, lastM));
        string? cause =
            kind != FigureKind.ResistanceNPerKn && (fromM ?? toM) is not null ? $"{name} takes no {From.Name} or {To.Name}"
            : start is null && kind != FigureKind.RetarderStepShare ? $"{name} takes no step"
            : start is null ? $"{name} needs a step from {starts.Min(each => each.Step)} to {starts.Max(each => each.Step)}"
            : (fromM is null) != (toM is null) ? $"give both {From.Name} and {To.Name}, or neither for the whole section"
            : fromM < firstM - Rounding || toM > lastM + Rounding
                ? $"the stretch must lie between {firstM:0.##} and {lastM:0.##} m from the crest, not {fromM} to {toM} m"
            : toM - fromM <= 2 * Rounding ? $"{To.Name} must be greater than {From.Name}"
            : null;
        if (cause is not null)
        {
            row.Refuse(cause);
            return null;
        }

        return start! with { FromM = Math.Max(fromM ?? firstM, firstM), ToM = Math.Min(toM ?? lastM, lastM) };
    }

    private string? Misfit(Figure figure, double? sd) =>
        CalibrationRecord.RangeOf(yard, figure) is not var (least, most) ? "the yard has no such figure"
        : figure.Value < least || figure.Value > most
            ? $"{ApiJson.NameOf(figure.Kind)} must be from {least:0.####} to {most:0.####}, not {figure.Value}"
        : sd <= 0 || sd > most - least
            ? $"{Sd.Name} must be above 0 and at most {most - least:0.####}, in the unit of the value, not {sd}"
        : null;

    private string? Outdated(Figure figure, double? corrects) =>
        CorrectedFigure.Of(yard, figure) is var (now, name) && Math.Abs(now - corrects ?? 0) > Rounding
            ? $"the yard file has changed what this corrects ({name}) from {corrects} to {now}; delete the row, or learn it again"
            : null;

    private string? Repeat(Figure figure, int line)
    {
        given.TryAdd((figure.Kind, figure.Device, figure.Step), []);
        List<(Figure Figure, int Line)> alike = given[(figure.Kind, figure.Device, figure.Step)];
        int earlier =
            alike.Find(other => figure.Kind != FigureKind.ResistanceNPerKn || OverlapM(other.Figure, figure) > Rounding).Line;
        alike.Add((figure, line));
        return earlier == 0 ? null
            : figure.Kind == FigureKind.ResistanceNPerKn ? $"the stretch overlaps that of line {earlier}"
            : $"this figure is given on line {earlier} too; keep one";
    }
}
