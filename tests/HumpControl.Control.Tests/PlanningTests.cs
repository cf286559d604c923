using HumpControl.Control.Tick;
using HumpControl.Office;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Control.Tests;

public class PlanningTests
{
    [Fact]
    public void Neighbours_for_one_track_form_a_cut() => Assert.Equal(
        [new(1, 5, 1, 3, SplitReason.None), new(2, 20, 4, 1, SplitReason.None), new PlannedCut(3, 5, 5, 2, SplitReason.None)],
        Plan(Yards.Reference, (5, Yards.Loaded(3)), (20, [22]), (5, Yards.Loaded(2))));

    [Fact]
    public void Group_that_is_too_long_is_split_evenly_with_its_reason()
    {
        Yard yard = Yards.Parse(Yards.TextOf("reference").Edited("^format: 1$", "format: 1\nmax_cut_wagons: 4"));

        Assert.Equal(
            [(3, SplitReason.TooLong), (3, SplitReason.TooLong), (3, SplitReason.None)],
            Plan(yard, (16, Yards.Loaded(9))).Select(cut => (cut.Wagons, cut.Split)));
    }

    [Fact]
    public void Cut_that_no_stable_braking_can_hold_is_split()
    {
        // Each empty holds the retarders down for the loaded wagons on both sides of it.
        PlannedCut[] cuts = Plan(Yards.Reference, (1, [92, 22, 92, 22, 92, 22, 92, 22, 92, 92]));

        Assert.Equal(10, cuts.Sum(cut => cut.Wagons));
        Assert.True(cuts.Length > 1);
        Assert.All(cuts[..^1], cut => Assert.Equal(SplitReason.NoStableBraking, cut.Split));
        Assert.All(cuts, cut => Assert.Null(cut.ExpectedOverspeedMps));
    }

    [Fact]
    public void Wagon_that_the_retarders_cannot_hold_is_warned_of_before_it_is_humped()
    {
        Yard weak = Yards.Parse(Yards.TextOf("reference").Edited(@"step_force_kn: \[.*\]", "step_force_kn: [10, 20]"));

        var shift = new Shift(weak, new RigSettings { Day = Day.Ideal, List = weak.List((16, [92]), (1, [22])), LetsHeldCutsGo = true });

        CutResult heavy = shift.Cuts.Single(cut => cut.Planned.Cut == 1);
        Assert.True(heavy.Incidents.HasFlag(Incidents.Overspeed));
        Assert.True(heavy.Planned.ExpectedOverspeedMps > weak.Limits.CouplingSpeedMps);
        Assert.True(shift.Raised(Alarm.NoSafeCoupling).First(raised => raised.Event.Cut == 1).AtS < heavy.LeftAtS);
        Assert.Null(shift.Cuts.Single(cut => cut.Planned.Cut == 2).Planned.ExpectedOverspeedMps);
    }

    [Theory]
    [InlineData(true, "A", true)]
    [InlineData(true, null, false)]
    [InlineData(false, "A", false)]
    public void Only_shadow_mode_keeps_a_labelled_cut_whole_that_no_stable_braking_can_hold(bool isShadow, string? label, bool isWhole)
    {
        HumpList list = Yards.Reference.List((1, [92, 22, 92, 22, 92, 22, 92, 22, 92, 92]));
        list = list with { Wagons = [.. list.Wagons.Select(wagon => wagon with { Cut = label })] };

        Assert.Equal(isWhole, Plan(Yards.Reference, list, new ControlSettings { IsShadow = isShadow }).Length == 1);
    }

    private static PlannedCut[] Plan(Yard yard, params (int Track, double[] GrossT)[] groups) =>
        Plan(yard, yard.List(groups), new ControlSettings());

    private static PlannedCut[] Plan(Yard yard, HumpList list, ControlSettings settings)
    {
        var office = new HumpOffice(yard);
        var controller = new Controller(yard, settings);
        (var field, var commands) = (new FieldInputs(yard), new FieldOutputs(yard));
        int train = office.Queue(list).Value;
        for (; !office.PlanOf(train).Ready; field.ClockMs += IPolicy.ScanMs)
        {
            Assert.True(field.ClockMs < 60_000, "There is no plan after a minute.");
            office.Deliver(field, commands);
            controller.Tick(field, commands);
            office.File(commands.Events);
        }

        return [.. office.PlanOf(train).Cuts];
    }
}
