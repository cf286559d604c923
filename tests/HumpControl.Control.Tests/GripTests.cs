using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Faults;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Control.Tests;

public class GripTests
{
    private static readonly Yard Yard = Yards.Reference;
    private static readonly HumpList Loaded = Yard.List((3, [86]), (20, [88]), (22, [85]), (24, [84]), (26, [86]), (28, [23]), (5, [82]));

    [Fact]
    public void Oiled_cut_stops_the_humping_in_the_first_position_and_gets_every_later_retarder()
    {
        Run run = Struck(Loaded, new(FaultKind.Named("oiled-wheels"), 1) { Amount = 0.1 });
        run.Until(() => run.Commands.Stop);

        Assert.Contains(run.Alarms, each => each is { Alarm: Alarm.WheelsSlipping, Cut: 1 });
        Assert.InRange(run.Commands.YardStatus.Cuts[0].FrontM, 60, Yard.Routes[0].Positions[0].ToM);
        run.Until(() => run.Cuts.Exists(cut => cut.Planned.Cut == 1));
        Assert.All(run.Cuts.Single(cut => cut.Planned.Cut == 1).Positions[1..], position => Assert.All(
            position.Retarders, retarder => Assert.InRange(retarder.Steps.Max(), 3, 4)));
        Assert.Equal(
            Yard.RouteTo(3).Retarders.Select(each => each.Index),
            run.Alarms.Where(each => each.Alarm == Alarm.RetarderFouled).Select(each => each.Device));
    }

    [Fact]
    public void Like_wagons_behind_an_oiled_one_are_held_as_far_as_the_first_that_differs()
    {
        Run run = Struck(Loaded, new(FaultKind.Named("oiled-wheels"), 1) { Amount = 0.1 });
        long dueMs = run.Until(() => run.Commands.Stop) + 30_000;
        run.Until(() => run.Field.ClockMs > dueMs);

        Assert.Equal(
            [Hold.SuspectWheels, Hold.SuspectWheels, Hold.None], run.Office.PlanOf(1).Cuts[3..6].Select(cut => cut.Hold));
        Assert.Equal<string>(["2", "3", "4", "5"], run.Controller.Carry().SuspectWagons);
    }

    [Fact]
    public void Fouled_retarder_is_carried_over_a_restart_until_it_is_reported_cleaned()
    {
        Run run = Struck(Yard.List((3, [86])), new(FaultKind.Named("oiled-wheels"), 1) { Amount = 0.1 });
        run.Until(() => run.Commands.YardStatus.Cuts is [{ Stage: CutStage.InBowl }]);
        run.Order = (Order.Cleaned, new OrderDetail(Retarder: Yard.RouteTo(3).Retarders[0].Index));
        run.Until(() => true);
        Controller next = new(Yard, new ControlSettings());
        next.Restore(run.Controller.Carry().AfterRestart());

        Assert.Equal(
            Yard.RouteTo(3).Retarders[1..].Select(each => each.Id),
            next.Carry().Retarders.Where(each => each.IsFouled).Select(each => each.Id));
    }

    [Fact]
    public void Fouled_retarder_that_grips_again_is_counted_on_again()
    {
        Run run = new(new RigSettings { List = Loaded, Errors = Rig.Truth.YardErrors.None });
        Carrying.CarriedState state = run.Controller.Carry();
        run.Controller.Restore(state with { Retarders = [.. state.Retarders.Select(each => each with { IsFouled = each.Id == "R-R-1" })] });
        run.Tracks();

        Assert.True(run.Raised(Alarm.RetarderFouled));
        Assert.DoesNotContain(run.Controller.Carry().Retarders, each => each.IsFouled);
        Assert.Equal((0, 0), (run.Score.Couplings.Hard, run.Score.HumpingStops));
    }

    [Fact]
    public void Dead_retarder_is_blamed_alone_once_the_next_one_grips()
    {
        Retarder dead = Yard.RouteTo(3).Retarders[0];
        Run run = Struck(Loaded, new(FaultKind.Named("retarder-weak"), 1) { Device = dead, Amount = 0 });
        run.Until(() => run.Commands.Stop);
        run.Until(() => run.Cuts.Exists(cut => cut.Planned.Cut == 1));

        Assert.Equal(
            [dead.Id], run.Controller.Carry().Retarders.Where(each => each.IsFouled || each.Condition.Strength < 0.55).Select(each => each.Id));
        Assert.Empty(run.Controller.Carry().SuspectWagons);
        Assert.Equal((0, 0), (run.Score.Couplings.Hard, run.Score.Stalls));
    }

    /// <summary>The registers are those of an empty wagon that creeps up to others, and stands with a bogie in its last retarder.</summary>
    [Fact]
    public void Wagon_that_the_counter_has_not_seen_out_of_its_retarder_is_not_squeezed_for_the_next()
    {
        Route route = Yard.RouteTo(3);
        Retarder last = route.Retarders[^1];
        (int exit, int radar) = (route.Counters[^1].Index, route.RadarOver(last).Index);
        Run run = new(new RigSettings { Day = Day.Ideal, List = Yard.List((3, [22]), (20, [88]), (3, [90])) });
        CounterReading? held = null;
        run.Before = field =>
        {
            held ??= field.Counters[exit].Count == 2 ? field.Counters[exit] : null;
            bool isHidden = held is not null && field.Counters[route.Counters[^2].Index].Count <= 4;
            (field.Counters[exit], field.RadarMps[radar]) = (held ?? field.Counters[exit], isHidden ? double.NaN : field.RadarMps[radar]);
        };
        int highest = 0;
        run.After = (_, commands) => highest = Math.Max(highest, held is null ? 0 : commands.Steps[last.Index]);

        run.Until(() => run.Cuts.Exists(cut => cut.Planned.Cut == 3));

        Assert.True(run.Raised(Alarm.CutStalled));
        Assert.Equal(1, highest);
    }

    [Fact]
    public void Ordinary_greasy_wheels_stop_nothing()
    {
        Shift shift = Shift.On("reference", "mild");

        Assert.InRange(shift.Cuts.Count(cut => cut.Wagons is [{ Greasy: true }]), 3, 20);
        Assert.Empty(shift.Raised(Alarm.WheelsSlipping));
    }

    [Fact]
    public void Rolling_cuts_are_held_on_the_air_that_is_left_and_no_retarder_is_blamed()
    {
        Run run = Struck(Loaded, new(FaultKind.Named("low-air"), 1) { AtM = 30, Amount = 0.35 });
        run.Tracks();

        Assert.Equal([Alarm.LowAir], run.Alarms.Select(each => each.Alarm).Except([Alarm.NoSafeCoupling]));
        Assert.DoesNotContain(run.Cuts, cut => cut.Incidents.HasFlag(Incidents.HardCoupling));
    }

    private static Run Struck(HumpList list, Injection fault) => new(new RigSettings { List = list, Faults = [fault] });
}
