using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Control.Tests;

public class BrakingTests
{
    [Fact]
    public void Lower_overspeed_risk_gives_fewer_overspeeds_and_longer_gaps()
    {
        static Score At(double risk) => new Shift(Yards.Reference, new RigSettings { Trains = 2 }, new() { OverspeedRisk = risk }).Score;

        (Score wary, Score bold) = (At(ControlSettings.LeastOverspeedRisk), At(ControlSettings.GreatestOverspeedRisk));

        Assert.True(wary.Couplings.Overspeed < bold.Couplings.Overspeed, $"{wary.Couplings}, {bold.Couplings}");
        Assert.True(wary.GapMPerWagon > bold.GapMPerWagon, $"{wary.GapMPerWagon}, {bold.GapMPerWagon}");
    }

    [Fact]
    public void Train_is_slowed_for_two_cuts_that_part_at_the_last_switch()
    {
        // Tracks 1 and 2 part at the last switch, and 1 and 32 at the first. The leading cut gets the train up to speed.
        static double HeadwayS(int secondTrack)
        {
            HumpList list = Yards.Reference.List((20, Yards.Loaded(4)), (1, [92]), (secondTrack, [22]));
            var shift = new Shift(Yards.Reference, new RigSettings { Day = Day.Ideal, List = list });
            Assert.Equal((0, 0), (shift.Score.Misroutes, shift.Score.CatchUps));
            return shift.Cuts.Single(cut => cut.Planned.Cut == 3).LeftAtS - shift.Cuts.Single(cut => cut.Planned.Cut == 2).LeftAtS;
        }

        Assert.InRange(HeadwayS(secondTrack: 2) - HeadwayS(secondTrack: 32), 0.5, 30);
    }

    [Theory]
    [InlineData("reference")]
    [InlineData("two-position")]
    public void Advice_rises_above_the_usual_speed_and_keeps_within_the_yards_highest(string yard)
    {
        Shift shift = Shift.On(yard, "mild");

        Assert.InRange(shift.HighestAdviceMps, shift.Yard.HumpingSpeedMps + 0.1, shift.Yard.MaxHumpingSpeedMps);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(11)]
    public void Empty_wagon_that_a_head_wind_will_stop_short_is_let_run_into_its_track(int seed)
    {
        var settings = new RigSettings { Day = Day.Storm, Seed = seed, List = Yards.Reference.List((28, [22])) };

        CutResult cut = new Shift(Yards.Reference, settings).Cuts.Single();

        Assert.True(cut.GapM > 100);
        Assert.False(cut.Incidents.HasFlag(Incidents.Stalled));
    }

    [Fact]
    public void Loaded_wagon_listed_as_empty_is_not_forecast_to_run_into_the_cut_ahead()
    {
        Yard yard = Yards.Parse(Yards.TextOf("two-position"));
        HumpList list = yard.List((9, [80, 80, 80]), (1, [88]), (9, [49]), (2, [74]), (12, [86]), (2, [24]));

        var shift = new Shift(yard, new RigSettings { List = list, Seed = 284 });

        Assert.Equal(6, Assert.Single(shift.Raised(Alarm.MassMismatch)).Event.Cut);
        Assert.Equal((0, 0), (shift.Score.HumpingStops, shift.Score.CatchUps));
    }

    [Fact]
    public void Empty_wagon_listed_as_loaded_is_reported_and_braked_as_an_empty()
    {
        Shift[] shifts = [Shift.On("reference", "mild"), Shift.On("reference", "worn")];
        (Shift Shift, CutResult Cut)[] empties =
        [
            .. shifts.SelectMany(shift =>
                shift.Cuts.Where(cut => cut.Wagons is [{ Mislisted: true, MassKg: < 30_000 }]).Select(cut => (shift, cut))),
        ];

        Assert.NotEmpty(empties);
        foreach ((Shift shift, CutResult cut) in empties)
        {
            Assert.Contains(shift.Raised(Alarm.MassMismatch), raised => (raised.Event.Train, raised.Event.Cut) == (cut.Train, cut.Planned.Cut));
            Assert.Equal(cut.MassKg, cut.Record.MassKg.Value.Mean, tolerance: 0.06 * cut.MassKg);
            Assert.False(cut.Incidents.HasFlag(Incidents.Unstable));
            foreach (RetarderResult passage in cut.Positions.SelectMany(position => position.Retarders))
            {
                RetarderType type = shift.Yard.Retarders.Single(retarder => retarder.Id == passage.Id).Type;
                Assert.InRange(passage.Steps.Max(), 0, type.StaticStep(cut.MassKg * 9.81 / 8, shift.Yard.Limits.WheelOnShoe));
            }
        }
    }
}
