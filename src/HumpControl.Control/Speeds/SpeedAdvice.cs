using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Speeds;

/// <summary>
/// The highest humping speed that lets no cut part from the train before its gates allow. Each cut gets a speed limit
/// for the push that brings it to the crest, and the advice is the locomotive's braking curve under those limits.
/// </summary>
internal sealed class SpeedAdvice(
    Yard yard, ControlSettings settings, BufferSizes sizes, Traffic traffic, Crest crest, HazardForecast forecast)
{
    private const double IntervalS = 0.1;
    private const double LocomotiveMps2 = 0.1;

    // A driver must be able to follow it: it moves in whole notches, and rises only once the room has lasted.
    private const double NotchMps = 0.05;
    private const double AheadOfDriverMps = 0.2;
    private const double RiseAfterS = 1;

    /// <summary>
    /// For a wait between two cuts that are both still pushed. A longer one is made up once the first has gone.
    /// </summary>
    private const double CrawlMps = 0.6;

    private readonly Separation gates = new(sizes);
    private readonly List<Push> pushes = new(Traffic.MostCuts);
    private double dueS;
    private double heldDownS;

    public double SpeedMps { get; private set; }

    public void Update(double nowS)
    {
        if (nowS < dueS)
        {
            return;
        }

        dueS = nowS + IntervalS;
        pushes.Clear();
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.IsPushed)
            {
                pushes.Add(new Push(cut, Crest.PushLeftM(cut), yard.MaxHumpingSpeedMps));
                LimitLast(nowS);
            }
        }

        Advise(pushes.Count == 0 ? 0 : AllowedMps(0, 0), nowS);
        Foresee(nowS);
    }

    private void Advise(double allowedMps, double nowS)
    {
        double followableMps = pushes.Count == 0 ? 0 : Math.Max(allowedMps, crest.PushingSpeedMps - AheadOfDriverMps);
        double notchedMps = followableMps >= yard.MaxHumpingSpeedMps
            ? yard.MaxHumpingSpeedMps
            : NotchMps * Math.Floor(followableMps / NotchMps);
        heldDownS = notchedMps <= SpeedMps ? nowS : heldDownS;
        SpeedMps = notchedMps <= SpeedMps || nowS - heldDownS >= RiseAfterS ? notchedMps : SpeedMps;
    }

    /// <summary>
    /// The highest steady speed, reached from the present one, that takes at least this long over this distance.
    /// </summary>
    private static double SpeedToTake(double distanceM, double durationS, double fromMps)
    {
        // Distance covered in the time, changing speed by d: from·T ± (d·T − d²/2a).
        double spareM = distanceM - fromMps * durationS;
        double root = durationS * durationS - 2 * Math.Abs(spareM) / LocomotiveMps2;
        double changeMps = root < 0 ? double.PositiveInfinity : LocomotiveMps2 * (durationS - Math.Sqrt(root));
        return Math.Max(0, fromMps + Math.Sign(spareM) * changeMps);
    }

    private void LimitLast(double nowS)
    {
        int last = pushes.Count - 1;
        (Cut cut, double leftM, _) = pushes[last];
        if (!cut.Progress.IsSeen && forecast.Obstacle(cut) is Alarm.NoHumpWagon or Alarm.TrackClosed or Alarm.CutHeld)
        {
            // The train will be stopped before it, and from a crawl the cut ahead still gets away first.
            Limit(Math.Max(0, last - 1), last, CrawlMps);
        }

        if (cut.EndsTrain)
        {
            // The locomotive must be able to stop short of the first counter.
            double roomM = cut.Route.Counters[0].AtM - (cut.Course.PartingM - cut.Consist.LengthM);
            Limit(last, last, Math.Max(CrawlMps, Math.Sqrt(2 * CutStatus.TrainStoppingMps2 * Math.Max(0, roomM))));
        }

        if (last > 0)
        {
            Limit(last, last, pushes[last - 1].Cut.Consist.LengthM / settings.UncouplingIntervalS);
        }

        // Past the crest a cut is uncoupled, and a slowing train only lets go of it sooner.
        int pushed = 0;
        foreach (Cut ahead in Separation.HasTimetable(cut) && cut.FrontM < 0 ? traffic.Moving : [])
        {
            if (ahead == cut)
            {
                break;
            }

            pushed += ahead.IsPushed ? 1 : 0;
            double earliestS =
                Separation.HasTimetable(ahead) ? cut.Plan.EpochS - SlackS(ahead, cut, nowS) : double.NegativeInfinity;
            if (ahead.IsPushed && ahead.FrontM < 0)
            {
                double headwayS = earliestS - ahead.Plan.EpochS;
                Limit(
                    pushed, last, headwayS > 0
                        ? Math.Max(CrawlMps, (leftM - pushes[pushed - 1].LeftM) / headwayS)
                        : double.MaxValue);
            }
            else if (earliestS > nowS)
            {
                double beyondCrestS = cut.Course.PartingM / Math.Max(cut.Plan.PartingSpeedMps, CrawlMps);
                Limit(0, last, SpeedToTake(
                    -cut.FrontM, Math.Max(IntervalS, earliestS - beyondCrestS - nowS), crest.PushingSpeedMps));
            }
        }
    }

    private void Limit(int first, int last, double speedMps)
    {
        for (int index = first; index <= last; index++)
        {
            pushes[index] = pushes[index] with { LimitMps = Math.Min(pushes[index].LimitMps, speedMps) };
        }
    }

    /// <summary>How much earlier the cut behind could come without breaking a gate.</summary>
    private double SlackS(Cut ahead, Cut behind, double nowS)
    {
        double slackS = double.PositiveInfinity;
        foreach (ref readonly Gate gate in gates.Between(ahead, behind))
        {
            (Passing first, Passing second) =
                (Separation.When(ahead, gate.AheadM, nowS), Separation.When(behind, gate.BehindM, nowS));
            double marginS =
                gate.MarginS + Separation.ComfortS + Separation.Sds * Math.Sqrt(first.SdS * first.SdS + second.SdS * second.SdS);
            slackS = Math.Min(slackS, second.AtS - first.AtS - marginS);
        }

        return slackS;
    }

    /// <summary>The speed allowed after pushing some way, with the cuts before <paramref name="next"/> gone.</summary>
    private double AllowedMps(int next, double pushedM)
    {
        double allowedMps = pushes[next].LimitMps;
        for (int index = next + 1; index < pushes.Count; index++)
        {
            double limitMps = pushes[index].LimitMps, roomM = Math.Max(0, pushes[index - 1].LeftM - pushedM);
            allowedMps = Math.Min(allowedMps, Math.Sqrt(limitMps * limitMps + 2 * LocomotiveMps2 * roomM));
        }

        return allowedMps;
    }

    /// <summary>Drives the locomotive through the limits, to tell each cut when and how fast it will part.</summary>
    private void Foresee(double nowS)
    {
        const double stepM = 1.5, creepMps = 0.1;
        double pushedM = 0, timeS = nowS, speedMps = crest.PushingSpeedMps;
        for (int next = 0; next < pushes.Count; next++)
        {
            (Cut cut, double leftM, _) = pushes[next];
            while (pushedM < leftM)
            {
                double toM = Math.Min(leftM, pushedM + stepM), reach = 2 * LocomotiveMps2
                    * (toM - pushedM), square = speedMps * speedMps;
                double nextMps = Math.Clamp(
                    Math.Max(creepMps, AllowedMps(next, toM)), Math.Sqrt(Math.Max(0, square - reach)), Math.Sqrt(square + reach));
                timeS += 2 * (toM - pushedM) / (speedMps + nextMps);
                (pushedM, speedMps) = (toM, nextMps);
            }

            if (cut.Plan.Rounds == 0 || cut.FrontM <= cut.Course.PartingM)
            {
                (cut.Plan.EpochS, cut.Plan.PartingSpeedMps) = (timeS, speedMps);
            }
        }
    }

    private readonly record struct Push(Cut Cut, double LeftM, double LimitMps);
}
