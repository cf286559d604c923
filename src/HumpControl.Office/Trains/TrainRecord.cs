using HumpControl.Control.Carrying;
using HumpControl.Office.Saved;
using HumpControl.Office.Tracks;

namespace HumpControl.Office.Trains;

public enum TrainState
{
    Waiting,
    Humping,
    Humped,
}

/// <summary>How a train that was not humped to its end left the queue.</summary>
public enum Ending
{
    Withdrawn,
    Removed,

    /// <summary>Another was moved up past it, so its list waits under a new id.</summary>
    Requeued,
}

/// <summary>One train's events, folded into its plan and its cuts.</summary>
internal sealed class TrainRecord(Train train)
{
    private readonly List<PlannedCut> planned = [];
    private readonly List<CutRecord> cuts = [];

    /// <summary>By wagon, from 1.</summary>
    private readonly Dictionary<int, WagonGeometry> measured = [];

    private bool ready;

    /// <summary>Each cut's wagons and track, as first planned or as the train was started.</summary>
    private HashSet<string>? known;

    /// <summary>With every amendment and retargeting that has been taken.</summary>
    public Train Train { get; set; } = train;

    public HumpList List => Train.List;

    public TrainState State { get; set; }

    public Ending? Ending { get; set; }

    /// <summary>While an amendment is planned, these are the cuts that stand, and those that are planned again so far.</summary>
    public ImmutableArray<PlannedCut> PlannedSoFar => known is null && !ready ? [] : [.. planned];

    /// <summary>The wagons, from the front, that are over the crest.</summary>
    public int UncoupledWagons { get; set; }

    public TrainPlan Plan => new(Train.Id, List.Name, ready, ready ? [.. planned] : []);

    public IReadOnlyList<CutRecord> Cuts => cuts;

    /// <summary>By wagon, from 1, since the cuts that rolled need not be the planned ones.</summary>
    public Dictionary<int, CutOutcome> Outcomes { get; } = [];

    /// <summary>By wagon, from 1, for those that have left the train.</summary>
    public Dictionary<int, Destination> Destinations { get; } = [];

    /// <summary>
    /// The controller's word stands for the cuts still on the train, and the office's own for those that have gone.
    /// </summary>
    public static TrainRecord Restored(Train train, CarriedTrain carried, FiledTrain? filed, Yard yard)
    {
        int firstWagon = carried.Cuts.IsEmpty ? carried.PlannedWagons + 1 : carried.Cuts[0].FirstWagon;
        var kept = new TrainRecord(train)
        {
            UncoupledWagons = firstWagon - 1,
            ready = carried.PlannedWagons == train.List.Wagons.Length,
        };
        foreach (CarriedCut cut in (filed?.Cuts ?? []).Where(cut => cut.FirstWagon + cut.Wagons <= firstWagon)
            .Concat(carried.Cuts))
        {
            kept.Add(new PlannedCut(cut.Cut, cut.Track, cut.FirstWagon, cut.Wagons, cut.Split));
            kept.Send(kept.planned[^1], yard);
        }

        kept.Train = kept.Train with { Revision = Math.Max(train.Revision, filed?.List.Revision ?? 0) };
        kept.known = kept.ready ? [.. kept.planned.Select(kept.Outline)] : null;
        return kept;
    }

    /// <summary>The cuts' reports end with the process, but the track lists outlast it, and show where the wagons went.</summary>
    public void RestoreDestinations(TrackLists tracks)
    {
        foreach (PlannedCut cut in Plan.Cuts)
        {
            foreach (int place in Enumerable.Range(cut.FirstWagon, cut.Wagons).TakeWhile(place => place <= UncoupledWagons))
            {
                if (WagonAt(place) is { Listed.Handling: not Handling.NoHump } wagon && tracks.TrackOf(wagon) is { } track)
                {
                    Destinations.TryAdd(place, new Destination(cut.Cut, wagon.Listed.Route.Track, track));
                }
            }
        }
    }

    public FiledTrain Carry() =>
        new(CarriedList.Of(
            Train), [.. planned.Select(cut => new CarriedCut(cut.Cut, cut.Track, cut.FirstWagon, cut.Wagons, cut.Split))]);

    public CutRecord? CutOf(int cut) => cuts.ElementAtOrDefault(IndexOf(cut));

    /// <param name="place">From 1, in the train.</param>
    public BowlWagon WagonAt(int place) => new(Train.Id, List.Wagons[place - 1])
    {
        Measured = measured.TryGetValue(place, out WagonGeometry geometry) ? geometry : null,
    };

    public PlannedCut? PlannedCutOf(int cut) => planned.ElementAtOrDefault(IndexOf(cut));

    /// <summary>It is not as the uncoupler may have it on paper, or in mind.</summary>
    public bool IsChanged(PlannedCut cut) => known?.Contains(Outline(cut)) == false;

    /// <summary>Puts a retargeted cut's track into the list, as a new revision.</summary>
    public void Retarget(int cut, Yard yard)
    {
        if (PlannedCutOf(cut) is { } retargeted)
        {
            Send(retargeted, yard);
            Train = Train with { List = List.Pinned(planned), Revision = Train.Revision + 1 };
        }
    }

