using System.Runtime.Intrinsics;
using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;
using V = System.Runtime.Intrinsics.Vector256<float>;

namespace HumpControl.Control.Speeds;

/// <summary>
/// Shares each cut's braking among the hump positions. One cut at a time tries eight variations of its plan against
/// its neighbours' timetables and keeps the cheapest, so over a second or two the cuts make room for one another.
/// </summary>
internal sealed class IntervalPlanner(BufferSizes sizes, Traffic traffic, Calibration calibration)
{
    private const double NearS = 0.2, FarS = 1.0;

    /// <summary>The locomotive can still make any room for a cut that is further back.</summary>
    private const double NearCrestM = 45;

    /// <summary>By the time it matters, a cut's own rolling will have told its resistance this well.</summary>
    private const double LearntResistanceSdNPerKn = 0.12;

    // Costs are in rough seconds of lost humping. Only their order matters: a misroute or an overspeed before a gap,
    // and a gap before throughput.
    private const float TooSlowCost = 3, NoReserveCost = 4, TooFastCost = 15, StallCost = 10, EntryCost = 40;
    private const float RollingGateCost = 30, PushedGateCost = 0.15f;
    private const float HighStepCost = 0.5f, CostPerS = 0.01f, ChangeCost = 0.01f, ChangeInPositionCost = 0.5f;

    private static readonly V Variations = Vector256.Create(0, 0.2f, -0.2f, 0.8f, -0.8f, 3, -3, 8);

    private readonly Rollout rollout = new(sizes);
    private readonly Separation gates = new(sizes);
    private readonly double[] capacities = new double[sizes.Positions];

    public void Continue(double nowS, FieldOutputs commands)
    {
        Cut? next = null;
        foreach (Cut cut in traffic.Moving)
        {
            bool isDue = cut.IsOnHump && !cut.IsLost && cut.Arrival.IsAimed && cut.Plan.DueS <= nowS;
            next = isDue && (next is null || cut.Plan.DueS < next.Plan.DueS) ? cut : next;
        }

        if (next is not null)
        {
            int position = Improve(next, nowS);
            commands.Budget = commands.Budget.Train != 0
                ? commands.Budget
                : new BudgetUse(next.Train, next.Number, next.Route.Positions[position].Number);
        }
    }

    private static V Above(V value, double limit) => Vector256.MaxNative(V.Zero, value - Vector256.Create((float)limit));

    /// <summary>Square near zero and straight beyond 2, so that one hopeless term cannot drown the others.</summary>
    private static V Penalty(V excess)
    {
        V near = Vector256.MinNative(excess, Vector256.Create(2f));
        return near * (excess + excess - near);
    }

    private static int Cheapest(V costs)
    {
        int best = 0;
        for (int lane = 1; lane < V.Count; lane++)
        {
            best = costs[lane] < costs[best] ? lane : best;
        }

        return best;
    }

    /// <summary>Returns the first position that the cut has not left.</summary>
    private int Improve(Cut cut, double nowS)
    {
        if (cut.Course.IsOutdated(calibration))
        {
            cut.Course.Survey(cut, calibration);
        }

        bool isLoose = cut.IsRolling || cut.FrontM > cut.Course.PartingM;
        double fromM = isLoose ? cut.FrontM : cut.Course.PartingM;
        cut.Plan.EpochS = isLoose ? nowS : cut.Plan.EpochS;
        int first = 0;
        while (first < cut.LastPosition && fromM > cut.ExitM(first))
        {
            first++;
        }

        V costs = Vary(cut, first, fromM);
        (double resistance, double sd) = cut.Filter.ApparentResistanceNPerKn;
        double speedMps = isLoose ? cut.SpeedMps : cut.Plan.PartingSpeedMps;
        rollout.Run(cut, fromM, speedMps, resistance, Math.Min(sd, LearntResistanceSdNPerKn), cut.Arrival.ExitMps);
        if (first < cut.LastPosition)
        {
            costs += OwnCosts(cut, first, fromM) + GateCosts(cut, nowS);
        }

        rollout.Adopt(first < cut.LastPosition ? Cheapest(costs) : 0, cut);
        cut.Plan.Rounds++;

        // A long cut takes longer over everything, and so can be looked at less often.
        bool isNear = first < cut.LastPosition && cut.FrontM > -NearCrestM;
        double farS = FarS * Math.Max(1, -cut.FrontM / NearCrestM);
        cut.Plan.DueS = nowS + (!cut.Plan.IsSettled ? 0 : isNear ? NearS * Math.Max(1, cut.Consist.Count / 3.0) : farS);
        return first;
    }

