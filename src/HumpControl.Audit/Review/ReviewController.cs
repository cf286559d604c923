using HumpControl.Control;
using HumpControl.Control.Carrying;
using HumpControl.Office;
using HumpControl.Office.Cuts;
using HumpControl.Office.Orders;
using HumpControl.Office.Saved;
using HumpControl.Office.Trains;

namespace HumpControl.Audit.Review;

/// <summary>
/// The controller in shadow over recorded inputs. Unless it is given the recorded commands, it is told of each step by the
/// read-backs, and levers on manual are no different from the rest.
/// </summary>
public sealed class ReviewController : IPolicy
{
    private readonly Yard yard;
    private readonly FirstPass known;
    private readonly Controller controller;
    private readonly HumpOffice office;
    private readonly RetarderReading[] asRecorded;
    private readonly Action<CutReport, PlannedCut?> braked;
    private readonly Dictionary<int, HumpList> recordedLists = [];
    private readonly HashSet<(int Train, int FirstWagon)> reported = [];

    /// <param name="braked">Takes each cut once, with the cut of the same number in the controller's own plan.</param>
    public ReviewController(
        Yard yard, ControlSettings settings, FirstPass known, CarriedState? state, Action<CutReport, PlannedCut?> braked)
    {
        (this.yard, this.known, this.braked, asRecorded) = (yard, known, braked, new RetarderReading[yard.Retarders.Length]);
        office = new HumpOffice(yard);
        controller = new Controller(yard, settings with { IsShadow = true });
        if (state is not null)
        {
            state = state with { Trains = [.. state.Trains.Select(AsUncoupled)] };
            controller.Restore(state);
            office.Restore(null, state);
        }

        office.Published += officeEvent => Report((officeEvent as CutBraked)?.Report);
    }

    public HumpOffice Office => office;

    /// <summary>
    /// The recorded commands, which time each step exactly. They do not count for a retarder on manual, as all are in shadow.
    /// </summary>
    public FieldOutputs? Commanded { get; set; }

    /// <inheritdoc cref="Controller.Carry"/>
    public CarriedState Carry() => controller.Carry();

    public void Tick(FieldInputs field, FieldOutputs commands)
    {
        bool hasListOrOrder = field.Train is not null || field.Order != Order.None;
        known.Tick++;
        TakeListAndOrder(field, commands);
        field.Retarders.CopyTo(asRecorded, 0);
        foreach (ref RetarderReading reading in field.Retarders.AsSpan())
        {
            reading = reading with { Manual = false };
        }

        ReadOnlySpan<int> inferred = known.Steps.At(known.Tick, field.ClockMs);
        Span<int> told = stackalloc int[inferred.Length];
        for (int index = 0; index < told.Length; index++)
        {
            told[index] = Commanded is null || asRecorded[index].Manual
                ? inferred[index]
                : Math.Clamp(Commanded.Steps[index], 0, yard.Retarders[index].Type.TopStep);
        }

        // Whoever humped the train did not wait for our plan, so the clock stands still until it is made.
        for (int scans = hasListOrOrder ? 2 : 1; scans > 0 || commands.IsPlanning; scans--)
        {
            office.Deliver(field, commands);
            controller.Tick(field, commands, told);
            office.File(commands.Events);
            office.Watch(field, commands);
            FollowWithdrawal(commands.Events);
        }

        asRecorded.CopyTo(field.Retarders, 0);
    }

    /// <summary>A cut's wagons with the recorded list's own labels, in place of those that the review gave them.</summary>
    public IEnumerable<ListedWagon> AsListed(CutReport report) => report.Wagons.Select((wagon, index) =>
        recordedLists.GetValueOrDefault(report.Train)?.Wagons.ElementAtOrDefault(report.FirstWagon - 1 + index) is { } recorded
            ? wagon with { Cut = recorded.Cut }
            : wagon);

    /// <summary>Reports the cuts that are still on the hump, as far as they have got.</summary>
    public void Finish()
    {
        foreach (CutReport report in office.Trains.SelectMany(filed => office.Runs.OfTrain(filed.Train.Id)))
        {
            Report(report);
        }
    }

    /// <summary>The wagons that an amendment leaves alone keep their labels, since some may have rolled already.</summary>
    private HumpList Labelled(Train train)
    {
        int same = recordedLists.GetValueOrDefault(train.Id)?.FirstDifference(train.List, ignoringTracks: true) ?? 0;
        ImmutableArray<ListedWagon> before = office.ListOf(train.Id)?.List.Wagons ?? [];
        recordedLists[train.Id] = train.List;
        IEnumerable<ListedWagon> wagons = known.Uncouplings.Labelled(train)
            .Select((wagon, index) => index < Math.Min(same, before.Length) ? wagon with { Cut = before[index].Cut } : wagon);
        return train.List with { Wagons = [.. wagons] };
    }

    private void FollowWithdrawal(ReadOnlySpan<ControlEvent> events)
    {
        foreach (ControlEvent happened in events)
        {
            if (happened is { Kind: EventKind.OrderDone, Order: Order.Withdraw })
            {
                known.Uncouplings.Withdraw(
                    known.Tick, office.Trains.Where(filed => filed.State == TrainState.Waiting).Select(filed => filed.Train));
            }
        }
    }

    private void Report(CutReport? report)
    {
        if (report is not null && reported.Add((report.Train, report.FirstWagon)))
        {
            braked(report, office.PlanOf(report.Train)?.Cuts.ElementAtOrDefault(report.Cut - 1));
        }
    }

    /// <summary>
    /// A train that was planned before the recording began, with its cuts as they really rolled if all of them are known.
    /// </summary>
    private CarriedTrain AsUncoupled(CarriedTrain carried)
    {
        if (carried.List.In(yard) is not { } train || carried.Cuts is [{ FirstWagon: > 1 }, ..])
        {
            return carried;
        }

        known.Uncouplings.Expect(train, known.Tick);
        carried = carried with { List = CarriedList.Of(train with { List = Labelled(train) }) };
        List<CarriedCut> cuts = [];
        for (int first = 0; first < train.List.Wagons.Length; first += cuts[^1].Wagons)
        {
            if (known.Uncouplings.CutLength(train, first) is not { } wagons || wagons > 2 * yard.MaxCutWagons)
            {
                return carried;
            }

            int track =
                carried.Cuts.FirstOrDefault(cut => cut.FirstWagon == first + 1)?.Track ?? train.List.Wagons[first].Route.Track;
            cuts.Add(new CarriedCut(cuts.Count + 1, track, first + 1, wagons, SplitReason.None));
        }

        return carried with { Cuts = [.. cuts], PlannedWagons = train.List.Wagons.Length, PlannedCuts = 0 };
    }

    private void TakeListAndOrder(FieldInputs field, FieldOutputs commands)
    {
        if (field is { Order: Order.Amend, Train: { } amended })
        {
            office.Amend(
                amended.Id, office.ListOf(amended.Id)?.Revision ?? 0, Labelled(amended),
                new OrderTicket(Order.Amend));
            return;
        }

        if (field.Train is { } train)
        {
            known.Uncouplings.Expect(train, known.Tick);

            // So that the train keeps its recorded number.
            office.Restore(new OfficeState(train.Id - 1, [], []), null);
            office.Queue(Labelled(train));
        }

        // A stop of our own was seen by no operator, so no resume was recorded to end its doubts.
        if (field.Order == Order.Start && commands.Mode == Mode.Stopped)
        {
            office.Give(Order.Resume);
        }

        if (field.Order != Order.None)
        {
            office.Give(field.Order, field.OrderDetail);
        }
    }
}
