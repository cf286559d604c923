using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Gives each radar's speed to the foremost cut that has not left its zone, unless it may be the next one's. The
/// counters are the judges: a radar that they contradict is left out until they agree with it again.
/// </summary>
internal sealed class Radars(Yard yard, Calibration calibration, AlarmBoard board)
{
    private const double EdgeM = 1;
    private const double OnsetSdM = 0.25;

    /// <summary>A pushed cut that reads this much faster than the train has left it, or its front has.</summary>
    private const double OutrunningMps = 0.2;

    private const double SilentS = 0.5, FrozenS = 1;

    /// <summary>Well above the speed at which a radar loses its signal.</summary>
    private const double VisibleMps = 0.8;
    private const double FadingMps = 0.4;
    private const double StandingMps = 0.05;

    // A radar may differ from a bogie's speed by this, and by more in a longer cut, whose wagons run in and out.
    private const double AgreementMps = 0.12, AgreementShare = 0.03, RunInMps = 0.35;
    private const int VerdictsNeeded = 2;

    private readonly Watch[] watches = new Watch[yard.Radars.Length];

    public bool HasFailed(Radar radar) => board.Stands(Alarm.RadarFailed, radar.Index);

    /// <summary>Whether a sound radar sees anything move.</summary>
    public bool SeeMovement(FieldInputs field)
    {
        foreach (Radar radar in yard.Radars)
        {
            if (field.RadarMps[radar.Index] > StandingMps && !HasFailed(radar) && watches[radar.Index].UnchangedS <= FrozenS)
            {
                return true;
            }
        }

        return false;
    }

    public void Update(ReadOnlySpan<Cut> cuts, FieldInputs field, double durationS, FieldOutputs commands)
    {
        foreach (Cut cut in cuts)
        {
            cut.Progress.Sighting = (-1, 0);
            if (cut.State != CutState.Ended && !cut.Route.Radars.IsEmpty
                && cut.RearM < cut.Route.Radars[^1].ToM + 10 * EdgeM && cut.FrontM > -EdgeM)
            {
                Claim(cut, field, durationS, commands);
            }
        }

        for (int index = 0; index < watches.Length; index++)
        {
            ref Watch watch = ref watches[index];
            watch.UnchangedS = field.RadarMps[index] == watch.LastMps ? watch.UnchangedS + durationS : 0;
            (watch.LastMps, watch.HadSignal) = (field.RadarMps[index], !double.IsNaN(field.RadarMps[index]));
            if (watch.UnchangedS > FrozenS && !watch.IsBorneOut && field.PushingSpeedMps != watch.LastMps)
            {
                Condemn(index, null, commands);
            }

            (watch.IsClaimed, watch.IsHidden, watch.IsBorneOut) = (false, false, false);
        }
    }

    /// <summary>Holds the radar that has a cut in sight against the speed of one of its bogies over a counter.</summary>
    public void Compare(Cut cut, in BogiePassage bogie, double frontM, FieldOutputs commands)
    {
        (int radar, double radarMps) = cut.Progress.Sighting;
        if (radar < 0)
        {
            return;
        }

        double gainedMps = cut.Filter.AccelerationMps2 * (bogie.DurationS / 2 + bogie.AgoS),
            speedMps = bogie.SpeedMps + gainedMps;
        double allowedMps =
            AgreementMps + AgreementShare * speedMps + Math.Abs(gainedMps) / 2 + (cut.Consist.Count > 1 ? RunInMps : 0);
        ref int verdicts = ref watches[radar].Verdicts;
        verdicts = Math.Abs(radarMps - speedMps) <= allowedMps
            ? Math.Max(verdicts, 0) + 1
            : Math.Min(verdicts, 0) - (cut.IsDisputed ? VerdictsNeeded : 1);
        if (verdicts >= VerdictsNeeded && watches[radar].UnchangedS < FrozenS)
        {
            board.Set(Alarm.RadarFailed, false, commands, radar);
        }
        else if (verdicts <= -VerdictsNeeded && !board.Stands(Alarm.RadarFailed, radar))
        {
            Condemn(radar, cut, commands);
            cut.Filter.Relearn(cut.Route, calibration);
            cut.Filter.Put(frontM + speedMps * bogie.AgoS, 0.3, speedMps, allowedMps / 2);
        }
    }

