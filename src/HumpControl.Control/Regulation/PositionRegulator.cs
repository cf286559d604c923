using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Regulation;

/// <summary>
/// Chooses the step for one cut in one position, from the energy still to be taken off. It starts on the lowest step
/// that will do with some in hand, steps down as the target nears, and lets go when the shoes' lag will finish the work.
/// </summary>
internal sealed class PositionRegulator(BufferSizes sizes, Calibration calibration)
{
    /// <summary>A step is chosen to need no more than this share of what it could do in the rest of the passage.</summary>
    public const double PlannedUse = 0.65;

    /// <summary>Past this share, the next step up is taken.</summary>
    private const double GreatestUse = 0.92;

    /// <summary>No command is reversed sooner than this, unless stability or a stall demands it: valves wear.</summary>
    public const double DwellS = 0.6;

    /// <summary>
    /// A long cut keeps a little speed in hand until this far from its exit, when its resistance is best known.
    /// </summary>
    private const double TrimM = 22;
    private const double TrimUse = 0.35;

    private const double NearTrainM = 3;

    /// <summary>
    /// The slowest speed allows for a cut that a radar watches. One that is hidden by the cut ahead needs more in hand, and so do
    /// shoes that open late.
    /// </summary>
    private const double WatchedSdMps = 0.02, StallSds = 3, LateOpening = 1.15;

    // Errors in exit speed that are not worth closing the shoes for.
    private const double ToleranceMps = 0.03, HumpToleranceMps = 0.1;

    /// <summary>No cut is braked below this. On the hump it has far to go.</summary>
    public static double SlowestMps(bool isLast) => isLast ? 0.45 : 1.2;

    /// <summary>How long before a cut enters that the shoes are set, so that they are closed and free to open again.</summary>
    public static double LeadS(RetarderModel model) => model.ApplyS + DwellS;

    public void Regulate(Cut cut, int position, bool isBlocked, double pushingMps, double durationS, FieldOutputs commands)
    {
        ref Braking braking = ref cut.Braking[position];
        bool isLast = position == cut.LastPosition;
        braking.SinceChangeS = braking.HasBegun ? braking.SinceChangeS + durationS : DwellS;
        if (!braking.HasBegun && !isLast)
        {
            commands.Report(cut.Event(EventKind.Target) with
            {
                Position = cut.Route.Positions[position].Number,
                Value = cut.Plan.ExitMps[position],
            });
        }

        braking.HasBegun = true;

        // No later position can be counted on for wheels that slip, or with a stalled cut in the way.
        double work = isLast ? WorkToAim(cut)
            : cut.Progress.SlipsFrom is null && !isBlocked ? cut.Plan.Work[position] - braking.Done
            : cut.SpeedMps * cut.SpeedMps / 2;

        // A cut that is held down to the train's speed is only pushed through the shoes.
        bool isNearTrain = cut.FrontM - cut.Progress.PushedM < NearTrainM;
        double slowestMps = Math.Max(SlowestMps(isLast), isNearTrain ? pushingMps : 0);
        int step = cut.Progress.IsParking ? sizes.Steps
            : braking.Step == 0 ? StepToApply(cut, position, work, slowestMps)
            : StepToGoOn(cut, position, work, slowestMps);
        if (step != braking.Step)
        {
            cut.Arrival.IsFinal |= isLast && step == 0
                && cut.FrontM > cut.Arrival.ExitM - TrimM - cut.Consist[0].LengthM / 2 && braking.Done > 0;
            (braking.Step, braking.SinceChangeS, braking.HasApplied, braking.IsEnding) = (step, 0, true, false);
        }
    }

    private static double WorkToAim(Cut cut)
    {
        (double exitM, double exitMps) = (cut.Arrival.ExitM, cut.Arrival.ExitMps);
        double work = (cut.SpeedMps * cut.SpeedMps - exitMps * exitMps) / 2 + cut.Course.Gain(
            cut.FrontM, exitM, cut.SpeedMps, exitMps, cut.Filter);
        for (int earlier = 0; earlier < cut.LastPosition; earlier++)
        {
            work -= cut.FrontM < cut.ExitM(earlier) ? Math.Max(0, cut.Plan.Work[earlier] - cut.Braking[earlier].Done) : 0;
        }

        return work;
    }

    /// <summary>What a step could do from here to the end of the passage.</summary>
    private static double Capacity(Cut cut, int position, int step, double fromM)
    {
        double beyond = position == cut.LastPosition ? cut.Course.WorkLeft(position, step, cut.Arrival.ExitM + Course.CellM) : 0;
        return FrictionMargin.ExpectedFriction(cut, position) * Math.Max(0, cut.Course.WorkLeft(position, step, fromM) - beyond);
    }

    /// <summary>The work that a long cut leaves for the final trim; none once that has come.</summary>
    private static double HeldBack(Cut cut, int position)
    {
        double trimFromM = cut.Arrival.ExitM - TrimM;
        return position == cut.LastPosition && cut.Consist.Count > 1 && cut.FrontM < trimFromM
            ? TrimUse * Capacity(cut, position, 1, trimFromM)
            : 0;
    }