    public void Add(in ControlEvent happened)
    {
        int index = IndexOf(happened.Cut), number = happened.Cut;
        if (happened.Kind == EventKind.WagonMeasured)
        {
            measured[happened.Wagon] = happened.Geometry;
        }

        switch (happened)
        {
            case { Kind: EventKind.PlanReady }:
                (ready, known) = (true, known ?? [.. planned.Select(Outline)]);
                break;
            case { Kind: EventKind.PlanWithdrawn }:
                ready = false;
                ForgetMeasured(planned.Find(cut => cut.Cut >= number)?.FirstWagon);
                planned.RemoveAll(cut => cut.Cut >= number);
                cuts.RemoveAll(cut => cut.Cut >= number);
                break;
            case { Kind: EventKind.TrainStarted or EventKind.TrainHumped }:
                State = happened.Kind == EventKind.TrainStarted ? TrainState.Humping : TrainState.Humped;
                known = State == TrainState.Humping ? [.. planned.Select(Outline)] : known;
                break;
            case { Kind: EventKind.CutPlanned }:
                Add(new PlannedCut(happened.Cut, happened.Track, happened.Wagon, happened.Wagons, happened.Split));
                break;
            case { } when index < 0:
                // It is about the whole train, or about wagons that came apart in a way the plan has no cut for.
                break;
            case { Kind: EventKind.Alarm, Alarm: Alarm.NoSafeCoupling }:
                planned[index] = planned[index] with { ExpectedOverspeedMps = happened.Value };
                break;
            case { Kind: EventKind.Foreseen }:
                double? forMps = happened.Hold is Hold.HardCoupling or Hold.RunOut ? happened.Value : null;
                planned[index] = planned[index] with { Hold = happened.Hold, HeldForMps = forMps, LetGo = false };
                break;
            case { Kind: EventKind.LetGo }:
                planned[index] = planned[index] with { LetGo = true };
                break;
            case { Kind: EventKind.Retargeted }:
                (planned[index], cuts[index]) =
                    (planned[index] with { Track = happened.Track }, cuts[index] with { Track = happened.Track });
                break;
            default:
                cuts[index] = Amended(cuts[index], happened);
                break;
        }
    }

    private string Outline(PlannedCut cut) =>
        $"{cut.Track} {string.Join(' ', List.Wagons.Skip(cut.FirstWagon - 1).Take(cut.Wagons).Select(listed => listed.Number))}";

    private int IndexOf(int cut) => planned.FindIndex(each => each.Cut == cut);

    /// <summary>An amendment may put other wagons in these places.</summary>
    private void ForgetMeasured(int? fromWagon) =>
        measured.Keys.Where(place => place >= fromWagon).ToList().ForEach(place => measured.Remove(place));

    private void Add(PlannedCut cut)
    {
        planned.Add(cut);
        cuts.Add(new CutRecord(Train.Id, cut.Cut, cut.Track, []));
    }

    private void Send(PlannedCut cut, Yard yard)
    {
        ImmutableArray<ListedWagon> wagons =
        [
            .. List.Wagons.Select((listed, index) => index + 1 >= cut.FirstWagon && index + 1 < cut.FirstWagon + cut.Wagons
                ? listed with { Route = yard.RouteTo(cut.Track) ?? listed.Route }
                : listed),
        ];
        Train = Train with { List = List with { Wagons = wagons } };
    }

    private static CutRecord Amended(CutRecord cut, in ControlEvent happened) => happened.Kind switch
    {
        EventKind.Ceiling or EventKind.CeilingSpan or EventKind.Target => WithPosition(cut, happened),
        EventKind.Estimate when happened.Wagon == 0 =>
            cut with { Estimates = cut.Estimates.SetItem(happened.Quantity, new Estimate(happened.Value, happened.Sd)) },
        EventKind.Alarm when happened.Alarm == Alarm.MassMismatch =>
            cut with { WeighedKg = cut.WeighedKg.SetItem(happened.Wagon, happened.Value) },
        EventKind.WagonMeasured => WithWagon(cut, happened),
        EventKind.Alarm when happened.Alarm is Alarm.Misroute or Alarm.ProtectiveDiversion =>
            cut with { Track = happened.Track },
        _ => cut,
    };

    private static CutRecord WithWagon(CutRecord cut, ControlEvent happened)
    {
        WagonGeometry geometry = happened.Geometry;
        var wagon = new MeasuredWagon(happened.Wagon, geometry.Axles, geometry.LengthM, new(geometry.BaseM, happened.Sd));
        return cut with
        {
            Measured = [.. cut.Measured.Where(other => other.Wagon != wagon.Wagon).Append(wagon).OrderBy(each => each.Wagon)],
        };
    }

    private static CutRecord WithPosition(CutRecord cut, ControlEvent happened)
    {
        PositionRecord position = cut.Positions.FirstOrDefault(known => known.Position == happened.Position)
            ?? new PositionRecord(happened.Position, null, null, [], null);
        position = happened.Kind switch
        {
            EventKind.Ceiling => position with
            {
                Step = happened.Step,
                LimitedBy = happened.Wagon == 0 ? null : new StabilityLimit(happened.Wagon, happened.Mode),
                Spans = [],
            },
            EventKind.CeilingSpan => position with
            {
                Spans = position.Spans.Add(new CeilingSpan(happened.Wagon, happened.Wagon + happened.Wagons - 1, happened.Step)),
            },
            _ => position with { TargetMps = happened.Value },
        };
        return cut with
        {
            Positions = [.. cut.Positions.Where(other => other.Position != position.Position).Append(position)
                .OrderBy(each => each.Position)],
        };
    }
}
