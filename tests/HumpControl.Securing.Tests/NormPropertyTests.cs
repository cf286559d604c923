using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Tests;

public class NormPropertyTests
{
    /// <summary>Round lengths and grades, so that plateaus, equal summits and needs of a whole number are common.</summary>
    private static readonly NormTable[] Tables = [.. Enumerable.Range(0, 600).Select(seed => RandomTable(new Random(seed)))];

    [Fact]
    public void Random_tracks_have_every_shape() =>
        Assert.All(Enum.GetValues<ProfileShape>(), shape =>
            Assert.InRange(Tables.Count(each => each.Profile.Shape == shape), 20, 300));

    [Fact]
    public void Mirroring_a_profile_swaps_A_and_B() => Assert.All(Tables, table =>
    {
        NormTable mirrored =
            With(table, table.Profile.Segments.Reverse().Select(each => new Segment(each.LengthM, -each.RisePermille)));

        Assert.Equal((table.Profile.Shape, table.CapacityAxles), (mirrored.Profile.Shape, mirrored.CapacityAxles));
        Assert.Equal(table.Profile.MeanPermille, -mirrored.Profile.MeanPermille, 1e-9);
        Assert.All(table.Columns, column => Assert.Equal(
            column.Rows.Select(row => row with { Side = row.Side.Opposite() }),
            mirrored.From(column.Start.Opposite(), column.Norm).Rows, Same));
    });

    [Fact]
    public void Splitting_a_segment_changes_nothing() => Assert.All(Tables, (table, seed) =>
    {
        var random = new Random(seed);
        NormTable split = With(table, table.Profile.Segments.SelectMany(each =>
        {
            double firstM = each.LengthM * random.Next(1, 100) / 100;
            return (Segment[])[each with { LengthM = firstM }, each with { LengthM = each.LengthM - firstM }];
        }));

        Assert.Equal((table.Profile.Shape, table.CapacityAxles), (split.Profile.Shape, split.CapacityAxles));
        Assert.All(table.Columns, column => Assert.Equal(column.Rows, split.From(column.Start, column.Norm).Rows, Same));
    });

    [Fact]
    public void Extreme_norm_never_asks_for_fewer_shoes_on_one_slope() => Assert.All(
        from table in Tables
        where table.Profile.Shape is not (ProfileShape.Hill or ProfileShape.Pit)
        from start in Enum.GetValues<TrackEnd>()
        select (table, start),
        each =>
        {
            int Shoes(Norm norm, int axles) => each.table.From(each.start, norm).Rows.First(row => row.MaxAxles >= axles).Shoes;

            for (int axles = 2; axles <= each.table.CapacityAxles; axles += 2)
            {
                Assert.True(Shoes(Norm.Extreme, axles) >= Shoes(Norm.Optimal, axles), $"{axles} axles");
            }
        });

    [Fact]
    public void No_row_holds_more_axles_than_the_formula_allows_nor_two_fewer() => Assert.All(
        from table in Tables
        where table.Profile.Shape != ProfileShape.Level
        from column in table.Columns
        from row in column.Rows
        where table.Profile.Shape != ProfileShape.Pit || row.Slope == 0
        select (table, column, row),
        each =>
        {
            (NormTable table, NormColumn column, NormRow row) = each;
            Assert.InRange(HighestNeed(table, column, row.Side, row.MaxAxles), 0, row.Shoes + 1e-6);
            if (column.Rows.Any(next => next.Slope == row.Slope && next.Shoes > row.Shoes && next.MaxAxles > row.MaxAxles + 2))
            {
                Assert.True(row.Slope == 2 || HighestNeed(table, column, row.Side, row.MaxAxles + 2) > row.Shoes);
            }
        });

    [Fact]
    public void Rows_grow_in_even_numbers_up_to_the_capacity() => Assert.All(Tables, table => Assert.All(table.Columns, column =>
    {
        int[] axles = [.. column.Rows.Where(row => table.Profile.Shape != ProfileShape.Level || row.Side == TrackEnd.A)
            .Select(row => row.MaxAxles)];

        Assert.Equal(axles.Order(), axles);
        Assert.Equal(table.CapacityAxles, axles[^1]);
        Assert.All(column.Rows, row => Assert.True(row.MaxAxles % 2 == 0 && double.IsFinite(row.GradePermille)));
    }));

    private static NormTable RandomTable(Random random)
    {
        (double lowest, double highest) =
            random.GetItems<(double, double)>([(-6, 6), (-6, 6), (-3, 7), (0, 6), (-0.6, 0.6), (-1, 1)], 1)[0];
        double Rise() => random.Next(5) == 0 ? 0 : Math.Round(lowest + random.NextDouble() * (highest - lowest), random.Next(2));
        var profile =
            new TrackProfile(Enumerable.Range(0, random.Next(1, 8)).Select(_ => new Segment(35 * random.Next(2, 8), Rise())));
        return new NormTable(
            profile, (WindForce)Math.Max(0, random.Next(-2, 3)), random.Next(3) == 0 ? 35 : 0, random.Next(4) == 0 ? 24.5 : 14);
    }

    private static NormTable With(NormTable table, IEnumerable<Segment> segments) =>
        new(new TrackProfile(segments), table.Wind, table.LocoLengthM, table.WagonLengthM);

    private static bool Same(NormRow one, NormRow other) =>
        one with { GradePermille = 0 } == other with { GradePermille = 0 }
            && Math.Abs(one.GradePermille - other.GradePermille) < 1e-6;

    /// <summary>
    /// The formula written again: the highest need on each slope that falls to a side, summed, for a group of so many axles.
    /// </summary>
    private static double HighestNeed(NormTable table, NormColumn column, TrackEnd side, int axles)
    {
        (double LengthM, double Rise)[] ahead = column.Start == TrackEnd.A
            ? [.. table.Profile.Segments.Select(each => (each.LengthM, each.RisePermille))]
            : [.. table.Profile.Segments.Reverse().Select(each => (each.LengthM, -each.RisePermille))];
        double[] heights = [.. Enumerable.Range(0, ahead.Length + 1)
            .Select(count => Math.Round(ahead[..count].Sum(each => each.LengthM * each.Rise), 6))];
        int[] edges =
        [
            .. ((double[])[heights.Max(), heights.Min()]).Where(height => height != 0 && height != heights[^1])
                .Select(height => Array.IndexOf(heights, height)).Append(0).Append(ahead.Length).Order(),
        ];
        int sign = side == column.Start ? 1 : -1,
            wind = table.Wind switch { WindForce.Strong => 3, WindForce.Storm => 7, _ => 0 };
        double factor = column.Norm == Norm.Optimal ? 1.5 : 4, left = axles, total = 0;
        foreach ((int from, int to) in edges.Zip(edges[1..]))
        {
            double need = 0, highest = 0;
            foreach ((double lengthM, double rise) in ahead[from..to])
            {
                double here = Math.Min(left, lengthM * 4 / table.WagonLengthM), grade = sign * rise;
                need += here / 200 * (wind + (grade > 0 ? factor * grade + 1 : grade <= -0.5 ? factor * grade - 1 : 0));
                (left, highest) = (left - here, Math.Max(highest, need));
            }

            total += sign * (heights[to] - heights[from]) > 0 ? highest : 0;
        }

        return total;
    }
}
