using System.Collections.Immutable;
using System.Text.RegularExpressions;
using HumpControl.Control.Ceilings;
using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;

namespace HumpControl.Control.Tests;

public class CeilingTests
{
    private static readonly double[] PapersCut = [92, 22, .. Yards.Loaded(8)];

    /// <summary>The reference yard rolls east, so this is from the side.</summary>
    private static readonly Weather Gale = new(WindMps: 20, WindFromDeg: 0, TemperatureC: 15);

    public static TheoryData<string, double[], double> HeldCuts => new()
    {
        { "reference", PapersCut, 0 },
        { "reference", Yards.Loaded(10), 0 },
        { "reference", [22], 0 },
        { "reference", [22], 12 },
        { "reference", [40, 92, 92], 12 },
        { "reference", [92, 92, 45, 92, 24], 6 },
        { "two-position", [92, 30, 92, 92], 0 },
        { "two-position", [60, 60], 12 },
    };

    [Fact]
    public void Light_wagon_behind_a_heavy_one_lowers_the_ceiling()
    {
        PositionCeiling ceiling = OnPosition2(PapersCut, Weather.Calm);

        Assert.InRange(ceiling.Step, 0, 2);
        Assert.Equal(2, ceiling.LimitedBy?.Wagon);
    }

    [Fact]
    public void Loaded_cut_takes_the_top_step()
    {
        PositionCeiling ceiling = OnPosition2(Yards.Loaded(10), Weather.Calm);

        Assert.Equal((4, null), (ceiling.Step, ceiling.LimitedBy));
        Assert.Equal(new CeilingSpan(1, 10, 4), Assert.Single(ceiling.Spans));
    }

    [Fact]
    public void Heavy_wagons_of_a_mixed_cut_take_more_than_the_light_one()
    {
        PositionCeiling ceiling = OnPosition2(PapersCut, Weather.Calm);
        (int Wagon, int Step)[] steps =
        [
            .. ceiling.Spans.SelectMany(span =>
                Enumerable.Range(span.FirstWagon, span.LastWagon - span.FirstWagon + 1).Select(wagon => (wagon, span.Step))),
        ];

        Assert.Equal(Enumerable.Range(1, 10), steps.Select(each => each.Wagon));
        Assert.Equal(ceiling.Step, steps.Min(each => each.Step));
        Assert.All(steps[2..], heavy => Assert.True(heavy.Step > steps[1].Step, $"{heavy}"));
    }

    [Fact]
    public void Gale_lowers_a_light_wagons_ceiling() => Assert.True(OnPosition2([30], Gale).Step < OnPosition2([30], Weather.Calm).Step);

    [Theory]
    [MemberData(nameof(HeldCuts))]
    public void Ceiling_held_for_the_whole_passage_is_stable_in_the_scalar_roller_at_the_highest_friction(
        string yardName, double[] grossT, double windMps)
    {
        Yard yard = Yards.Parse(Yards.TextOf(yardName));
        var weather = new Weather(windMps, yard.BearingDeg - 90, 15);

        ImmutableArray<PositionCeiling> ceilings = CeilingQuery.For(yard, yard.RouteTo(1), Yards.Gondolas(grossT), weather);

        Assert.Contains(ceilings, ceiling => ceiling.Step > 0);
        Assert.All(ceilings, ceiling => Assert.True(IsStableHeld(yardName, grossT, weather, ceiling.Position, ceiling.Step), $"{ceiling}"));
    }

    [Fact]
    public void Papers_cut_is_unstable_at_the_step_that_its_mean_weight_would_take() =>
        Assert.False(IsStableHeld("reference", PapersCut, Weather.Calm, position: 2, step: 4));

    private static PositionCeiling OnPosition2(double[] grossT, Weather weather) =>
        CeilingQuery.For(Yards.Reference, Yards.Reference.RouteTo(1), Yards.Gondolas(grossT), weather).Single(each => each.Position == 2);

    private static bool IsStableHeld(string yardName, double[] grossT, Weather weather, int position, int step)
    {
        Yard grippy = Yards.Parse(Regex.Replace(
            Yards.TextOf(yardName), @"(?<=shoe_friction: )[0-9.]+", nominal => $"{1.3 * double.Parse(nominal.Value, provider: null)}"));
        Route route = grippy.RouteTo(1);
        BrakingPosition held = route.Positions.Single(each => each.Number == position);
        double speedMps = held.Retarders[0].Type.MaxEntrySpeedMps - 1.5;
        double toM = held.ToM + grossT.Length * WagonType.Gondola.Geometry.LengthM;
        var run = new TrialRun(route, [.. Yards.Gondolas(grossT)], held.FromM - 5, speedMps, toM)
        {
            Steps = [new(position, step)],
            Weather = weather,
            Condition = grippy.Condition,
        };
        return run.Roll().Wagons.All(wagon => wagon.Meet(grippy.Limits));
    }
}
