using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Ceilings;

/// <summary>
/// Finds a cut's ceilings, a position at a time from the top, on a budget that it can resume. For each position it
/// first comes down to the highest step that is safe for the whole cut, and then tries higher steps for the wagons
/// that can take them.
/// </summary>
/// <param name="calibration">Null takes the retarders to be as the yard file says.</param>
internal sealed class CeilingSearch(Yard yard, Calibration? calibration, int mostPositions, int mostWagons)
{
    /// <summary>Scans of one wagon in eight lanes: about half a millisecond on a current processor.</summary>
    private const int BudgetPerTick = 3000;

    private readonly CeilingTrial trial = new(yard, calibration, mostWagons);
    private readonly WorstCase worstCase = new(yard, calibration, mostWagons);
    private readonly Ceiling[] found = [.. Enumerable.Range(0, mostPositions).Select(_ => new Ceiling(mostWagons))];
    private readonly int[] ownSteps = new int[mostWagons];
    private Route route = yard.Routes[0];
    private Consist? consist;
    private WorstConditions conditions;

    /// <summary>The step being tried for the strongest wagons, once the whole cut's step is known; 0 before.</summary>
    private int raisedStep;

    /// <summary>The place, in the route's positions, that is being searched.</summary>
    public int Position { get; private set; }

    public WorstConditions WorstConditions => conditions;

    /// <summary>The blows in this cut could unseat a wagon with no braking at all.</summary>
    public bool IsUnsafeUnbraked { get; private set; }

    private Consist Consist => consist ?? throw new InvalidOperationException("No search has begun.");

    public ReadOnlySpan<Ceiling> Found => found.AsSpan(0, route.Positions.Length);

    /// <param name="passed">The ceilings of the positions that the cut has left behind.</param>
    public void Begin(Route onRoute, Consist ofConsist, in WorstConditions around, ReadOnlySpan<Ceiling> passed = default)
    {
        (route, consist, conditions, IsUnsafeUnbraked) = (onRoute, ofConsist, around, false);
        for (Position = 0; Position < passed.Length; Position++)
        {
            found[Position].CopyFrom(passed[Position]);
        }

        BeginPosition();
    }

    /// <summary>Works on one position for one tick's budget. Returns whether all are done.</summary>
    public bool Continue()
    {
        for (int budget = BudgetPerTick; budget > 0;)
        {
            // Blows only ever grow, so a trial that has already failed need not be finished.
            bool isOver = trial.Continue(ref budget);
            worstCase.Assume(trial, Consist.Count);
            if ((isOver || (trial.IsWatching && Weakest(simulated: true) is not null))
                && (raisedStep == 0 ? SettleWholeCut() : SettleRaised()))
            {
                if (++Position == route.Positions.Length)
                {
                    return true;
                }

                BeginPosition();
                break;
            }
        }

        return false;
    }

    private int TopStep()
    {
        int top = 0;
        foreach (Retarder retarder in route.Positions[Position].Retarders)
        {
            top = Math.Max(top, retarder.Type.TopStep);
        }

        return top;
    }

    /// <summary>Skips the steps that fail without any blow, since no trial could save them.</summary>
    private void BeginPosition()
    {
        Ceiling ceiling = found[Position];
        worstCase.AssumeQuiet(conditions);
        (ceiling.Step, ceiling.LimitedBy, ceiling.IsUnsafeUnbraked, raisedStep) = (TopStep(), null, false, 0);
        Array.Fill(ceiling.WagonSteps, ceiling.Step);
        while (ceiling.Step > 0 && Weakest(simulated: false) is { } limit)
        {
            StepDown(limit);
        }

        trial.Begin(route, Consist, found, Position, conditions);
    }

    private void StepDown(StabilityLimit limit)
    {
        Ceiling ceiling = found[Position];
        (ceiling.Step, ceiling.LimitedBy) = (ceiling.Step - 1, limit);
        Array.Fill(ceiling.WagonSteps, ceiling.Step);
    }

    private bool SettleWholeCut()
    {
        Ceiling ceiling = found[Position];
        if (Weakest(simulated: true) is { } limit)
        {
            if (ceiling.Step == 0)
            {
                IsUnsafeUnbraked = ceiling.IsUnsafeUnbraked = true;
                return true;
            }

            StepDown(limit);
            trial.Repeat();
            return false;
        }

        ceiling.CouplerPeaks.CopyFrom(worstCase.CouplerPeaks);
        Array.Fill(ownSteps, TopStep());
        LowerOwnSteps();
        for (int wagon = 0; wagon < Consist.Count; wagon++)
        {
            raisedStep = Math.Max(raisedStep, ownSteps[wagon]);
        }

        return !TryRaised();
    }

    /// <summary>Brings each wagon down to what it can take under the last trial's blows. Returns whether any came down.</summary>
    private bool LowerOwnSteps()
    {
        bool anyFell = false;
        for (int wagon = 0; wagon < Consist.Count; wagon++)
        {
            while (ownSteps[wagon] > found[Position].Step
                && worstCase.Braked(route, Position, Consist, wagon, ownSteps[wagon]).Share < 1)
            {
                (ownSteps[wagon], anyFell) = (ownSteps[wagon] - 1, true);
            }
        }

        return anyFell;
    }

    private bool SettleRaised()
    {
        if (Weakest(simulated: true) is null)
        {
            found[Position].CouplerPeaks.CopyFrom(worstCase.CouplerPeaks);
            return true;
        }

        // Rather than leave the whole cut unbraked, let the wagons that cannot take even the first step through open.
        raisedStep -= raisedStep == 1 && LowerOwnSteps() ? 0 : 1;
        return !TryRaised();
    }

    /// <summary>Begins a trial with the strong wagons at the raised step, if that leaves anything to try.</summary>
    private bool TryRaised()
    {
        Ceiling ceiling = found[Position];
        for (; raisedStep > ceiling.Step; raisedStep--)
        {
            bool isEven = true;
            for (int wagon = 0; wagon < Consist.Count; wagon++)
            {
                ceiling.WagonSteps[wagon] = Math.Min(ownSteps[wagon], raisedStep);
                isEven &= ceiling.WagonSteps[wagon] == raisedStep;
            }

            // An even step above the whole cut's has failed already.
            if (!isEven)
            {
                trial.Repeat();
                return true;
            }
        }

        Array.Fill(ceiling.WagonSteps, ceiling.Step);
        return false;
    }

    /// <summary>The wagon furthest below a limit under the proposed steps; null if all are stable.</summary>
    private StabilityLimit? Weakest(bool simulated)
    {
        StabilityLimit? weakest = null;
        double lowestShare = 1;
        for (int wagon = 0; wagon < Consist.Count; wagon++)
        {
            Margin margin = worstCase.Under(route, Position, Consist, wagon, found)
                .Or(simulated ? Simulated(wagon) : Margin.Ample);
            if (margin.Share < lowestShare)
            {
                (weakest, lowestShare) = (new StabilityLimit(wagon + 1, margin.Mode), margin.Share);
            }
        }

        return weakest;
    }

    private Margin Simulated(int wagon)
    {
        bool isSqueezed = wagon > 0 && wagon < Consist.Count - 1 && !trial.WasBrakedAtLowestRail(wagon);
        return new Margin(
            trial.LowestWheelOnRail(wagon) / yard.Limits.WheelOnRail,
            isSqueezed ? StabilityMode.SqueezeOut : StabilityMode.WheelOnRail)
            .Or(new Margin(trial.LowestWheelOnShoe(wagon) / yard.Limits.WheelOnShoe, StabilityMode.WheelOnShoe));
    }
}
