using HumpControl.Control.Tick;
using HumpControl.Office.Orders;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Control.Tests;

/// <summary>Orders go through the office to the controller, and their answers are held against what then happens.</summary>
public class OrderTruthTests
{
    private static readonly Yard Yard = Yards.Reference;
    private static readonly Retarder Last = Yard.RouteTo(3).Retarders[^1];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void No_order_from_two_senders_ends_a_stop_lockout_or_closure_that_its_sender_had_not_seen(int seed)
    {
        (Run run, Random random) = (Manual(), new(seed));
        List<OrderTicket> done = [], standing = [];
        int[] seenRevision = [1, 1], seenDone = [0, 0];
        int ended = 0, refused = 0;
        for (int turn = 0; turn < 1500; turn++)
        {
            int sender = random.Next(2), which = 1 + random.Next(2), seen = seenDone[sender];
            Order order = ((Order[])[Order.Stop, Order.Resume, Order.CloseTrack, Order.OpenTrack, Order.LockOut, Order.ReturnToService])[random.Next(6)];
            OrderDetail detail = order is Order.CloseTrack or Order.OpenTrack ? new(which)
                : order is Order.LockOut or Order.ReturnToService ? new(Retarder: which, NobodyWorksThere: random.Next(2) == 0)
                : default;
            OrderTicket ticket = new(order, detail, new($"{sender}", $"{turn}", ""))
            {
                Seen = seenRevision[sender],
                Restriction = order is Order.OpenTrack or Order.ReturnToService && standing is not [] && random.Next(3) > 0
                    ? standing[random.Next(standing.Count)].Restriction
                    : null,
            };
            ticket.Settled += () => Follow(ticket, seen);
            run.Office.Orders.Give(ticket);
            for (int scans = random.Next(4); scans > 0; scans--)
            {
                run.Until(() => true);
                Assert.Equal(standing, run.Office.Orders.Restrictions);
                AssertTickHolds();
            }

            int looker = random.Next(3);
            if (looker < 2)
            {
                (seenRevision[looker], seenDone[looker]) = (run.Office.Revisions.Current, done.Count);
            }
        }

        Assert.True(ended > 100 && refused > 50, $"{ended} ended, {refused} refused");

        void Follow(OrderTicket ticket, int seen)
        {
            Order undone = ticket.Order switch
            {
                Order.Resume => Order.Stop,
                Order.OpenTrack => Order.CloseTrack,
                Order.ReturnToService => Order.LockOut,
                _ => Order.None,
            };
            bool IsUndone(OrderTicket other) =>
                (other.Order, other.Detail.Track, other.Detail.Retarder) == (undone, ticket.Detail.Track, ticket.Detail.Retarder);
            refused += ticket.Why is Why.StoppedMeanwhile or Why.RestrictedMeanwhile ? 1 : 0;
            Assert.False(undone == Order.None && ticket.Outcome == OrderOutcome.Refused && ticket.Why != Why.TooManyRestrictions);
            if (ticket.Outcome == OrderOutcome.Done)
            {
                Assert.DoesNotContain(done.Skip(seen), IsUndone);
                int lifted = standing.RemoveAll(other => IsUndone(other) && (ticket.Restriction ?? other.Restriction) == other.Restriction);
                Assert.Equal(undone is Order.CloseTrack or Order.LockOut ? 1 : 0, lifted);
                standing.AddRange(ticket.Order is Order.CloseTrack or Order.LockOut ? [ticket] : []);
                done.Add(ticket);
                ended += undone == Order.None ? 0 : 1;
            }
        }

        void AssertTickHolds()
        {
            Carrying.CarriedState state = run.Controller.Carry();
            Assert.Equal(done.LastOrDefault(each => each.Order is Order.Stop or Order.Resume)?.Order == Order.Stop, run.Commands.Stop);
            Assert.Equal(standing.Where(each => each.Order == Order.CloseTrack).Select(each => each.Detail.Track).Distinct().Order(), state.ClosedTracks.Order());
            Assert.Equal(
                standing.Where(each => each.Order == Order.LockOut).GroupBy(each => each.Detail.Retarder).OrderBy(group => group.Key)
                    .Select(group => (Yard.Retarders[group.Key].Id, group.All(each => each.Detail.NobodyWorksThere))),
                state.Lockouts.Select(each => (each.Retarder, each.NobodyWorksThere)));
        }
    }

    [Fact]
    public void Revision_from_before_a_restart_vouches_for_nothing_even_if_it_was_never_saved()
    {
        Office.HumpOffice office = new(Yard);
        office.RestoreShift(new() { Revision = 100 });
        Array.ForEach([1, 2, 3], _ => office.Revisions.Count(Order.Resume, default));

        Assert.All([100, 103, 104], seen => Assert.Equal(Why.StoppedMeanwhile, office.Revisions.Against(Order.Resume, default, seen)));
    }

