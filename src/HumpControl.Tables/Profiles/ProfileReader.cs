using HumpControl.Securing.Profiles;
using HumpControl.Tables.Reading;
using static HumpControl.Tables.Profiles.ProfileColumns;

namespace HumpControl.Tables.Profiles;

/// <summary>
/// Reads a table's rows as one unbroken track. It works in decimals, so that equal elevations are exactly level.
/// </summary>
internal sealed class ProfileReader(Table table, FaultList faults)
{
    private const decimal ShortestSegmentM = 0.001m, ShortestTrackM = 7;

    /// <summary>Ends that were each rounded for show may be this far apart.</summary>
    private const decimal RoundingM = 0.011m;

    /// <summary>Wagons are not left on such a grade, so a wrong unit is likelier.</summary>
    private const decimal SteepPermille = 20;

    /// <summary>No survey finds a whole track flatter than this, but a ratio such as 0.002 for 2 ‰ looks so.</summary>
    private const decimal RatioBelow = 0.02m;

    private readonly List<(int Line, decimal LengthM, decimal RisePermille)> segments = [];
    private readonly RowSequence sequence = new();

    /// <exception cref="InputException">The table has faults.</exception>
    public TrackProfile Profile()
    {
        Column[] grades = [.. Grades.Where(table.Has)];
        bool hasSegments = grades.Length > 0 && (table.Has(Length) || table.Has(From) || table.Has(To));
        if (grades.Length > 1 || (hasSegments && table.Has(Distance) && table.Has(Elevation)))
        {
            throw faults.Fatal(table.HeaderLine, "the grades are given twice; keep one column of grades, or the elevations");
        }

        if (!hasSegments && (table.Has(Elevation) || (table.Has(Distance) && grades.Length == 0)))
        {
            ReadPoints();
        }
        else
        {
            ReadSegments(grades.FirstOrDefault(Rise));
        }

        faults.ThrowIfAny();
        CheckWhole();
        return new TrackProfile(segments.Select(each => new Segment((double)each.LengthM, (double)each.RisePermille + 0)));
    }

    private void Use(params Column[] columns)
    {
        table.Require(columns);
        faults.ThrowIfAny();
        foreach (Column unused in Measures.Except(columns).Where(table.Has))
        {
            faults.Warn(table.HeaderLine, $"ignored column '{unused.Name}'");
        }
    }

    private void ReadSegments(Column grade)
    {
        bool hasEnds = table.Has(From) || table.Has(To);
        Use(!hasEnds ? [Length, grade] : table.Has(Length) ? [From, To, Length, grade] : [From, To, grade]);
        if (grade == ProfileColumns.Grade)
        {
            // A wrong guess would put every shoe on the wrong side.
            throw faults.Fatal(table.HeaderLine,
                $"the heading must give the grades' sign and unit: {Rise.Name} (Подъём, ‰) if they are positive uphill from A "
                + $"to B, or {Fall.Name} (Спуск, ‰) if downhill");
        }

        decimal? lastToM = null;
        foreach (TableRow row in table.Rows())
        {
            sequence.Follow(row, hasPlace: hasEnds);
            (decimal? fromM, decimal? toM, decimal? lengthM) = (row.Number(From), row.Number(To), row.Number(Length));
            if (fromM - lastToM is { } stepM && Math.Abs(stepM) > RoundingM)
            {
                row.Refuse($"the segment begins at {fromM:G29} m, but the one above ends at {lastToM:G29} m: "
                    + (stepM > 0 ? $"a gap of {stepM:G29} m" : "they overlap or are out of order"));
            }

            if (Math.Abs(toM - fromM - lengthM ?? 0) > 2 * RoundingM)
            {
                row.Refuse($"{Length.Name} is {lengthM:G29}, but the segment runs from {fromM:G29} to {toM:G29} m");
            }

            lastToM = toM;
            Add(row, hasEnds ? toM - fromM : lengthM, row.Number(grade) * (grade == Fall ? -1 : 1));
        }
    }

    private void ReadPoints()
    {
        Use(Distance, Elevation);
        (decimal? AtM, decimal? HeightM) last = default;
        foreach (TableRow row in table.Rows())
        {
            sequence.Follow(row, hasPlace: true);
            (decimal? atM, decimal? heightM) = (row.Number(Distance), row.Number(Elevation));
            if (atM - last.AtM is < ShortestSegmentM)
            {
                row.Refuse($"{Distance.Name} is out of order: {atM:G29} follows {last.AtM:G29}; distances from A must grow");
            }
            else
            {
                Add(row, atM - last.AtM, 1000 * (heightM - last.HeightM) / (atM - last.AtM));
            }

            last = (atM, heightM);
        }

        WarnOfMissedPoint();
    }

    private void Add(TableRow row, decimal? lengthM, decimal? risePermille)
    {
        if (lengthM < ShortestSegmentM)
        {
            row.Refuse($"a segment's length must be above zero, not {lengthM:G29} m");
        }
        else if (Math.Abs(risePermille ?? 0) > SteepestPermille)
        {
            row.Refuse($"a grade of {risePermille:0.#} ‰ is steeper than any track; check the figures and their units");
        }
        else if (lengthM is not null && risePermille is not null)
        {
            segments.Add((row.Line, lengthM.Value, risePermille.Value));
        }
    }

    /// <summary>Points may lie at any spacing, but one long step in an even survey may hide a summit.</summary>
    private void WarnOfMissedPoint()
    {
        const int FewestEvenSteps = 4;
        decimal usualM = segments.Count > FewestEvenSteps ? segments.Min(each => each.LengthM) : 0;
        if (usualM > 0 && segments.FindAll(each => each.LengthM != usualM) is [var odd] && odd.LengthM % usualM == 0)
        {
            faults.Warn(
                odd.Line, $"this point is {odd.LengthM:G29} m past the last, and all others {usualM:G29} m; is one missing?");
        }
    }

    private void CheckWhole()
    {
        decimal totalM = segments.Sum(each => each.LengthM);
        int lastLine = segments.Count == 0 ? table.HeaderLine : segments[^1].Line;
        if (totalM is < ShortestTrackM or > LongestM)
        {
            throw faults.Fatal(
                lastLine,
                segments.Count == 0 ? "a profile needs two points at least"
                : totalM > LongestM ? $"the track is {totalM:G29} m long, over {LongestM} m; are the figures in metres?"
                : $"the track is only {totalM:G29} m long; are the figures in kilometres or pickets, and not in metres?");
        }

        (int line, _, decimal steepest) = segments.MaxBy(each => Math.Abs(each.RisePermille));
        if (Math.Abs(steepest) > SteepPermille)
        {
            faults.Warn(line, $"a grade of {steepest:0.#} ‰ is very steep for standing wagons; check the units");
        }
        else if (Math.Abs(steepest) is > 0 and < RatioBelow && Grades.Any(table.Has) && !table.Has(Distance))
        {
            throw faults.Fatal(
                line, $"the steepest grade is only {steepest:G3} ‰; are the grades ratios? Give them in ‰, and a level one as 0");
        }
    }
}
