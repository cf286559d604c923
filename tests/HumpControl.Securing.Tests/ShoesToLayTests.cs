using HumpControl.Physics.Forces;
using HumpControl.Physics.Wagons;
using HumpControl.Securing.Consists;
using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Tests;

public class ShoesToLayTests
{
    /// <summary>A real consist is worked out wagon by wagon, and the act in closed form.</summary>
    [Theory]
    [InlineData(15, 1.2, 1.2)]
    [InlineData(24.5, 0.2, -0.3)]
    [InlineData(20, 4, -1)]
    [InlineData(30, -2.5, 1.5)]
    [InlineData(0, 8, 3)]
    public void No_ordinary_consist_needs_more_on_either_side_than_its_row_lays(double windMps, double first, double second)
    {
        TrackProfile track = new([new(250, first), new(350, second)]);
        ShoesToLay toLay = new(new NormTable(track, NormRule.WindOf(windMps)), new ShoeForces(WagonType.Standard, windMps));

        Assert.All(
            from column in toLay.Table.Columns
            from type in WagonType.Standard
            from loadKg in (double[])[0, 30_000, type.PayloadKg]
            from count in (int[])[1, 7, 20]
            select (column, wagon: new Wagon(type, type.TareKg + loadKg), count),
            each =>
            {
                double fromM = each.column.Start == TrackEnd.A ? 0 : track.LengthM - each.count * each.wagon.LengthM;
                StandingConsist real =
                    new(track, Enumerable.Repeat(each.wagon, each.count), fromM, Weather.Calm with { WindMps = windMps });
                NormRow row = each.column.Rows.First(row => row.MaxAxles >= real.Axles);
                LaidShoes laid = toLay.For(each.column, row);
                Assert.All(
                    real.Sides,
                    side => Assert.InRange(side.ByForces.Value, 0, side.Side == row.Side ? laid.Shoes : laid.OtherShoes));
            });
    }
}