    [Fact]
    public void Lifting_says_what_still_stands()
    {
        Run run = Manual();
        Assert.Equal((OrderOutcome.Refused, Why.NotRestricted), Give(run, Order.OpenTrack, new(3)));
        Give(run, Order.LockOut, new(Retarder: Last.Index));
        Assert.Equal((OrderOutcome.Refused, Why.BehindLockout), Give(run, Order.OpenTrack, new(3)));

        Give(run, Order.CloseTrack, new(3), "rail");
        Give(run, Order.CloseTrack, new(3), "rail");
        Give(run, Order.CloseTrack, new(3), "snow");
        Assert.Equal<string>(["", "rail", "snow"], run.Office.Restrictions.Select(each => each.Reason));
        Assert.Equal((OrderOutcome.Refused, Why.WhichRestriction), Give(run, Order.OpenTrack, new(3)));
        Assert.Equal((OrderOutcome.Done, Why.OthersRemain), Give(run, Order.OpenTrack, new(3), lifts: run.Office.Restrictions[2].Id));
        Assert.Equal((OrderOutcome.Done, Why.BehindLockout), Give(run, Order.OpenTrack, new(3)));
    }

    [Fact]
    public void Second_start_is_refused_and_the_next_train_waits_for_its_own()
    {
        Run run = Manual(Yard.List((3, [80])), Yard.List((4, [80])));
        Assert.Equal((OrderOutcome.Done, Why.None), Give(run, Order.Start));
        Assert.Equal((OrderOutcome.Refused, Why.AlreadyStarted), Give(run, Order.Start));
        run.Until(() => run.Cuts.Count == 1);

        Assert.Equal([TrainState.Humped, TrainState.Waiting], run.Office.Trains.Select(each => each.State));
    }

    [Fact]
    public void Resume_is_refused_while_the_next_cut_is_for_a_closed_track()
    {
        Run run = Manual(Yard.List((3, [80])));
        Give(run, Order.CloseTrack, new(3));
        Give(run, Order.Start);
        run.Until(() => run.Commands.Stop && run.Field.PushingSpeedMps == 0);

        OrderTicket resume = new(Order.Resume);
        Assert.Equal((OrderOutcome.Refused, Alarm.TrackClosed), (Settle(run, resume).Outcome, resume.Cause));
        Give(run, Order.Shunt);
        Assert.Equal(Alarm.TrackClosed, Settle(run, new(Order.Resume)).Cause);
        Give(run, Order.OpenTrack, new(3));
        Assert.Equal((OrderOutcome.Done, Why.None), Give(run, Order.Resume));
        run.Until(() => run.Cuts.Count == 1);
    }

