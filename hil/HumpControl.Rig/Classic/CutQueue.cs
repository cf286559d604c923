namespace HumpControl.Rig.Classic;

/// <summary>Divides a list into cuts, hands them to the tracker at the start, and obeys the orders to stop and resume.</summary>
/// <param name="newCut">From the train's id, the cut's number and its wagons.</param>
internal sealed class CutQueue<TCut>(Yard yard, Func<int, int, ImmutableArray<ListedWagon>, TCut> newCut)
    where TCut : ClassicCut
{
    private List<TCut> planned = [];
    private TCut? lastChecked;
    private int started;

    public bool IsEmpty => planned.Count == 0;

    public void TakeListAndOrder(
        FieldInputs field, FieldOutputs commands, CountingTracker<TCut> tracker, Func<Retarder, int> fallbackStep)
    {
        if (field.Train is { } train)
        {
            Plan(train, commands, fallbackStep);
        }

        switch (field.Order)
        {
            case Order.Start:
                // The office keeps only so many trains that are not yet humped.
                if (started > 0)
                {
                    commands.Report(new ControlEvent(EventKind.TrainHumped, started, 0));
                }

                started = planned is [var first, ..] ? first.Train : 0;
                tracker.Rolling.Clear();
                tracker.Coming.Clear();
                planned.ForEach(tracker.Coming.Enqueue);
                planned = [];
                break;
            case Order.Stop:
                commands.Stop = true;
                break;
            case Order.Resume:
                commands.Stop = false;
                tracker.ForgetStalled();
                break;
        }
    }

    /// <summary>Gives each cut once, as the one before it reaches the first counter: the last moment to stop for it.</summary>
    public TCut? NextToCheck(CountingTracker<TCut> tracker) =>
        tracker.Rolling.Count > 0 && tracker.Coming.TryPeek(out TCut? next) && next != lastChecked ? lastChecked = next : null;

    private void Plan(Train train, FieldOutputs commands, Func<Retarder, int> fallbackStep)
    {
        for (int first = 0, wagons; first < train.List.Wagons.Length; first += wagons)
        {
            int group = train.List.GroupLength(first);
            wagons = Math.Min(group, yard.MaxCutWagons);
            TCut cut = newCut(train.Id, planned.Count + 1, train.List.Wagons.Slice(first, wagons));
            planned.Add(cut);
            commands.Report(new ControlEvent(EventKind.CutPlanned, train.Id, cut.Number)
            {
                Wagon = first + 1,
                Wagons = wagons,
                Track = cut.Route.Track,
                Split = wagons < group ? SplitReason.TooLong : SplitReason.None,
            });
        }

        commands.Report(new ControlEvent(EventKind.PlanReady, train.Id, 0));
        foreach (Retarder retarder in yard.Retarders)
        {
            commands.FallbackSteps[retarder.Index] = fallbackStep(retarder);
        }
    }
}
