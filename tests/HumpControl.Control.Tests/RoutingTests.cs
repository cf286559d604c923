using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Faults;
using HumpControl.Rig.Setup;

namespace HumpControl.Control.Tests;

/// <summary>The rig's switches know the way only from the controller's registers.</summary>
public class RoutingTests
{
    private static readonly Yard Yard = Yards.Reference;

    private static readonly HumpList Mixed =
        Yard.List((3, [86]), (20, [88, 84]), (7, [60]), (12, [90, 85, 87]), (28, [24]), (5, [82]), (18, [78, 80]));

    private static readonly int[] Listed = [3, 20, 7, 12, 28, 5, 18];

    [Theory]
    [InlineData(Routing.Switches)]
    [InlineData(Routing.Tracks)]
    public void Cuts_reach_their_tracks_as_quickly_as_when_the_yard_knows_the_plan(Routing routing)
    {
        RigSettings settings = new() { Seed = 4101 };

        Shift routed = new(Yard, settings with { Routing = routing }, new ControlSettings { Routing = routing });

        Assert.Equal((0, 0, 0), (routed.Score.Misroutes, routed.Score.HumpingStops, routed.Score.DeviceAlarms));
        Assert.Equal(new Shift(Yard, settings).Score.WagonsPerHour, routed.Score.WagonsPerHour);
        Assert.Equal(0, routed.Allocation.Bytes);
    }

    [Theory]
    [InlineData(Routing.Switches, Alarm.SwitchFailed)]
    [InlineData(Routing.Tracks, Alarm.RouteNotTaken)]
    public void Yard_that_never_hears_the_requests_throws_no_switch_and_is_stopped(Routing routing, Alarm alarm)
    {
        Run run = Routed(routing);
        run.After = (_, commands) => commands.AskForNoRoute();

        run.Until(() => run.Alarms.Any(each => each.Alarm == alarm));

        Assert.All(run.Field.Switches, reading => Assert.Equal(SwitchReading.Left, reading));
        Assert.Equal(Mode.Stopped, run.Commands.Mode);
    }

    /// <summary>A gondola's axles span 10.5 m, so its last is on a zone of 12 m for at least 1.5 s before it clears.</summary>
    [Fact]
    public void Switch_is_asked_for_the_next_cut_while_the_last_axle_before_is_on_it()
    {
        Run run = Routed(Routing.Switches);
        RailSwitch crest = Yard.Routes[0].Turnouts[0].Switch;

        run.Until(() => run.Commands.SwitchRequests[crest.Index] == SwitchRequest.Left);
        long askedAtMs = run.Until(() => run.Commands.SwitchRequests[crest.Index] == SwitchRequest.Right);
        int counted = run.Field.Counters[Yard.Routes[0].Counters[2].Index].Count;
        long thrownAtMs = run.Until(() => run.Field.Switches[crest.Index] == SwitchReading.Moving);

        Assert.Equal((crest.LockedFromM, 4), (Yard.Routes[0].Counters[2].AtM, counted));
        Assert.InRange(thrownAtMs - askedAtMs, 500, 2000);
    }

    [Theory]
    [InlineData(Routing.Switches, 70)]
    [InlineData(Routing.Tracks, 10)]
    public void Cut_that_is_rolling_when_its_track_is_closed_is_led_to_the_next_track(Routing routing, double frontM)
    {
        Run run = Routed(routing);
        run.Until(() => run.Commands.YardStatus.Cuts is [var first, ..] && first.FrontM > frontM);

        run.Order = (Order.CloseTrack, new OrderDetail(Track: 3));

        Assert.Equal([4, .. Listed[1..]], run.Tracks());
    }

    [Theory]
    [InlineData(Routing.Switches)]
    [InlineData(Routing.Tracks)]
    public void Cut_for_a_closed_track_gets_no_route_while_it_is_on_the_train(Routing routing)
    {
        Run run = Routed(routing);
        run.Until(() => run.Commands.YardStatus.Cuts.Length > 0);
        run.Order = (Order.CloseTrack, new OrderDetail(Track: 3));

        run.Until(() => run.Commands.Stop);

        Assert.All(Yard.RouteTo(3).Turnouts, turnout => Assert.Equal(SwitchRequest.None, run.Commands.SwitchRequests[turnout.Switch.Index]));
        QueuedRoute[] queue = run.Commands.RouteQueue;
        Assert.Equal(routing == Routing.Tracks ? (1, 0, 20) : default, (queue[0].Cut, queue[0].Track, queue[1].Track));
    }

    [Theory]
    [InlineData(Routing.Switches, "parted", 5, new[] { 3, 20, 7, 12, 12, 28, 5, 18 })]
    [InlineData(Routing.Tracks, "parted", 5, new[] { 3, 20, 7, 12, 12, 28, 5, 18 })]
    [InlineData(Routing.Switches, "not-uncoupled", 2, new[] { 3, 20, 20, 12, 28, 5, 18 })]
    [InlineData(Routing.Tracks, "not-uncoupled", 2, new[] { 3, 20, 20, 12, 28, 5, 18 })]
    public void Cuts_behind_a_wrong_uncoupling_keep_their_own_routes(Routing routing, string fault, int wagon, int[] tracks)
    {
        Run run = Routed(routing, new Injection(FaultKind.Named(fault), wagon));

        Assert.Equal(tracks, run.Tracks());
        Assert.DoesNotContain(run.Alarms, each => each.Alarm is Alarm.RouteNotTaken or Alarm.SwitchFailed or Alarm.SwitchMoved);
    }