    private int StepToApply(Cut cut, int position, double work, double slowestMps)
    {
        ref Braking braking = ref cut.Braking[position];
        bool isLast = position == cut.LastPosition;
        double heldBack = HeldBack(cut, position);
        double tolerance = cut.SpeedMps * (isLast ? ToleranceMps : HumpToleranceMps) + (braking.HasApplied ? heldBack : 0);
        if (braking.SinceChangeS < DwellS || work - heldBack < tolerance
            || cut.SpeedMps < slowestMps * (braking.HasApplied ? 1.5 : 1.2))
        {
            return 0;
        }

        // The shortest application must neither do far more than is wanted, nor stall the cut.
        double pulse = cut.FrontM > cut.EntryM(position) - cut.SpeedMps * DwellS ? WorkUntilOpen(cut, position, pulseStep: 1) : 0;
        if (work - heldBack < 0.85 * pulse || pulse > (cut.SpeedMps * cut.SpeedMps - slowestMps * slowestMps) / 2)
        {
            return 0;
        }

        double inForceM = cut.FrontM + cut.SpeedMps * calibration.Of(cut.Route.Positions[position].Retarders[0]).ApplyS * 2 / 3;
        return LowestStepFor(cut, position, work, inForceM, PlannedUse);
    }

    private int StepToGoOn(Cut cut, int position, double work, double slowestMps)
    {
        ref Braking braking = ref cut.Braking[position];
        bool isLast = position == cut.LastPosition;
        double untilOpen = WorkUntilOpen(cut, position, pulseStep: 0);
        double surelyMps = Math.Max(0, cut.SpeedMps - StallSds * Math.Max(0, cut.Filter.SpeedSdMps - WatchedSdMps));
        bool wouldStall = untilOpen > 0 && surelyMps * surelyMps / 2 - LateOpening * untilOpen < slowestMps * slowestMps / 2;
        bool mayChange = braking.SinceChangeS >= DwellS;
        double workNow = work - HeldBack(cut, position);

        // The lag is worth about two thirds of a dwell, and more axles may enter meanwhile.
        braking.IsEnding = workNow < 3 * untilOpen;
        if (wouldStall || (workNow <= untilOpen && (mayChange || (isLast && untilOpen > 0))))
        {
            return 0;
        }

        if (mayChange && work > GreatestUse * Capacity(cut, position, braking.Step, cut.FrontM) && !braking.IsEnding)
        {
            return Math.Max(braking.Step, LowestStepFor(cut, position, work, cut.FrontM + cut.SpeedMps * DwellS, 0.8));
        }

        // A gentler finish makes the moment of release matter less, which only the last position needs.
        bool isWorthEasing = isLast && mayChange && braking.Step > 1 && untilOpen > 0 && !braking.IsEnding;
        return isWorthEasing ? Math.Min(braking.Step, EasedStep(cut, position, work)) : braking.Step;
    }

    /// <summary>Steps down by halves, so that a cut is not walked through every step.</summary>
    private static int EasedStep(Cut cut, int position, double work)
    {
        int step = cut.Braking[position].Step;
        return work < 0.8 * PlannedUse * Capacity(cut, position, step / 2, cut.FrontM) ? step / 2 : step;
    }

    private int LowestStepFor(Cut cut, int position, double work, double fromM, double use)
    {
        double most = Capacity(cut, position, sizes.Steps, fromM);
        int step = 1;
        while (step < sizes.Steps && Capacity(cut, position, step, fromM) < Math.Min(work / use, most * 0.999))
        {
            step++;
        }

        return step;
    }

    /// <summary>
    /// The work that the shoes will still do if they are told to open half a scan from now, or, with a
    /// <paramref name="pulseStep"/>, after the shortest application allowed.
    /// </summary>
    private double WorkUntilOpen(Cut cut, int position, int pulseStep)
    {
        const int slices = 6;
        double work = 0;
        foreach (Retarder retarder in cut.Route.Positions[position].Retarders)
        {
            RetarderModel model = calibration.Of(retarder);
            Shoes shoes = model.Shoes;
            double frontM = cut.FrontM, speedMps = cut.SpeedMps;
            if (pulseStep > 0)
            {
                shoes.Command(retarder.Type.ForceN(pulseStep), model.ApplyS, model.ReleaseS);
            }

            int step = pulseStep > 0 ? pulseStep : model.GrippingStep;
            double perForceM = 2 * retarder.Type.BrakingPerForce
                * cut.Filter.Friction(cut.Route.Retarders.IndexOf(retarder), model, step, speedMps)
                / cut.Consist.InertiaKg;
            for (int slice = 0; slice <= slices && (shoes.ForceN > 0 || !shoes.IsSettled); slice++)
            {
                double sliceS = slice > 0 ? model.ReleaseS / slices : pulseStep > 0 ? DwellS : IPolicy.ScanMs / 2000.0;
                double toM = frontM + speedMps * sliceS, grippedM = 0;
                for (int wagon = 0; wagon < cut.Consist.Count; wagon++)
                {
                    bool isIn = cut.Consist.HasAxleBetween(wagon, frontM - retarder.ToM, toM - retarder.FromM);
                    grippedM += isIn ? cut.Filter.Grip(wagon) * cut.Consist.AxleTravelM(wagon, retarder, frontM, toM) : 0;
                }

                // The cut slows within the slice, so it travels, and is braked, a little less.
                double taken = shoes.Advance(sliceS) * perForceM * grippedM;
                double nextMps = Math.Max(0.05, speedMps - taken / Math.Max(speedMps, 0.05));
                work += taken * (speedMps + nextMps) / (2 * Math.Max(speedMps, 0.05));
                (frontM, speedMps) = (frontM + (speedMps + nextMps) / 2 * sliceS, nextMps);
                shoes.Command(0, model.ApplyS, model.ReleaseS);
            }
        }

        return work;
    }
}
