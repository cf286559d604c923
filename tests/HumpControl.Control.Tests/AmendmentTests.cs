using HumpControl.Control.Tick;
using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;
using HumpControl.Rig;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Control.Tests;

/// <summary>A person loads, amends and starts a train, and the rig makes it up as the list says.</summary>
public class AmendmentTests
{
    private static readonly Yard Yard = Yards.Reference;

    /// <summary>Twelve wagons, each for a track of its own.</summary>
    private static readonly HumpList Listed = new(
        "test", [.. HumpListFile.Sample(Yard).Wagons.Take(12).Select((wagon, index) => wagon with { Route = Yard.RouteTo(1 + index * 11 % 32) })]);

    private readonly Simulation simulation = new(
        Yard, new RigSettings { Seed = 5301, IsManual = true, Errors = YardErrors.Stock }, new Controller(Yard, new ControlSettings()));

    private readonly List<CutResult> cuts = [];
    private readonly List<Alarm> alarms = [];

    public AmendmentTests()
    {
        simulation.Ticked += Office.Watch;
        simulation.Rig.CutEnded += cuts.Add;
        simulation.AlarmRaised += alarm => alarms.Add(alarm.Alarm);
        Office.Queue(Listed);
        ScanUntil(() => Office.PlanOf(1).Ready);
    }

    private HumpOffice Office => simulation.Office;

    private int Uncoupled => Office.Trains[0].UncoupledWagons;

    [Fact]
    public void Waiting_train_is_humped_as_amended()
    {
        HumpList reversed = Listed with { Wagons = [.. Listed.Wagons.Reverse()] };

        Assert.Equal(OrderOutcome.Done, Amend(reversed));
        Office.Give(Order.Start);

        AssertHumpedAs(reversed);
    }

    [Fact]
    public void Wagons_far_from_the_crest_are_changed_while_the_train_moves()
    {
        Start(untilUncoupled: 1);
        HumpList changed = Listed with { Wagons = [.. Listed.Wagons[..10], Listed.Wagons[11] with { Route = Yard.RouteTo(30) }] };

        Assert.Equal(OrderOutcome.Done, Amend(changed));

        AssertHumpedAs(changed);
    }

    [Fact]
    public void Wagons_near_the_crest_are_changed_only_once_the_train_is_stopped()
    {
        Start(untilUncoupled: 2);
        Assert.Equal(OrderOutcome.Refused, Amend(Listed with { Wagons = Listed.Wagons.RemoveAt(4) }));
        Stop();
        HumpList changed = Listed with { Wagons = [.. Listed.Wagons[..Uncoupled], .. Listed.Wagons[Uncoupled..].Reverse()] };

        Assert.Equal(OrderOutcome.Done, Amend(changed));
        Office.Give(Order.Resume);

        AssertHumpedAs(changed);
    }

    [Fact]
    public void Train_ends_if_all_that_is_left_of_it_is_removed()
    {
        Start(untilUncoupled: 2);
        Stop();
        HumpList changed = Listed with { Wagons = Listed.Wagons[..Uncoupled] };

        Assert.Equal(OrderOutcome.Done, Amend(changed));

        Assert.Equal(TrainState.Humped, Office.Trains[0].State);
        AssertHumpedAs(changed);
    }

    [Fact]
    public void Wagons_are_added_at_the_rear_and_a_retargeted_cut_keeps_its_track()
    {
        Office.Give(Order.Retarget, new OrderDetail(Track: 31, Train: 1, Cut: 3));
        ScanUntil(() => Office.ListOf(1).Revision == 2);
        HumpList shown = Office.ListOf(1).List;
        HumpList changed = shown with { Wagons = [.. shown.Wagons.RemoveAt(1), Listed.Wagons[0] with { Number = "added", Route = Yard.RouteTo(20) }] };

        Assert.Equal(AmendmentRefusal.StaleRevision, Office.Amend(1, 1, changed, new OrderTicket(Order.Amend)));
        Assert.Equal(OrderOutcome.Done, Amend(changed));
        Office.Give(Order.Start);

        Assert.Equal(31, changed.Wagons[1].Route.Track);
        AssertHumpedAs(changed);
    }

    [Fact]
    public void Loaded_wagons_behind_a_retargeted_cut_still_get_more_than_an_empty_wagons_step()
    {
        Office.Give(Order.Retarget, new OrderDetail(Track: 31, Train: 1, Cut: 1));
        ScanUntil(() => Office.ListOf(1).Revision == 2);
        Office.Give(Order.Start);

        AssertHumpedAs(Office.ListOf(1).List);

        Assert.Contains(
            cuts.Where(cut => cut.Planned.Cut > 2).SelectMany(cut => cut.Positions).SelectMany(position => position.Retarders),
            passage => passage.Steps.Max() > Yard.Retarders.Single(retarder => retarder.Id == passage.Id).Type
                .StaticStep(Yard.EmptyWheelLoadN, Yard.Limits.WheelOnShoe));
    }

    [Fact]
    public void Uncoupled_wagons_cannot_be_changed()
    {
        Start(untilUncoupled: 2);

        Assert.Equal(
            AmendmentRefusal.Uncoupled, Office.Amend(1, 1, Listed with { Wagons = Listed.Wagons.RemoveAt(1) }, new OrderTicket(Order.Amend)));
        Assert.Equal(AmendmentRefusal.UnknownTrain, Office.Amend(2, 1, Listed, new OrderTicket(Order.Amend)));
    }

    private void Start(int untilUncoupled)
    {
        Office.Give(Order.Start);
        ScanUntil(() => Uncoupled == untilUncoupled);
    }

    private void Stop()
    {
        Office.Give(Order.Stop);
        long stoppedMs = simulation.Rig.ClockMs;
        ScanUntil(() => simulation.Rig.ClockMs > stoppedMs + 20_000);
    }

    private OrderOutcome Amend(HumpList list)
    {
        var ticket = new OrderTicket(Order.Amend);
        Assert.Equal(AmendmentRefusal.None, Office.Amend(1, Office.ListOf(1).Revision, list, ticket));
        ScanUntil(() => ticket.Outcome != OrderOutcome.Queued);
        return ticket.Outcome;
    }

    private void AssertHumpedAs(HumpList list)
    {
        ScanUntil(() => simulation.Rig.IsFinished);
        Assert.Equal(list.Wagons.Select(wagon => wagon.Route.Track), cuts.OrderBy(cut => cut.Planned.Cut).Select(cut => cut.ReachedTrack));
        Assert.Equal(list.Wagons.Select(wagon => wagon.Number), Office.Runs.OfTrain(1).SelectMany(cut => cut.Wagons).Select(wagon => wagon.Number));
        Assert.Equal(0, simulation.Rig.Score.Stability.Violations);
        Assert.All(alarms, alarm => Assert.Contains(alarm, (Alarm[])[Alarm.MassMismatch, Alarm.NoSafeCoupling]));
        Assert.All(cuts.Where(cut => cut.LastPosition.Braked), cut => Assert.Equal(cut.LastPosition.TargetMps.Value, cut.LastPosition.ExitMps.Value, 0.15));
    }

    private void ScanUntil(Func<bool> isDone)
    {
        while (!isDone())
        {
            Assert.True(simulation.Rig.ClockMs < 900_000, $"Still waiting, after the alarms {string.Join(", ", alarms)}.");
            simulation.Scan();
        }
    }
}
