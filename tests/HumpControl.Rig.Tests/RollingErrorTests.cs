using HumpControl.Control.Tick;
using HumpControl.Office.Trains;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Tests;

public class RollingErrorTests
{
    private static readonly Yard Yard = Bench.Reference;
    private static readonly Route Route = Yard.RouteTo(1);

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    public void Line_has_its_stated_spreads_times_the_scale(double scale)
    {
        Yard yard = Bench.YardNamed("small");
        Route route = yard.Routes[0];
        Curve curve = route.Sections.SelectMany(section => section.Curves).First();
        TrueLine[] lines =
            [.. Enumerable.Range(1, 600).Select(seed => new TrueLine(yard, new(new SeededRandom(seed, Purpose.Line), scale)))];
        IEnumerable<Departure> At(double placeM) => lines.Select(line => line.Along(route)(placeM));

        Assert.Equal(scale * 0.4, At(10).Select(off => off.FallPermille).Sd(), scale * 0.04);
        Assert.Equal(scale * 0.25, At(route.EndM - 10).Select(off => off.FallPermille).Sd(), scale * 0.025);
        Assert.Equal(scale * 0.2, lines.Select(line => line.BowlNPerKn).Sd(), scale * 0.02);
        lines.Select(line => line.ResistanceNPerKnPerMps).AssertUniform(0, scale * 0.06);
        At(curve.FromM).Select(off => off.PlanNPerKn * curve.RadiusM / (scale * 250))
            .AssertUniform(1 - scale * 0.3, 1 + scale * 0.3);
        Assert.Equal(25, lines[0].Pieces[route.Sections[^1]].Max(piece => piece.ToM - piece.FromM), 1e-9);
    }

    [Theory]
    [InlineData(500, 1.5)]
    [InlineData(500, 6)]
    [InlineData(138.6, 2)]
    [InlineData(138.6, 6)]
    public void Wagon_meets_the_grades_the_speed_term_the_bowl_and_the_curves_as_built(double frontM, double speedMps)
    {
        // At 138.6 m every axle is in the second curve of section LL, of 200 m radius. At 500 m the track is straight.
        (RollingWagon drawn, RollingWagon built) = (Place(YardErrors.None), Place(YardErrors.Rolling));
        TrueLine line = Site(YardErrors.Rolling).Line;
        double fall = built.Wagon.AxleOffsetsM.Average(offsetM => Route.Sections.SelectMany(section => line.Pieces[section])
            .First(piece => frontM - offsetM < piece.ToM).ExtraFallPermille);
        double drawnCurve = 0.23 * 180 / Math.PI / 200 * speedMps * speedMps, factor = line.Along(Route)(130).PlanNPerKn / 1.25;
        double expectedNPerKn = line.ResistanceNPerKnPerMps * (speedMps - 3) - fall
            + (frontM > 400 ? line.BowlNPerKn : built.PlanFactors[2] * (factor * (0.6 * drawnCurve + 1.25) - drawnCurve));

        Assert.Equal(expectedNPerKn, NPerKn(drawn) - NPerKn(built), 1e-9);

        double NPerKn(RollingWagon wagon)
        {
            (wagon.FrontM, wagon.SpeedMps) = (frontM, speedMps);
            return Roller.AccelerationMps2([wagon], Weather.Calm, new double[Yard.Retarders.Length])
                * wagon.Wagon.InertiaKg / wagon.Wagon.WeightKn;
        }
    }

    [Fact]
    public void True_figures_give_the_resistance_that_a_wagon_meets_in_the_bowl()
    {
        Figure[] figures = [.. new RigSettings { Errors = YardErrors.Rolling, Seed = 3 }.TrueFigures(Yard)];
        double Of(FigureKind kind) => figures.Single(figure => figure.Kind == kind).Value;
        Figure piece = figures.First(figure =>
            figure is { Kind: FigureKind.ResistanceNPerKn, FromM: > 500 } && figure.Device == Route.Sections[^1].Id);
        (RollingWagon drawn, RollingWagon built) = (Place(YardErrors.None), Place(YardErrors.Rolling));
        (drawn.FrontM, drawn.SpeedMps, built.FrontM, built.SpeedMps) = (piece.ToM, 2, piece.ToM, 2);
        drawn.BowlShiftNPerKn += piece.Value + Of(FigureKind.BowlResistanceNPerKn) - Site(YardErrors.None).TrackShiftNPerKn[0]
            + Of(FigureKind.ResistanceNPerKnPerMps) * (2 - Figure.UsualSpeedMps);

        Assert.Equal(
            Roller.AccelerationMps2([built], Weather.Calm, []), Roller.AccelerationMps2([drawn], Weather.Calm, []), 1e-12);
    }

    private static TrueSite Site(YardErrors errors) => new(Yard, Day.Mild, 3, errors);

    private static RollingWagon Place(YardErrors errors) =>
        new Cut(Site(errors), TrueTrain.Draw(Site(errors), 1, Bench.Ideal((80, 1)).List), new(1, 1, 1, 1, SplitReason.None))
            .Wagons[0];
}