    /// <summary>Wagons that no counter has seen may have parted from the cut, and stayed on the train.</summary>
    private static double SureRearM(Cut cut) =>
        cut.Progress.AxlesCounted[0] is var counted and > 0 && counted < cut.Consist.Axles
            ? cut.FrontM - cut.Consist.AxleOffsetsM[counted - 1] - EdgeM
            : cut.RearM;

    private void Condemn(int radar, Cut? by, FieldOutputs commands)
    {
        watches[radar].Verdicts = 0;
        board.Set(Alarm.RadarFailed, true, commands, radar, about: by?.Event(EventKind.Alarm));
    }

    private void Claim(Cut cut, FieldInputs field, double durationS, FieldOutputs commands)
    {
        double doubtM = EdgeM + 3 * cut.Filter.PlaceSdM + yard.Condition.SlackM * cut.Consist.Count;
        foreach (Radar radar in cut.Route.Radars)
        {
            ref Watch watch = ref watches[radar.Index];
            if (watch.IsHidden || cut.RearM - doubtM > radar.ToM)
            {
                continue;
            }

            double speedMps = field.RadarMps[radar.Index];
            bool mayBeInZone = cut.FrontM + 2 * doubtM >= radar.FromM;
            bool mayHaveLeft = SureRearM(cut) + doubtM >= radar.ToM;
            watch.IsBorneOut |= cut.IsInDoubt || (mayBeInZone && Math.Abs(speedMps - cut.SpeedMps) < 0.3);
            watch.IsHidden = !mayHaveLeft;
            if (watch.IsClaimed)
            {
                continue;
            }

            watch.IsClaimed = true;
            if (double.IsNaN(speedMps) && watch.LastMps < FadingMps && cut is { IsRolling: true, IsLost: false } && mayBeInZone
                && cut.Progress.SinceRadarS < FrozenS && cut.SpeedMps < VisibleMps && cut.RearM + EdgeM < radar.ToM)
            {
                // The radar has lost it as it slowed, so it is all but standing, whatever the estimate says.
                cut.On(CutTrigger.Vanishes);
                board.RaiseOnce(cut, Alarm.CutStalled, commands);
            }

            if (!mayBeInZone || mayHaveLeft || cut.IsLost)
            {
                continue;
            }

            bool isSurelyThere = cut.FrontM - doubtM > radar.FromM && cut.SpeedMps > VisibleMps
                && cut.Progress.SinceCountS < 2 * SilentS;
            watch.SilentS = double.IsNaN(speedMps) ? watch.SilentS + (isSurelyThere ? durationS : 0) : 0;
            if (watch.SilentS > SilentS)
            {
                Condemn(radar.Index, cut, commands);
            }
            else if (!double.IsNaN(speedMps))
            {
                Read(cut, radar, speedMps, Priors.RadarDelayS + field.RadarAgeMs[radar.Index] / 1000.0);
            }
        }
    }

    private void Read(Cut cut, Radar radar, double speedMps, double agoS)
    {
        cut.Progress.Sighting = (radar.Index, speedMps);
        ref Watch watch = ref watches[radar.Index];

        // A value that has not changed is no new measurement, whether the radar is slow to poll or frozen.
        bool isAsPushed = cut is { IsPushed: true, Progress.TouchesTrain: true }
            && (!cut.Progress.IsSeen || speedMps < cut.SpeedMps + OutrunningMps);
        if (HasFailed(radar) || isAsPushed || speedMps == watch.LastMps)
        {
            return;
        }

        // After a long blind run, the start of the signal is the first news of where the cut is.
        if (!watch.HadSignal && cut.Filter.PlaceSdM > OnsetSdM
            && Math.Abs(cut.FrontM - radar.FromM) < EdgeM + 6 * cut.Filter.PlaceSdM)
        {
            cut.Filter.ObservePlace(radar.FromM, OnsetSdM + cut.SpeedMps * (agoS - Priors.RadarDelayS), agoS);
        }

        if (!cut.Filter.ObserveSpeed(speedMps, Priors.RadarSdMps, agoS))
        {
            cut.On(CutTrigger.IsContradicted);
        }

        cut.Progress.SinceRadarS = 0;
    }

    private struct Watch
    {
        public double LastMps;
        public double UnchangedS;
        public double SilentS;
        public bool HadSignal;

        /// <summary>Agreements with the counters in a row, or, below zero, disagreements.</summary>
        public int Verdicts;

        // Within one scan: a cut has taken the radar; one hides those behind from it; and one's speed explains the reading.
        public bool IsClaimed;
        public bool IsHidden;
        public bool IsBorneOut;
    }
}