    [Fact]
    public void After_a_restart_in_shunting_the_remedy_is_to_shunt_again()
    {
        Run run = Manual();
        run.Controller.Restore(run.Controller.Carry().AfterRestart() with { Mode = Mode.Shunting });
        run.Wait(35);

        Assert.Equal((OrderOutcome.Refused, Why.CountUnknown), Give(run, Order.Resume));
        Give(run, Order.Shunt);
        Assert.Equal((OrderOutcome.Done, Why.None), Give(run, Order.Resume));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Cut_that_rolls_to_a_lockout_is_named_and_braked_and_only_then_is_the_retarder_out(bool nobodyWorksThere)
    {
        Run run = Manual(Yard.List((3, [86])));
        Give(run, Order.Start);
        run.Until(() => run.Commands.YardStatus.Cuts is [{ FrontM: > 250 }]);
        Give(run, Order.LockOut, new(Retarder: Last.Index, NobodyWorksThere: nobodyWorksThere));
        CutOnItsWay[] Coming() => [.. run.Office.Restrictions[0].With(run.Commands.YardStatus, Yard).OnTheWay];

        (CutOnItsWay named, long namedAtMs) = (Assert.Single(Coming()), run.Field.ClockMs);
        run.Until(() => run.Commands.YardStatus.Cuts[0].FrontM > Last.FromM);
        Assert.InRange(named.Seconds.Value, (run.Field.ClockMs - namedAtMs) / 2000, (run.Field.ClockMs - namedAtMs) / 1000);
        run.Until(() => Coming() is []);
        Assert.True(run.Commands.YardStatus.Cuts is [] || run.Commands.YardStatus.Cuts[0].FrontM > Last.ToM + 13);
        run.Until(() => run.Cuts.Count == 1);

        Assert.Equal((1, true, 0, 0), (named.Cut, run.Cuts[0].LastPosition.Braked, run.Score.Couplings.Overspeed, run.Commands.FallbackSteps[Last.Index]));
    }

    [Theory]
    [InlineData(500, OrderOutcome.Refused, Why.GaugeReadsLess, 200)]
    [InlineData(205, OrderOutcome.Done, Why.None, 200)]
    [InlineData(80, OrderOutcome.Done, Why.GaugeReadsMore, 80)]
    public void Shorter_of_a_typed_length_and_the_gauge_stands(double typedM, OrderOutcome outcome, Why why, double standsM)
    {
        (Run run, int route) = (Manual(), Yard.RouteTo(3).Index);
        run.Before = field => field.FreeLengthM[route] = 200;
        run.Wait(5);

        Assert.Equal((outcome, why), Give(run, Order.SetFreeLength, new(3, FreeLengthM: typedM)));
        run.Wait(60);
        Assert.Equal(standsM, run.Commands.YardStatus.FreeLengthM[route], 6.0);
    }

    [Fact]
    public void Cuts_are_split_and_joined_by_order()
    {
        Run run = Manual(Labelled(Yard.List((3, [80, 80, 80, 80])), "A", "A", "B", "B"));

        Assert.Equal(OrderOutcome.Done, Amend(run, list => list.Join(2), joinedCut: 1).Outcome);
        Assert.Equal([4], Lengths(run));
        Amend(run, list => list.Split(1));
        Assert.Equal([(1, SplitReason.ByOrder), (3, SplitReason.None)], run.Office.PlanOf(1).Cuts.Select(cut => (cut.Wagons, cut.Split)));
    }

    /// <summary>An empty wagon limits its cut to a step that cannot stop the loaded ones.</summary>
    [Fact]
    public void Join_that_cannot_be_braked_stably_is_refused_and_changes_nothing()
    {
        Run run = Manual(Yard.List((1, [92, 22, 92, 22, 92, 22, 92, 22, 92, 92])));
        int[] before = [.. Lengths(run)];

        OrderTicket join = Amend(run, list => list.Join(before[0]), joinedCut: 1);

        Assert.Equal((OrderOutcome.Refused, Why.NoStableBraking, 1), (join.Outcome, join.Why, run.Office.ListOf(1).Revision));
        Assert.Equal(before, Lengths(run));
    }

    [Fact]
    public void Amending_one_wagon_merges_no_other_cuts()
    {
        Run run = Manual(Yard.List((9, [80]), (3, [80, 80]), (4, [80])));
        Give(run, Order.Retarget, new(3, Train: 1, Cut: 3));

        Amend(run, list => list.Retarget(0, 1, Yard.RouteTo(10)));

        Assert.Equal([1, 2, 1], Lengths(run));
    }

    [Fact]
    public void Edits_keep_the_couplings_of_a_labelled_cut()
    {
        HumpList list = Labelled(Yard.List((3, [80, 80, 80, 80])), "A", "A", "A", "A").Split(3);
        static int[] Groups(HumpList of) => of.Wagons.IsEmpty ? [] : [of.GroupLength(0), .. Groups(of.Remove(0, of.GroupLength(0)))];

        Assert.Equal([4, 1], Groups(list.Insert(1, Yard.List((3, [50])).Wagons)));
        Assert.Equal([2, 1], Groups(list.Remove(2, 1)));
        Assert.Equal([1, 3], Groups(list.Reverse(0, 4)));
    }

    [Fact]
    public void Train_that_is_moved_up_is_humped_before_the_one_that_it_passed()
    {
        Run run = Manual([.. ((int[])[3, 4, 5]).Select(track => Yard.List((track, [80])) with { Name = $"to {track}" })]);
        OrderTicket move = new(Order.None);

        run.Office.MoveUp(2, move);
        run.Until(() => move.Outcome != OrderOutcome.Queued);

        Assert.Equal<string>(["to 4", "to 3", "to 5"], run.Office.Trains.Where(each => each.State == TrainState.Waiting).Select(each => each.Train.List.Name));
        Give(run, Order.Start);
        run.Until(() => run.Cuts.Count == 1);
        Assert.Equal((OrderOutcome.Done, 4, Ending.Requeued), (move.Outcome, run.Cuts[0].ReachedTrack, run.Office.EndingOf(1)));
    }

    private static HumpList Labelled(HumpList list, params string[] labels) =>
        list with { Wagons = [.. list.Wagons.Zip(labels, (wagon, label) => wagon with { Cut = label })] };

    private static IEnumerable<int> Lengths(Run run) => run.Office.PlanOf(1).Cuts.Select(cut => cut.Wagons);

    private static Run Manual(params HumpList[] lists)
    {
        Run run = new(new RigSettings { Day = Day.Ideal, IsManual = true, Trains = null });
        Array.ForEach(lists, list => run.Office.Queue(list));
        run.Wait(lists is [] ? 0 : 25);
        return run;
    }

    private static OrderTicket Amend(Run run, Func<HumpList, HumpList> edit, int? joinedCut = null)
    {
        (Train train, OrderTicket ticket) = (run.Office.ListOf(1), new(Order.Amend));
        run.Office.Amend(1, train.Revision, edit(train.List.Pinned(run.Office.PlanOf(1).Cuts)), ticket, joinedCut);
        run.Until(() => ticket.Outcome != OrderOutcome.Queued && run.Office.PlanOf(1).Ready);
        return ticket;
    }

    private static (OrderOutcome, Why) Give(Run run, Order order, OrderDetail detail = default, string reason = "", int? lifts = null)
    {
        OrderTicket ticket = Settle(run, new(order, detail, new("Lead", reason, "")) { Restriction = lifts });
        return (ticket.Outcome, ticket.Why);
    }

    private static OrderTicket Settle(Run run, OrderTicket ticket)
    {
        run.Office.Orders.Give(ticket);
        run.Until(() => ticket.Outcome != OrderOutcome.Queued);
        return ticket;
    }
}
