using HumpControl.Control.Tick;
using HumpControl.Rig;
using HumpControl.Rig.Classic;
using HumpControl.Rig.Classic.Measured;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Control.Tests;

/// <summary>The targets of <c>scripts/acceptance</c>, held over a few seeded trains.</summary>
public class ControlFigureTests
{
    public static TheoryData<string, string> EveryDay => OnBothYards([.. Day.All.Select(day => day.Name)]);

    public static TheoryData<string, string> ComparedDays => OnBothYards("mild", "winter", "worn", "long");

    public static TheoryData<string, string> DaysAsBuilt => OnBothYards("mild", "winter", "worn", "long", "storm");

    private static Score Mild => Shift.On("reference", "mild").Score;

    [Theory]
    [MemberData(nameof(EveryDay))]
    public void No_wagon_loses_its_stability(string yard, string day)
    {
        Shift shift = Shift.On(yard, day);

        Assert.Equal(60 * shift.Settings.Trains, shift.Score.Wagons);
        Assert.Equal(0, shift.Score.Stability.Violations);
    }

    [Theory]
    [MemberData(nameof(EveryDay))]
    public void Tick_allocates_nothing_from_the_plan_to_the_last_coupling(string yard, string day)
    {
        AllocationMeter meter = Shift.On(yard, day).Allocation;

        Assert.True(meter.Ticks > 10_000);
        Assert.Equal(0, meter.Bytes);
    }

    [Theory]
    [MemberData(nameof(DaysAsBuilt))]
    public void No_wagon_loses_its_stability_from_the_first_train_on_a_yard_as_built(string yard, string day)
    {
        Shift shift = Shift.AsBuilt(yard, day);

        Assert.Equal((60 * shift.Settings.Trains, 0), (shift.Score.Wagons, shift.Score.Stability.Violations));
    }

    [Theory]
    [MemberData(nameof(DaysAsBuilt))]
    public void Tick_allocates_nothing_while_it_learns_a_yard_as_built(string yard, string day)
    {
        AllocationMeter meter = Shift.AsBuilt(yard, day).Allocation;

        Assert.True(meter.Ticks > 10_000);
        Assert.Equal(0, meter.Bytes);
    }

    /// <summary>The seed's read-backs only echo, so that a cut's speed is the one witness against a retarder.</summary>
    [Fact]
    public void Slack_that_closes_in_a_long_cut_is_not_taken_for_a_stuck_retarder()
    {
        var shift = new Shift(Yards.Reference, new RigSettings { Day = Day.LongCuts, Seed = 9302, Trains = 5 });

        Assert.Empty(shift.Raised(Alarm.RetarderStuck));
    }

    [Fact]
    public void Mild_day_couples_gently()
    {
        Assert.InRange(Mild.OverspeedRate, 0, 0.03);
        Assert.InRange(Mild.Couplings.Hard, 0, OneInAThousand(Mild.Cuts));
    }

    [Fact]
    public void Mild_day_fills_the_tracks() => Assert.InRange(Mild.GapMPerWagon, 0, 3);

    [Theory]
    [MemberData(nameof(EveryDay))]
    public void Bogies_are_measured_within_a_tenth_of_a_metre(string yard, string day) =>
        Assert.InRange(Shift.On(yard, day).Score.WellMeasuredShare, day == "storm" ? 0.9 : 0.98, 1);

    [Theory]
    [InlineData("reference")]
    [InlineData("two-position")]
    public void Sound_yard_is_never_stopped_and_no_device_is_blamed(string yard) =>
        Assert.Equal((0, 0), (Shift.On(yard, "mild").Score.HumpingStops, Shift.On(yard, "mild").Score.DeviceAlarms));

    [Fact]
    public void Mild_day_meets_its_exit_speeds() => Assert.InRange(Mild.ExitErrorSdMps.Value, 0, 0.06);

    [Fact]
    public void Mild_day_humps_450_wagons_an_hour_once_the_yard_is_known() => Assert.InRange(
        Shift.Calibrated(Yards.Reference, new RigSettings { Seed = 4101, Trains = 6 }).Score.WagonsPerHour, 450, double.MaxValue);

    [Fact]
    public void First_trains_on_a_yard_as_built_go_at_four_fifths_of_that_pace() =>
        Assert.InRange(Shift.AsBuilt("reference", "mild").Score.WagonsPerHour, 0.8 * 450, double.MaxValue);

    [Fact]
    public void Mild_day_keeps_cuts_apart_and_moving()
    {
        Assert.InRange(Mild.Misroutes + Mild.CatchUps, 0, OneInAThousand(Mild.Cuts));
        Assert.Equal(0, Mild.StopsInRetarder);
    }

    [Fact]
    public void Valves_do_not_chatter()
    {
        // Closing and opening each of a route's five retarders once is ten changes.
        Assert.InRange(Mild.StepChangesPerCut, 1, 15);
        Assert.InRange(Mild.QuickReversals, 0, Mild.Cuts / 10);
    }

    [Theory]
    [InlineData("winter")]
    [InlineData("worn")]
    public void Hard_day_keeps_overspeeds_to_8_percent(string day) => Assert.InRange(Shift.On("reference", day).Score.OverspeedRate, 0, 0.08);

    /// <summary>A few such trains have too few cuts to learn a yard from.</summary>
    [Fact]
    public void Long_cuts_keep_overspeeds_to_8_percent_once_the_yard_is_known() => Assert.InRange(
        Shift.Calibrated(Yards.Reference, new RigSettings { Day = Day.LongCuts, Seed = 4101, Trains = 6 }).Score.OverspeedRate, 0, 0.08);

    [Theory]
    [MemberData(nameof(ComparedDays))]
    public void Overspeeds_are_no_more_than_either_classic_policy_has(string yard, string day)
    {
        Shift shift = Shift.On(yard, day);

        foreach (StepRule rule in Enum.GetValues<StepRule>())
        {
            Score classic = new Simulation(shift.Yard, shift.Settings, new ClassicPolicy(shift.Yard, rule)).Run();
            Assert.InRange(shift.Score.OverspeedRate, 0, classic.OverspeedRate);
        }
    }

    /// <summary>The classic policies let a third of their cuts run too fast, so their gaps are no measure.</summary>
    [Theory]
    [MemberData(nameof(ComparedDays))]
    public void Gaps_are_shorter_than_those_of_the_peer_that_takes_the_same_risk(string yard, string day)
    {
        Shift shift = Shift.On(yard, day);

        Score peer = new Simulation(shift.Yard, shift.Settings, new MeasuredPolicy(shift.Yard, new ControlSettings())).Run();

        Assert.InRange(shift.Score.GapMPerWagon, 0, peer.GapMPerWagon);
    }

    [Fact]
    public void Same_seed_gives_the_same_events_and_the_same_score()
    {
        static Score Untimed(Shift shift) => shift.Score with { WallS = 0, TickP99Ms = 0, DecisionP99Ms = 0 };
        Shift first = Shift.AsBuilt("two-position", "storm");

        var second = new Shift(first.Yard, first.Settings);

        Assert.Equal(first.Events, second.Events);
        Assert.Equal(Untimed(first), Untimed(second));
    }

    /// <summary>Rounded up, as so few cuts cannot show a rate so low.</summary>
    private static int OneInAThousand(int cuts) => (cuts + 999) / 1000;

    private static TheoryData<string, string> OnBothYards(params string[] days)
    {
        TheoryData<string, string> cases = [];
        foreach (string yard in Yards.Names)
        {
            Array.ForEach(days, day => cases.Add(yard, day));
        }

        return cases;
    }
}
