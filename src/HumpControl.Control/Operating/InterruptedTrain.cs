using HumpControl.Control.Carrying;
using HumpControl.Control.Cuts;
using HumpControl.Control.Guarding;
using HumpControl.Control.Planning;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Operating;

/// <summary>
/// A train whose humping a restart broke off. It is held until the operator resumes, and the first counter then says which
/// cuts went over while nobody looked. Unless that is a whole number of cuts, the train must be drawn back or withdrawn.
/// </summary>
internal sealed class InterruptedTrain(
    Yard yard, Traffic traffic, Crest crest, Tracker tracker, Bowl bowl, TrainPlanner trains, Guard guard)
{
    private int? crestCount;

    /// <summary>Whatever crosses the counter from then on may be a locomotive, so it must not be taken for a cut.</summary>
    private int? goneBeforeShunting;

    private int? HeldCount => goneBeforeShunting > 0 ? null : crestCount;

    public CarriedHumping? Carry() =>
        crest.HasTrain ? new CarriedHumping(crest.LastTrain, crest.IsHeld ? HeldCount : tracker.CrestCount) : null;

    public void Begin(CarriedHumping humping, bool isShunting)
    {
        (crestCount, goneBeforeShunting) = (humping.CrestCount, isShunting ? 0 : null);
        crest.Hold(humping.Train);
    }

    public void BeginShunting(FieldInputs field)
    {
        if (crest.IsHeld && crestCount is { } before)
        {
            goneBeforeShunting ??= CountedSince(before, field).Cuts;
        }
    }

    public bool IsInTheWay(FieldInputs field) => crest.IsHeld && CutsGone(field) is null;

    /// <summary>As the operator resumes, or withdraws the train.</summary>
    public void End(FieldInputs field, FieldOutputs commands)
    {
        if (!crest.IsHeld)
        {
            return;
        }

        for (int gone = CutsGone(field) ?? 0; gone > 0; gone--)
        {
            bowl.Forget(traffic.Waiting[0].Route);
            traffic.DropWaiting(0);
        }

        crest.EndHold(commands);
        guard.Relist(trains.Unhumped(), crest.HasTrain ? traffic.NextWaiting?.FirstWagon : null);
    }

    private int? CutsGone(FieldInputs field) =>
        crestCount is { } before && trains.IsPlanned(crest.LastTrain) && CountedSince(before, field) is (var cuts, SpareAxles: 0)
        && cuts == (goneBeforeShunting ?? cuts)
            ? cuts
            : null;

    private (int Cuts, int SpareAxles) CountedSince(int before, FieldInputs field)
    {
        // Counts start anywhere after a restart, but agree with the old ones in the register's 16 bits.
        int axles = (short)(field.Counters[yard.Routes[0].Counters[0].Index].Count - before), gone = 0;
        foreach (Cut cut in traffic.Waiting)
        {
            if (axles < cut.Consist.Axles || cut.Train != crest.LastTrain || cut.Handling == Handling.NoHump)
            {
                break;
            }

            (axles, gone) = (axles - cut.Consist.Axles, gone + 1);
        }

        return (gone, axles);
    }
}
