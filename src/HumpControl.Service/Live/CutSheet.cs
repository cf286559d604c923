using HumpControl.Office;
using HumpControl.Office.Trains;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Live;

/// <param name="Numbers">Its wagons from the front. It is uncoupled behind the last.</param>
/// <param name="Handling">The strictest among its wagons.</param>
/// <param name="HasLeft">It has rolled clear of the train.</param>
/// <param name="RealTrack">Null until it has left.</param>
/// <param name="IsChanged">Its wagons or its track are not as first planned, or as the train was started.</param>
/// <param name="Outcome">Null until its braking is over; the worst of its parts, if it came apart.</param>
internal sealed record SheetCut(
    int Cut, int Track, int FirstWagon, ImmutableArray<string> Numbers, double GrossT, Handling Handling, SplitReason Split,
    double? ExpectedOverspeedMps, bool HasLeft, int? RealTrack, CutOutcome? Outcome, Hold Hold, double? HeldForMps, bool LetGo,
    bool IsChanged);

/// <summary>A train's plan with its wagons' numbers, as the uncoupler needs it.</summary>
/// <param name="Cuts">None until it is first ready. While an amendment is planned, those that are known so far.</param>
internal sealed record CutSheet(
    int Train, string Name, int Revision, TrainState State, bool Ready, ImmutableArray<SheetCut> Cuts, Ending? Ending)
{
    /// <summary>The train being humped, or else the next, or else the last; null if there has been none.</summary>
    public static CutSheet? AtCrest(HumpOffice office, ScanSnapshot? scan)
    {
        ImmutableArray<(Train Train, TrainState State, int)> trains = office.Trains;
        IEnumerable<int> inHand = trains.Where(each => each.State != TrainState.Humped).Select(each => each.Train.Id);
        return trains.IsEmpty ? null : Of(office, inHand.FirstOrDefault(trains[^1].Train.Id), scan);
    }

    /// <summary>Null for a train that is unknown or forgotten.</summary>
    public static CutSheet? Of(HumpOffice office, int id, ScanSnapshot? scan)
    {
        (Train? train, TrainState state, int overCrest) = office.Trains.FirstOrDefault(each => each.Train.Id == id);
        if (train is null || office.PlanOf(id) is not { } plan)
        {
            return null;
        }

        // A long cut is still to be uncoupled well after its front has passed the crest.
        CutStatus[] moving = scan?.Status.Cuts.ToArray() ?? [];
        int[] pushed = [.. moving.Where(seen => (seen.Train, seen.Stage) == (id, CutStage.Pushed)).Select(seen => seen.Cut)];
        return new CutSheet(
            id, plan.Name, train.Revision, state, plan.Ready,
            [.. office.PlannedSoFar(id).Select(each => Line(each.Cut, each.IsChanged))],
            office.EndingOf(id));

        SheetCut Line(PlannedCut cut, bool isChanged)
        {
            bool hasLeft = cut.FirstWagon <= overCrest && !pushed.Contains(cut.Cut);
            ImmutableArray<ListedWagon> wagons = train.List.Wagons.Slice(cut.FirstWagon - 1, cut.Wagons);
            return new SheetCut(
                cut.Cut, cut.Track, cut.FirstWagon, [.. wagons.Select(listed => listed.Number)],
                wagons.Sum(listed => listed.Wagon.MassKg) / 1000, wagons.Max(listed => listed.Handling), cut.Split,
                cut.ExpectedOverspeedMps, hasLeft, hasLeft ? office.CutOf(id, cut.Cut)?.Track : null,
                Enumerable.Range(cut.FirstWagon, cut.Wagons).Select(wagon => office.OutcomeOf(id, wagon)).OfType<CutOutcome>()
                    .MaxBy(outcome => (outcome.TooFast == true, outcome.TooFast is null, outcome.BrakedBy)),
                cut.Hold, cut.HeldForMps, cut.LetGo, isChanged);
        }
    }
}
