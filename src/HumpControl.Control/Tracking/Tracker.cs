using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>Keeps each cut on the hump matched to the counters, radars and switches, from the crest to the bowl.</summary>
internal sealed class Tracker
{
    /// <summary>Cuts that have rolled unseen for longer than this cannot be matched to the counts again.</summary>
    private const double LongestBlindS = 1.5;

    /// <summary>A cut is followed at every scan until it has cleared the devices at the end of its last retarder.</summary>
    private const double WatchedIntoBowlM = 4;

    private const int QuietMs = 30_000;

    /// <summary>Unknown axles may be coupled to a cut whose rear is this little past them.</summary>
    private const double NearUnknownM = 20;

    /// <summary>A wagon of another length than expected comes onto each grade at another moment.</summary>
    private const double UnmeasuredMpsPerRootS = 0.08;

    private readonly Yard yard;
    private readonly Traffic traffic;
    private readonly Crest crest;
    private readonly Calibration calibration;
    private readonly AlarmBoard board;
    private readonly ModeMachine mode;
    private readonly Radars radars;
    private readonly Counters counters;
    private readonly OverdueAxles overdue;
    private readonly Overbraking overbraking;
    private readonly CalibrationUpdate learning;
    private bool hasLooked;
    private bool hasLostTrain;
    private bool hadCutsOnHump;

    public Tracker(
        Yard yard, ControlSettings settings, Traffic traffic, Crest crest, Calibration calibration, Couplings couplings,
        WagonMeasuring measuring, AlarmBoard board, ModeMachine mode)
    {
        (this.yard, this.traffic, this.crest, this.calibration) = (yard, traffic, crest, calibration);
        (this.board, this.mode) = (board, mode);
        (radars, learning) = (new Radars(yard, calibration, board), new CalibrationUpdate(calibration));
        overbraking = new Overbraking(traffic, calibration);
        var likelihood = new CountLikelihood(yard, traffic, crest, calibration);
        var passings = new AxlePassings(yard, calibration, crest, likelihood, couplings, radars, measuring);
        counters = new Counters(yard, traffic, new CountMatching(traffic, likelihood, board), passings, measuring, board, mode);
        overdue = new OverdueAxles(settings, counters, likelihood, couplings, measuring, board, mode);
    }

    /// <summary>There may be axles anywhere on the hump that belong to no known cut.</summary>
    public bool HasUnknownAxles { get; private set; }

    public bool HasDoubts
    {
        get
        {
            bool hasDoubts = HasUnknownAxles || hasLostTrain;
            foreach (Cut cut in traffic.Moving)
            {
                hasDoubts |= cut.IsInDoubt;
            }

            return hasDoubts;
        }
    }

    /// <summary>What the first counter reads, or will read, just before the first cut that is still on the train.</summary>
    public int? CrestCount
    {
        get
        {
            int? count = HasUnknownAxles ? null : counters.CountOf(yard.Routes[0].Counters[0]);
            foreach (Cut cut in traffic.Moving)
            {
                count +=
                    (cut.IsPushed ? 0 : cut.IsRolling ? cut.Consist.Axles : cut.Progress.AxlesCounted[0])
                    - cut.Progress.AxlesCounted[0];
            }

            return count;
        }
    }

    /// <summary>The controller before this one left axles on the hump, and the first scan has not come.</summary>
    public bool ExpectsStrangers => hadCutsOnHump && !hasLooked;

    public void Restore(bool isSeamless, bool hadCuts) => (hasLooked, hadCutsOnHump) = (isSeamless, hadCuts);

    public bool IsQuiet(FieldInputs field) => field.ClockMs - counters.LastCountMs >= QuietMs && !radars.SeeMovement(field);

    /// <summary>On the operator's word that the hump has been cleared.</summary>
    public void ForgetDoubts(FieldOutputs commands)
    {
        bool hadDoubts = HasDoubts;
        (HasUnknownAxles, hasLostTrain) = (false, false);
        counters.Forget();
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.IsInDoubt && (cut.IsRolling || cut.Progress.AxlesCounted[0] == cut.Consist.Axles))
            {
                crest.Release(cut, CutTrigger.IsRemoved, commands);
            }

