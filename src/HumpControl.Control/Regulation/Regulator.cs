using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Regulation;

/// <summary>Sets each retarder for the foremost cut in it, and no higher than any wagon in it or about to enter allows.</summary>
internal sealed class Regulator(
    Yard yard, BufferSizes sizes, Traffic traffic, Tracker tracker, Calibration calibration, Restrictions restrictions,
    AlarmBoard board, ModeMachine mode)
{
    /// <summary>How far out the place of a cut may be while a reading disputes it.</summary>
    private const double DisputedM = 10;

    private const double LateM = 1;

    private readonly PositionRegulator positions = new(sizes, calibration);
    private readonly BlindBraking blind = new(yard, calibration, board);
    private readonly bool[] isClaimed = new bool[yard.Retarders.Length];
    private readonly int[] ceilings = new int[yard.Retarders.Length];

    public void Choose(FieldInputs field, double durationS, FieldOutputs commands)
    {
        Array.Clear(isClaimed);
        blind.Look(traffic.Moving, tracker.HasUnknownAxles);
        Array.Clear(commands.Steps);
        Array.Fill(ceilings, int.MaxValue);
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.IsOnHump)
            {
                Serve(cut, field.PushingSpeedMps, durationS, commands);
            }
        }

        bool isStale = FieldWatch.IsStale(field);
        foreach (Retarder retarder in yard.Retarders)
        {
            int index = retarder.Index;
            RetarderModel model = calibration.Of(retarder);
            ref int step = ref commands.Steps[index];
            if (!isClaimed[index] && blind.MayHoldAxles(retarder))
            {
                step = blind.StepFor(retarder, model.CommandedStep, field);
            }

            int rested = !model.LastRose && model.SinceCommandS < PositionRegulator.DwellS ? model.CommandedStep : model.MostStep;
            step = isStale
                ? blind.EmptyStep(retarder)
                : Math.Min(Math.Min(step, ceilings[index]), Math.Min(rested, model.MostStep));

            commands.YardStatus.Ceilings[index] = Math.Min(ceilings[index], retarder.Type.TopStep);

            // The guard brings a fallback step down to what the lightest axle allows.
            bool mustStayOpen = mode.IsShunting || restrictions.MayBeLockedOut(retarder);
            (step, commands.FallbackSteps[index]) = mustStayOpen ? (0, 0) : (step, retarder.Type.TopStep);
        }
    }

    private void Serve(Cut cut, double pushingMps, double durationS, FieldOutputs commands)
    {
        if (cut.IsLost)
        {
            return;
        }

        WorkDone.Book(cut, durationS);
        double doubtM = Math.Max(Math.Min(3 * cut.Filter.PlaceSdM, 15) + (cut.IsDisputed ? DisputedM : 0), UncountedM(cut));
        for (int position = 0; position <= cut.LastPosition; position++)
        {
            double marginM = CeilingZone.MarginM + doubtM;
            if (cut.FrontM < cut.ExitM(position) + marginM && cut.FrontM > cut.EntryM(position) - 4 * cut.SpeedMps - marginM)
            {
                Serve(cut, position, doubtM, pushingMps, durationS, commands);
            }
        }
    }

    private void Serve(Cut cut, int position, double doubtM, double pushingMps, double durationS, FieldOutputs commands)
    {
        BrakingPosition here = cut.Route.Positions[position];
        double leadM = cut.SpeedMps * PositionRegulator.LeadS(calibration.Of(here.Retarders[0]));
        bool isRegulated = cut.Plan.Rounds > 0 && cut.FrontM < cut.ExitM(position)
            && (cut.Braking[position].HasBegun || cut.FrontM > cut.EntryM(position) - leadM);
        if (isRegulated)
        {
            // One that is only late at a counter may be rolling on, and cuts that were held back for it would meet each other.
            bool isBlocked = !mode.IsHumping
                && traffic.StalledBefore(cut, cut.Progress.Diversion ?? cut.Route) is { State: not CutState.Overdue };
            cut.Progress.IsParking = isBlocked && cut.IsRolling && !IsFollowedInto(cut, here);
            positions.Regulate(cut, position, isBlocked, pushingMps, durationS, commands);
        }

        foreach (Retarder retarder in here.Retarders)
        {
            ref int step = ref commands.Steps[retarder.Index];
            ref int ceiling = ref ceilings[retarder.Index];
            if (!isClaimed[retarder.Index] && Wants(cut, retarder))
            {
                isClaimed[retarder.Index] = true;
                step = isRegulated ? WantedStep(cut, position, retarder) : 0;
                ceiling = Math.Min(ceiling, blind.CeilingOf(retarder));
            }

            // A step is not raised if the ceiling is about to bring it down again.
            int commanded = calibration.Of(retarder).CommandedStep;
            if (step > commanded)
            {
                int soon = CeilingOver(cut, position, retarder, doubtM, PositionRegulator.DwellS);
                ceiling = Math.Min(ceiling, Math.Max(commanded, soon));
            }

            ceiling = Math.Min(ceiling, CeilingOver(cut, position, retarder, doubtM, 0));
        }
    }

    /// <summary>
    /// With an axle late at a counter, the cut may have stood since its last count there, and be so far behind its estimate.
    /// </summary>
    private double UncountedM(Cut cut)
    {
        int open = cut.Progress.OpenCounter;
        if (open >= cut.Route.Counters.Length || board.Stands(Alarm.CounterFailed, cut.Route.Counters[open].Index))
        {
            return 0;
        }

        (int counted, double pastM) = (cut.Progress.AxlesCounted[open], cut.FrontM - cut.Route.Counters[open].AtM);
        return pastM - cut.Consist.AxleOffsetsM[counted] > LateM ? pastM - cut.Consist.AxleOffsetsM[Math.Max(counted - 1, 0)] : 0;
    }

    /// <summary>A cut that stood in the position would itself be in the way of one that can no longer be held.</summary>
    private bool IsFollowedInto(Cut cut, BrakingPosition position)
    {
        foreach (Cut behind in traffic.Moving[(traffic.Moving.IndexOf(cut) + 1)..])
        {
            if (behind.IsOnHump && behind.FrontM > 0 && behind.Route.Retarders.Contains(position.Retarders[0]))
            {
                return true;
            }
        }

        return false;
    }

    private static double ToExitM(Cut cut, Retarder retarder) => retarder.ToM + cut.Consist.LastAxleM - cut.FrontM;

    /// <summary>
    /// From a lead before it enters, until the shoes' dead time would outlast it and the next cut may have them.
    /// </summary>
    private bool Wants(Cut cut, Retarder retarder)
    {
        RetarderModel model = calibration.Of(retarder);
        double toEntryM = retarder.FromM + cut.Consist.FirstAxleM - cut.FrontM;

        // Shoes that have closed for it do not open again because a counter moves its estimate back a little.
        double nearM = cut.SpeedMps * PositionRegulator.LeadS(model) + (model.CommandedStep > 0 ? 3 : 0.5);
        return toEntryM < nearM && ToExitM(cut, retarder) > cut.SpeedMps * model.ReleaseS / 4;
    }

    private int WantedStep(Cut cut, int position, Retarder retarder)
    {
        (Braking braking, RetarderModel model) = (cut.Braking[position], calibration.Of(retarder));
        bool isWorthRaising = !braking.IsEnding && ToExitM(cut, retarder) > cut.SpeedMps * PositionRegulator.LeadS(model);
        return isWorthRaising ? braking.Step : Math.Min(braking.Step, model.CommandedStep);
    }

    /// <summary>The cut's ceiling in a retarder from now until some time ahead.</summary>
    private int CeilingOver(Cut cut, int position, Retarder retarder, double doubtM, double aheadS)
    {
        Consist consist = cut.Consist;
        RetarderModel model = calibration.Of(retarder);

        // The watchdog's time runs from the last heartbeat, which makes its own trip after the command's.
        double leadS = aheadS + CeilingZone.LeadS(retarder.Type) + 2 * model.TripS
            + Math.Max(0, model.SlowestReleaseS - model.TripLagS - retarder.Type.ReleaseS * Priors.LongestLagFactor);

        // Braking only slows a cut, but the fall may speed it up.
        double leadM = (cut.SpeedMps + 0.3) * leadS, marginM = CeilingZone.MarginM + doubtM;
        double fromM = cut.FrontM - retarder.ToM - marginM, toM = cut.FrontM - retarder.FromM + leadM + marginM;
        int step = int.MaxValue;
        bool? isAnswered = null;
        for (int wagon = 0; wagon < consist.Count; wagon++)
        {
            if (consist.HasAxleBetween(wagon, fromM, toM))
            {
                isAnswered ??= cut.Ceilings.AreValid && !cut.IsDisputed && !traffic.MayTouchAnother(cut);
                bool isWeighed = wagon < cut.Mass.Wagons;
                step = Math.Min(step, cut.Ceilings.AreValid ? cut.Ceilings[position].WagonSteps[wagon] : int.MaxValue);
                if (!isWeighed || !consist.IsMeasured(wagon) || isAnswered == false)
                {
                    double loadN = isWeighed ? consist.Lightest(wagon).WheelLoadN : yard.EmptyWheelLoadN;
                    step = Math.Min(step, yard.FallbackStep(retarder.Type, model.Condition.AsFeltN(loadN)));
                }
            }
        }

        return step;
    }
}