    [Fact]
    public void Queue_follows_a_cut_that_is_retargeted()
    {
        Run run = Routed(Routing.Tracks);
        run.Until(() => run.Commands.RouteQueue[2] is { Cut: 3, Track: 7 });

        run.Order = (Order.Retarget, new OrderDetail(Track: 9, Train: 1, Cut: 3));

        Assert.Equal([3, 20, 9, 12, 28, 5, 18], run.Tracks());
    }

    [Theory]
    [InlineData(Routing.Switches)]
    [InlineData(Routing.Tracks)]
    public void Nothing_is_asked_after_a_restart_until_a_train_is_started_again(Routing routing)
    {
        Run run = Routed(routing, new Injection(FaultKind.Named("restart"), 1) { Amount = 1 });
        run.Until(() => run.Alarms.Any(each => each.Alarm == Alarm.RestartWithCutsRolling));
        bool Asks() => run.Commands.SwitchRequests.Any(each => each != SwitchRequest.None) || run.Commands.RouteQueue[0] != default;

        run.Until(() => Asks() || run.Field.Order == Order.Start);

        Assert.Equal(Order.Start, run.Field.Order);
        run.Until(Asks);
        Assert.Equal(routing == Routing.Tracks ? run.Field.TicketTaken + 1 : 0, run.Commands.RouteQueue[0].Ticket);
        Assert.Equal(Listed[^3..], run.Tracks()[^3..]);
    }

    [Theory]
    [InlineData("restart", 1)]
    [InlineData("link-lost", 10)]
    public void Route_memory_keeps_the_cuts_right_that_leave_the_train_as_the_service_fails(string fault, double amount)
    {
        Run run = Routed(Routing.Tracks, new Injection(FaultKind.Named(fault), 2) { AtM = 15, Amount = amount });

        Assert.Equal(Listed, run.Tracks());
    }

    [Theory]
    [InlineData(-10)]
    [InlineData(15)]
    public void Ticket_that_something_else_has_taken_is_issued_again(double frontM)
    {
        Run run = Routed(Routing.Tracks);
        run.Until(() => run.Commands.RouteQueue[0] is { Ticket: 1, Cut: 1 } && run.Commands.YardStatus.Cuts[0].FrontM > frontM);

        run.Before = field => field.TicketTaken = 1;
        run.Until(() => true);

        Assert.Equal((true, 1, 3), (run.Commands.RouteQueue[0].Ticket > 1, run.Commands.RouteQueue[0].Cut, run.Commands.RouteQueue[0].Track));
    }

    [Fact]
    public void Requests_count_for_nothing_while_the_heartbeat_stands()
    {
        Run run = Routed(Routing.Switches, new Injection(FaultKind.Named("link-lost"), 1) { AtM = 52, Amount = 5 });
        int crest = Yard.Routes[0].Turnouts[0].Switch.Index;
        List<(long AtMs, SwitchRequest Crest)> asked = [];
        run.After = (_, commands) => asked.Add((run.ClockMs, commands.SwitchRequests[crest]));

        long staleAtMs = run.Until(() => run.Field.AgeMs > IPolicy.StaleMs);
        run.Until(() => run.Field.AgeMs == 0);

        // The request for the second cut had reached the PLC, and the first has cleared the switch since.
        Assert.Contains(asked, each => each.AtMs < staleAtMs - 300 && each.Crest == SwitchRequest.Right);
        Assert.Equal(SwitchReading.Left, run.Field.Switches[crest]);
    }

    [Fact]
    public void Diversion_is_recorded_as_one_and_passes_over_a_track_with_marked_wagons()
    {
        Run run = Routed(Routing.Switches);
        run.Before = field => field.HoldsMarkedWagons[Yard.RouteTo(4).Index] = true;
        run.Until(() => run.Commands.YardStatus.Cuts is [{ FrontM: > 70 }, ..]);
        run.Order = (Order.CloseTrack, new OrderDetail(Track: 3));

        Assert.Equal([1, .. Listed[1..]], run.Tracks());
        Assert.Equal(
            [(Alarm.ProtectiveDiversion, 1)],
            run.Alarms.Where(each => each.Alarm is Alarm.Misroute or Alarm.ProtectiveDiversion).Select(each => (each.Alarm, each.Track)));
    }

    /// <summary>Tracks 1 to 8 lie behind one second position, which the stalled cut blocks.</summary>
    [Theory]
    [InlineData(Routing.None, false)]
    [InlineData(Routing.Switches, true)]
    public void Rolling_cut_is_sent_away_from_one_that_has_stalled_or_else_stopped_in_a_retarder(Routing routing, bool isSentAway)
    {
        Injection stall = new(FaultKind.Named("stall"), 1) { AtM = 110, Amount = 80 };
        Run run = new(new() { List = Yard.List((3, [24]), (20, [88, 84, 86]), (5, [82])), Routing = routing, Faults = [stall] });
        run.After = (_, commands) => commands.Stop &= commands.YardStatus.Cuts is [.., { Stage: not CutStage.Pushed }];

        int last = run.Tracks()[^1];

        Assert.Equal((0, isSentAway, isSentAway ? 0 : 1), (run.Score.Accidents.Collisions, last > 8, run.Score.StopsInRetarder));
    }

    private static Run Routed(Routing routing, params Injection[] faults) =>
        new(new RigSettings { List = Mixed, Routing = routing, Faults = [.. faults] });
}
