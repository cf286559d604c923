using HumpControl.Control.Tick;

namespace HumpControl.Control.Guarding;

/// <summary>
/// Every command leaves through here. The guard knows only the field inputs and the lists, and shares nothing with
/// the tracker or the planners. It holds each step to the static wheel-on-shoe limit of the axles that are in the
/// retarder or could enter it before a release took effect. That catches gross errors; stability rests on the ceiling.
/// </summary>
internal sealed class Guard
{
    /// <summary>A slow release, as a share of the nominal lag.</summary>
    private const double SlowRelease = 1.15;

    private readonly Yard yard;
    private readonly AxleQueue axles;
    private readonly ListCursor lists = new();
    private readonly AxleTally tally;

    public Guard(Yard yard, ControlSettings settings)
    {
        (this.yard, axles) = (yard, new AxleQueue(yard));
        tally = new AxleTally(yard, settings, axles, lists);
    }

    /// <summary>For now it takes every axle for an empty wagon's.</summary>
    public bool AssumesEmpty => !(tally.IsSound && tally.KnowsLoads);

    /// <inheritdoc cref="AxleTally.IsAtRest"/>
    public bool IsAtRest => tally.IsAtRest;

    /// <inheritdoc cref="ListCursor.Relist"/>
    public void Relist(ReadOnlySpan<Train> unhumped, int? wagonsGone) => lists.Relist(unhumped, wagonsGone);

    /// <summary>
    /// Takes a changed list. If it changes an axle that has been counted, no list is trusted for the rest of that train.
    /// </summary>
    public void Amend(Train amended) => lists.Amend(amended);

    /// <inheritdoc cref="ListCursor.Remove"/>
    public void Remove(Train waiting) => lists.Remove(waiting);

    /// <inheritdoc cref="ListCursor.Correct"/>
    public void Correct(int train, int wagon, int? axles = null, Route? route = null) =>
        lists.Correct(train, wagon, axles, route);

    public void Limit(FieldInputs field, FieldOutputs commands)
    {
        tally.Update(field);
        if (!tally.IsFresh)
        {
            // The cut that a switch was asked for may have gone by unseen.
            commands.AskForNoRoute();
        }

        double onHumpN = axles.LightestN() ?? yard.EmptyWheelLoadN;
        double unknownN = Math.Min(onHumpN, yard.EmptyWheelLoadN);
        double toComeN = tally.IsSound && !tally.ExpectsAxles ? onHumpN : unknownN;
        foreach (Retarder retarder in yard.Retarders)
        {
            ref int step = ref commands.Steps[retarder.Index];
            ref int fallbackStep = ref commands.FallbackSteps[retarder.Index];

            // The one belief that it takes from the controller, and that can only lower a step.
            RetarderCondition learnt = commands.YardStatus.Retarders[retarder.Index];
            fallbackStep = Math.Clamp(fallbackStep, 0, yard.FallbackStep(retarder.Type, learnt.AsFeltN(toComeN)));
            if (step != 0)
            {
                // With no axle known to be near, a step can only be meant for one that the guard has misplaced.
                double fromM = ReachFromM(retarder, field.AgeMs + 2.0 * field.CommandTripMs);
                bool isCounted = tally.IsSound && fromM > yard.Routes[0].Counters[0].AtM;
                double lightestN = isCounted ? axles.LightestBetweenN(fromM, retarder, field.ClockMs) ?? onHumpN : unknownN;
                step = Math.Clamp(step, 0, retarder.Type.StaticStep(learnt.AsFeltN(lightestN), yard.Limits.WheelOnShoe));
            }
        }
    }

    /// <summary>
    /// From where an axle can still meet this scan's step, if that is the last before the PLC's watchdog takes over.
    /// </summary>
    /// <param name="onWireMs">The readings' age, and the trips of the step and of the heartbeat after it.</param>
    private static double ReachFromM(Retarder retarder, double onWireMs) =>
        retarder.FromM
        - retarder.Type.MaxEntrySpeedMps * (SlowRelease * retarder.Type.ReleaseS + (IPolicy.WatchdogMs + onWireMs) / 1000);
}