    /// <summary>Sets the lanes to differ in one position's work, or in how two neighbouring positions share theirs.</summary>
    private V Vary(Cut cut, int first, double fromM)
    {
        int open = cut.LastPosition - first;
        int move = open == 0 ? 0 : cut.Plan.Rounds % (2 * open - 1);
        int varied = cut.LastPosition - 1 - move % Math.Max(open, 1);
        V variations = cut.Plan.Rounds / Math.Max(1, 2 * open - 1) % 2 == 0 ? Variations : -Variations;
        V costs = V.Zero;
        for (int position = 0; position <= cut.LastPosition; position++)
        {
            rollout.Friction[position] = FrictionMargin.ExpectedFriction(cut, position);
            capacities[position] = rollout.Friction[position] * cut.Course.WorkLeft(position, sizes.Steps, fromM);
            double planned = cut.Plan.Rounds == 0
                ? 0
                : Math.Clamp(cut.Plan.Work[position] - cut.Braking[position].Done, 0, capacities[position]);
            V change = position == varied ? variations : move >= open && position == varied - 1 ? -variations : V.Zero;
            rollout.Work[position] = Vector256.ClampNative(
                Vector256.Create((float)planned) + change, V.Zero, Vector256.Create((float)capacities[position]));
            if (position < cut.LastPosition)
            {
                // Changing a plan under the regulator's hands wears valves.
                V isChanged = ~Vector256.Equals(rollout.Work[position], Vector256.Create((float)planned));
                costs += isChanged & Vector256.Create(cut.Braking[position].HasBegun ? ChangeInPositionCost : ChangeCost);
            }
        }

        return costs;
    }

    private V OwnCosts(Cut cut, int first, double fromM)
    {
        V surplus = rollout.Surplus, surplusSd = rollout.SurplusSd;
        V costs = Penalty(Above(surplusSd * 2.5f - surplus, -0.5)) * TooSlowCost
            + Penalty(Above(-rollout.LeastEnergy, -0.5)) * StallCost;

        // A cut that dawdles holds up the cuts that have not been planned yet.
        costs += rollout.At(cut.EntryM(cut.LastPosition)).AtS * CostPerS;

        // Whatever a weak position leaves undone falls to those after it, so each must leave them no more than they can do.
        double weakShare = FrictionMargin.WeakShare(cut), capacity = 0;
        V work = surplusSd * 2f;
        for (int position = cut.LastPosition; position >= first; position--)
        {
            work += position == cut.LastPosition ? surplus : rollout.Work[position];
            capacity += capacities[position];
            if (position > first)
            {
                costs += Penalty(Above(work, weakShare * capacity)) * NoReserveCost
                    + Penalty(Above(work, 0.9 * capacity)) * TooFastCost;
            }

            V use = rollout.Work[position] * (float)(1 / Math.Max(capacities[position], 0.1));
            costs += use * use * HighStepCost;
            if (fromM < cut.EntryM(position))
            {
                double limitMps = cut.Route.Positions[position].Retarders[0].Type.MaxEntrySpeedMps;
                costs += Penalty(Above(rollout.EntryMps[position], limitMps - 0.4)) * EntryCost;
            }
        }

        return costs;
    }

    private V GateCosts(Cut cut, double nowS)
    {
        V costs = V.Zero;
        bool isAhead = true;
        foreach (Cut other in traffic.Moving)
        {
            isAhead &= other != cut;
            if (other == cut || !Separation.HasTimetable(other))
            {
                continue;
            }

            (Cut ahead, Cut behind) = isAhead ? (other, cut) : (cut, other);
            V worstS = V.Zero;
            foreach (ref readonly Gate gate in gates.Between(ahead, behind))
            {
                Passing theirs = Separation.When(other, isAhead ? gate.AheadM : gate.BehindM, nowS);
                (V atS, V sdS) = rollout.At(isAhead ? gate.BehindM : gate.AheadM);
                V afterS = atS + Vector256.Create((float)(cut.Plan.EpochS - theirs.AtS));
                V marginS = Vector256.Sqrt(sdS * sdS + Vector256.Create((float)(theirs.SdS * theirs.SdS))) * Separation.Sds;
                worstS =
                    Vector256.MaxNative(worstS, Above(marginS - (isAhead
                        ? afterS
                        : -afterS), -gate.MarginS - Separation.ComfortS));
            }

            // A cut that is still on the train can be held back instead, at a cost in time only.
            costs += Penalty(worstS) * (behind.IsPushed ? PushedGateCost : RollingGateCost);
        }

        return costs;
    }
}
