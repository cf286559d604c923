using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Control.Tests;

/// <summary>
/// In 12 m/s from behind, the air pushes an empty gondola with about 4 N/kN against a resistance near 1.75, so that it gains over
/// 2.2 m/s within 150 m. It pushes a loaded one with a quarter of that.
/// </summary>
public class HoldTests
{
    private static readonly Yard Yard = Yards.Reference;
    private static readonly Weather TailWind = new(12, 270, 5);
    private static readonly HumpList List = Yard.List((16, [22]), (17, [92]));

    [Fact]
    public void Plan_holds_the_cut_that_the_wind_would_drive_on_and_the_train_stops_short_of_it()
    {
        Run run = Manual(List);
        run.Before = field => Blow(field, TailWind);
        run.Wait(20);

        Assert.Equal([Hold.HardCoupling, Hold.None], run.Office.PlanOf(1).Cuts.Select(cut => cut.Hold));
        Assert.InRange(run.Office.PlanOf(1).Cuts[0].HeldForMps.Value, 2.2, 6);

        run.Order = (Order.Start, default);
        run.Until(() => run.Commands.Stop);
        run.Order = (Order.Resume, default);
        run.Wait(30);
        Assert.Equal((Mode.Stopped, 0), (run.Commands.Mode, run.Field.Counters[0].Count));
        Assert.Equal([Alarm.CutHeld], run.Alarms.Select(each => each.Alarm).Where(alarm => alarm != Alarm.NoSafeCoupling));
    }

    [Fact]
    public void Cut_that_is_let_go_rolls_and_the_order_outlasts_a_change_of_controller()
    {
        Run run = Manual(List);
        run.Before = field => Blow(field, TailWind);
        run.Until(() => run.Office.PlanOf(1) is { Ready: true });
        run.Order = (Order.LetGo, new OrderDetail(Train: 1, Cut: 1));
        run.Wait(1);

        Assert.True(run.Office.PlanOf(1).Cuts[0].LetGo);
        Assert.Equal(Hold.HardCoupling, run.Controller.Carry().Trains[0].Cuts[0].LetGoWith?.Hold);
        run.Order = (Order.Start, default);
        run.Until(() => run.Field.Counters[0].Count == 8);
        Assert.False(run.Raised(Alarm.CutHeld));
    }

    [Theory]
    [InlineData(Handling.NoHump, false)]
    [InlineData(Handling.NoHump, true)]
    [InlineData(Handling.Normal, false)]
    public void Only_a_held_cut_can_be_let_go_and_never_a_no_hump_one(Handling handling, bool isSuspect)
    {
        Run run = Manual(List with { Wagons = [List.Wagons[0] with { Handling = handling, HasSuspectWheels = isSuspect }] });
        run.Until(() => run.Office.PlanOf(1) is { Ready: true });
        run.Order = (Order.LetGo, new OrderDetail(Train: 1, Cut: 1));
        run.Until(() => true);

        Assert.Contains(run.Commands.Events.ToArray(), each => each.Kind == EventKind.OrderRefused);
    }

    [Fact]
    public void Holds_follow_the_weather()
    {
        (Run run, Weather weather) = (Manual(List), Weather.Calm);
        run.Before = field => Blow(field, weather);
        Hold After(Weather changed)
        {
            weather = changed;
            run.Wait(30);
            return run.Office.PlanOf(1).Cuts[0].Hold;
        }

        Assert.Equal([Hold.None, Hold.HardCoupling, Hold.None], [After(Weather.Calm), After(TailWind), After(Weather.Calm)]);
    }

    [Fact]
    public void Wagon_with_suspect_wheels_is_held_apart_from_its_group_and_the_staff_set_it_aside()
    {
        HumpList list = Yard.List((5, [80, 80, 80]), (9, [85]));
        list = list with { Wagons = list.Wagons.SetItem(2, list.Wagons[2] with { HasSuspectWheels = true }) };
        Run run = new(new RigSettings { Day = Day.Ideal, List = list });

        Assert.Equal([5, 9], run.Tracks());
        Assert.Equal((3, 1, 0), (run.Score.Wagons, run.Score.Held.Cuts, run.Score.HumpingStops));
    }

    [Theory]
    [InlineData("nothing", Hold.RunOut)]
    [InlineData("stop", Hold.HardCoupling)]
    public void Cut_for_an_empty_track_is_held_for_what_its_end_would_do(string farEnd, Hold hold)
    {
        Yard yard = Yards.Parse(Yards.TextOf("reference").Edited("^  track: 16$", $"  track: 16\n  far_end: {farEnd}"));
        Run run = new(new RigSettings { Day = Day.Ideal, IsManual = true, EmptiesTracks = true }, yard)
        { Before = field => field.Weather = TailWind };
        run.Office.Queue(yard.List((16, [22])));
        run.Wait(20);

        Assert.Equal(hold, run.Office.PlanOf(1).Cuts[0].Hold);
    }

    [Fact]
    public void Removed_train_gives_way_to_the_next()
    {
        Run run = Manual(Yard.List((3, [22, 22, 22])));
        run.Until(() => run.Office.PlanOf(1) is { Ready: true });
        run.Order = (Order.RemoveTrain, new OrderDetail(Train: 1));
        run.Office.Queue(List);
        run.Until(() => run.Office.PlanOf(2) is { Ready: true });
        run.Wait(15);
        run.Order = (Order.Start, default);
        run.Until(() => run.Cuts.Count == 2);

        Assert.Equal([16, 17], run.Cuts.Select(cut => cut.ReachedTrack).Order());
        Assert.Empty(run.Alarms);
        Assert.Equal(0, run.Score.Couplings.Overspeed);
    }

    private static Run Manual(HumpList list)
    {
        Run run = new(new RigSettings { Day = Day.Ideal, IsManual = true, Trains = null });
        run.Office.Queue(list);
        return run;
    }

    /// <summary>With 400 m free for the empty wagon, and 60 m for the loaded one.</summary>
    private static void Blow(FieldInputs field, Weather weather) =>
        (field.Weather, field.FreeLengthM[Yard.RouteTo(16).Index], field.FreeLengthM[Yard.RouteTo(17).Index]) = (weather, 400, 60);
}