            cut.On(CutTrigger.IsVouchedFor);
        }

        if (hadDoubts)
        {
            crest.Lose();
        }
    }

    /// <summary>Rolls every cut on by the model alone.</summary>
    public void Roll(double pushingSpeedMps, double durationS, FieldOutputs commands)
    {
        crest.Advance(mode.IsShunting ? 0 : pushingSpeedMps, durationS);
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.IsOnHump && cut.State != CutState.Lost)
            {
                Roll(cut, durationS, commands);
            }
        }
    }

    /// <param name="durationS">Since the last correction.</param>
    /// <param name="unreadS">Since the oldest reading that it had.</param>
    public void Correct(FieldInputs field, double durationS, double unreadS, FieldOutputs commands)
    {
        if (!hasLooked && !mode.IsShunting
            && (hadCutsOnHump || radars.SeeMovement(field) || !FieldWatch.TrainStands(field)))
        {
            counters.LastCountMs = field.ClockMs;
            Doubt(new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = Alarm.RestartWithCutsRolling }, 0, commands);
        }

        hasLooked = true;
        if (unreadS > LongestBlindS)
        {
            LoseCutsBefore(double.PositiveInfinity);
        }

        counters.Update(field, unreadS, HasUnknownAxles, commands);
        if (unreadS > LongestBlindS)
        {
            // Cuts that were first counted during the gap are lost too, and the train has moved by who knows how much.
            LoseCutsBefore(double.PositiveInfinity);
            hasLostTrain = crest.HasTrain;
            if (HasDoubts && mode.IsHumping)
            {
                board.Raise(Alarm.StaleInputs, commands);
            }
        }

        if (counters.SawStrangers is { } counter)
        {
            ControlEvent about = counters.AboutDue(counter)
                ?? new ControlEvent(EventKind.Alarm, crest.HasTrain ? crest.LastTrain : 0, 0);
            Doubt(about with { Alarm = Alarm.UnknownAxle }, counter.AtM, commands);
        }

        if (mode.IsShunting)
        {
            return;
        }

        radars.Update(traffic.Moving, field, durationS, commands);
        foreach (Cut cut in traffic.Moving)
        {
            if ((HasUnknownAxles || hasLostTrain) && cut.IsPushed && cut.Progress.IsSeen)
            {
                cut.On(CutTrigger.Vanishes);
            }

            if (cut.IsOnHump && !cut.IsLost)
            {
                FollowSwitches(cut, field, commands);
                FollowRetarders(cut, durationS, commands);
                overbraking.Watch(cut, durationS);
            }
        }

        // By index, since a cut that has parted adds another.
        for (int index = 0; index < traffic.Moving.Length; index++)
        {
            overdue.Watch(traffic.Moving[index], durationS, commands);
        }

        crest.EndIfEmpty(commands);
    }

    private void Roll(Cut cut, double durationS, FieldOutputs commands)
    {
        double beforeMps = cut.SpeedMps;
        if (cut.IsPushed)
        {
            crest.Push(cut, durationS, commands);
        }
        else
        {
            cut.Filter.Advance(cut.Route, calibration, durationS, ReachedM(cut));
        }

        if ((cut.Progress.AxlesCounted[0] > 1 || cut.Progress.FarthestCounter > 0 || cut.Progress.SinceRadarS < 1)
            && !cut.Progress.TouchesTrain && !cut.Consist.IsMeasured(cut.Consist.Count - 1))
        {
            cut.Filter.Doubt(UnmeasuredMpsPerRootS * Math.Sqrt(durationS / cut.Consist.Count));
        }

        (double rolledM, double driftM) = cut.Progress.Odometer;
        cut.Progress.Odometer =
            new Odometer(rolledM + (beforeMps + cut.SpeedMps) / 2 * durationS, driftM + cut.Filter.SpeedSdMps * durationS);
    }

    /// <summary>
    /// After a long way unseen, the estimate may be in a retarder while the cut has yet to come to the counter above it. The
    /// braking that it then missed would be put down to weak shoes.
    /// </summary>
    private double ReachedM(Cut cut) =>
        cut.Progress.OpenCounter is var next && next < cut.Route.Counters.Length && cut.Progress.AxlesCounted[next] == 0
        && !counters.HasFailed(cut.Route.Counters[next]) && new DueAxle(cut, next, 0).OverrunM < 4 * cut.Filter.PlaceSdM
            ? cut.Route.Counters[next].AtM
            : double.PositiveInfinity;

    private void Doubt(in ControlEvent alarm, double atM, FieldOutputs commands)
    {
        if (!HasUnknownAxles)
        {
            board.Raise(alarm, commands);
            LoseCutsBefore(atM + NearUnknownM);
        }

        HasUnknownAxles = true;
    }

    private void LoseCutsBefore(double rearM)
    {
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.IsOnHump && (cut.Progress.IsSeen || cut.IsRolling || !cut.Progress.TouchesTrain)
                && cut.RearM < rearM)
            {
                cut.On(CutTrigger.Vanishes);
            }
        }
    }

    /// <summary>A switch cannot move under a cut, so with the first axle well inside the zone it shows the way taken.</summary>
    private void FollowSwitches(Cut cut, FieldInputs field, FieldOutputs commands)
    {
        if (cut.Progress.SwitchesPassed == cut.Route.Turnouts.Length)
        {
            return;
        }

        (RailSwitch next, Side intended) = cut.Route.Turnouts[cut.Progress.SwitchesPassed];
        SwitchReading reading = field.Switches[next.Index];
        bool isInZone = cut.LastAxleAtM < next.LockedToM;
        if (cut.FirstAxleAtM < next.MiddleM || (isInZone && reading == SwitchReading.Moving))
        {
            return;
        }

        cut.Progress.SwitchesPassed++;
        if (isInZone && reading != (intended == Side.Left ? SwitchReading.Left : SwitchReading.Right))
        {
            Route? asked = cut.Progress.Diversion is { } way && cut.Route.DividingSwitch(way) == next ? way : null;
            (cut.Route, cut.Progress.Diversion) = (asked ?? yard.Diverted(cut.Route, next), null);
            cut.Filter.Divert(next.LockedFromM, cut.Route, calibration);
            cut.Replan(calibration);
            board.Raise(cut.Event(asked is null ? Alarm.Misroute : Alarm.ProtectiveDiversion), commands);
        }
    }

    private void FollowRetarders(Cut cut, double durationS, FieldOutputs commands)
    {
        Route route = cut.Route;
        int next = cut.Progress.RetardersPassed;
        for (int index = next; index < route.Retarders.Length; index++)
        {
            cut.Progress.BrakedMps[index] += cut.Filter.BrakingMps2(index) * durationS;
        }

        if (next < route.Retarders.Length && cut.LastAxleAtM > route.Retarders[next].ToM)
        {
            learning.LeftRetarder(cut, next, commands);
            if (++cut.Progress.RetardersPassed == route.Retarders.Length)
            {
                cut.ReportEstimates(commands);
            }
        }

        if (cut.Progress.RetardersPassed == route.Retarders.Length && cut.Progress.SwitchesPassed == route.Turnouts.Length
            && cut.RearM > route.BowlFromM + WatchedIntoBowlM && cut.IsRolling && !cut.IsInDoubt && !IsOnlyReckoned(cut))
        {
            learning.EnteredBowl(cut);
            cut.On(CutTrigger.ClearsRetarders);
        }
    }

    /// <summary>
    /// Only its estimate has taken it past a counter at a retarder. It may be standing short of that, or across it.
    /// </summary>
    private static bool IsOnlyReckoned(Cut cut) =>
        cut.Progress.OpenCounter is var next && next < cut.Route.Counters.Length
        && cut.Route.Counters[next].AtM < cut.Route.BowlFromM + WatchedIntoBowlM;
}
