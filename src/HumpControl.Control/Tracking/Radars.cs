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
    /// <summary>A beam has no sharp ends, and is aimed by hand.</summary>
    private const double EdgeM = 7;

    /// <summary>A pushed cut that reads this much faster than the train has left it, or its front has.</summary>
    private const double OutrunningMps = 0.2;

    private const double OtherCutMps = 0.25;
    private const double SilentS = 1.5, FrozenS = 1;

    /// <summary>Well above the speed at which a radar loses its signal.</summary>
    private const double VisibleMps = 0.8;
    private const double FadingMps = 0.42, FadedS = 0.5;
    private const double StandingMps = 0.05;

    // A radar may differ from a bogie's speed by this, and by more in a longer cut, whose wagons run in and out.
    private const double AgreementMps = 0.12, AgreementShare = 0.03, AgreementSds = 3.5, RunInMps = 0.35;
    private const int VerdictsNeeded = 2;

    /// <summary>A radar is trusted again once its shift is below this share of a faulty one.</summary>
    private const double SoundShiftShare = 0.5;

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
                && cut.RearM < cut.Route.Radars[^1].ToM + 2 * EdgeM && cut.FrontM > -1)
            {
                Claim(cut, cuts[(cuts.IndexOf(cut) + 1)..], field, durationS, commands);
            }
        }

        for (int index = 0; index < watches.Length; index++)
        {
            ref Watch watch = ref watches[index];
            watch.UnchangedS = field.RadarMps[index] == watch.LastMps ? watch.UnchangedS + durationS : 0;
            (watch.LastMps, watch.SinceReadS) = (field.RadarMps[index], watch.SinceReadS + durationS);
            if (watch.UnchangedS > FrozenS && !watch.IsBorneOut && field.PushingSpeedMps != watch.LastMps)
            {
                Condemn(index, null, commands);
            }

            (watch.IsClaimed, watch.IsPassedOn, watch.IsHidden, watch.IsBorneOut) = (false, false, false, false);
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
        RadarModel model = calibration.Of(yard.Radars[radar]);
        double radarSd = model.SdMps(speedMps), bogieSd = Math.Sqrt(2) * calibration.CounterSdM(speedMps) / bogie.DurationS;
        double sdMps = Math.Sqrt(radarSd * radarSd + bogieSd * bogieSd);
        double unsteadyMps = Math.Abs(gainedMps) / 2 + (cut.Consist.Count > 1 ? RunInMps : 0);
        double allowedMps = Math.Max(AgreementMps + AgreementShare * speedMps, AgreementSds * sdMps) + unsteadyMps;
        bool agrees = Math.Abs(radarMps - speedMps) <= allowedMps;
        if (agrees && speedMps > VisibleMps)
        {
            model.Compare(radarMps / speedMps - 1, (sdMps + unsteadyMps / AgreementSds) / speedMps);
        }

        ref int verdicts = ref watches[radar].Verdicts;
        verdicts = agrees ? Math.Max(verdicts, 0) + 1 : Math.Min(verdicts, 0) - (cut.IsDisputed ? VerdictsNeeded : 1);
        if (verdicts >= VerdictsNeeded && watches[radar].UnchangedS < FrozenS && model.ShareOfFaultyShift < SoundShiftShare)
        {
            board.Set(Alarm.RadarFailed, false, commands, radar);
        }
        else if ((verdicts <= -VerdictsNeeded || model.ShareOfFaultyShift >= 1) && !board.Stands(Alarm.RadarFailed, radar))
        {
            Condemn(radar, cut, commands);
            cut.Filter.Relearn(cut.Route, calibration);
            cut.Filter.Put(frontM + speedMps * bogie.AgoS, 0.3, speedMps, allowedMps / 2);
        }
    }

    /// <summary>Wagons that no counter has seen may have parted from the cut, and stayed on the train.</summary>
    private static double SureRearM(Cut cut) =>
        cut.Progress.AxlesCounted[0] is var counted and > 0 && counted < cut.Consist.Axles
            ? cut.FrontM - cut.Consist.AxleOffsetsM[counted - 1] - 1
            : cut.RearM;

    private void Condemn(int radar, Cut? by, FieldOutputs commands)
    {
        watches[radar].Verdicts = 0;
        board.Set(Alarm.RadarFailed, true, commands, radar, about: by?.Event(EventKind.Alarm));
    }

    private double DoubtM(Cut cut) => EdgeM + 3 * cut.Filter.PlaceSdM + yard.Condition.SlackM * cut.Consist.Count;

    /// <summary>Whether a later cut may be what a radar sees, once the one before has left.</summary>
    private bool MayShowAny(Radar radar, ReadOnlySpan<Cut> behind)
    {
        foreach (Cut cut in behind)
        {
            if (cut.State != CutState.Ended && (cut.IsInDoubt || cut.FrontM + DoubtM(cut) > radar.FromM)
                && cut.Route.Radars.Contains(radar))
            {
                return true;
            }
        }

        return false;
    }

    private void Claim(Cut cut, ReadOnlySpan<Cut> behind, FieldInputs field, double durationS, FieldOutputs commands)
    {
        double doubtM = DoubtM(cut);
        for (int place = 0; place < cut.Route.Radars.Length; place++)
        {
            Radar radar = cut.Route.Radars[place];
            ref Watch watch = ref watches[radar.Index];
            if (watch.IsHidden || cut.RearM - doubtM > radar.ToM)
            {
                continue;
            }

            double speedMps = field.RadarMps[radar.Index];
            bool mayBeInZone = cut.FrontM + doubtM + 3 * cut.Filter.PlaceSdM >= radar.FromM;
            bool mayHaveLeft = SureRearM(cut) + doubtM >= radar.ToM;
            watch.IsBorneOut |= cut.IsInDoubt || (mayBeInZone && Math.Abs(speedMps - cut.SpeedMps) < 0.3);
            watch.IsHidden = !mayHaveLeft;

            // Near the end of the zone, a speed that is plainly not this cut's is the next one's. But if it is not that one's
            // either, the first has struck the wagons ahead.
            bool isAtEnd = mayHaveLeft && cut.State == CutState.Rolling && cut.RearM + EdgeM / 2 > radar.ToM;
            watch.IsPassedOn = (isAtEnd || watch.IsPassedOn)
                && Math.Abs(speedMps - cut.SpeedMps) > OtherCutMps + AgreementSds * calibration.Of(radar).SdMps(speedMps);
            if (watch.IsClaimed || watch.IsPassedOn)
            {
                continue;
            }

            watch.IsClaimed = true;
            if (!mayBeInZone || cut.IsLost)
            {
                continue;
            }

            if (double.IsNaN(speedMps))
            {
                Miss(cut, radar, isSurelyInZone: !mayHaveLeft && cut.FrontM - doubtM > radar.FromM, durationS, commands);
            }
            else if (!mayHaveLeft || (cut.Progress.AxlesCounted[0] == cut.Consist.Axles && !MayShowAny(radar, behind)))
            {
                watch.SilentS = 0;
                Read(cut, place, speedMps, field.RadarAgeMs[radar.Index] / 1000.0);
            }
        }
    }

    /// <summary>Any radar loses its signal for a moment now and then.</summary>
    private void Miss(Cut cut, Radar radar, bool isSurelyInZone, double durationS, FieldOutputs commands)
    {
        ref Watch watch = ref watches[radar.Index];
        bool hasFaded = watch.SinceReadS is > FadedS and < FrozenS && cut.Progress.SinceRadarS > FadedS
            && cut.Progress.SinceRadarS < FrozenS && watch.FollowedMps < FadingMps
            && (cut.SpeedMps < VisibleMps || cut.IsDisputed);
        if (hasFaded && cut.IsRolling && cut.RearM + 1 < radar.ToM)
        {
            // The radar has lost it as it slowed, so it is all but standing, whatever the estimate says.
            cut.On(CutTrigger.Vanishes);
            board.RaiseOnce(cut, Alarm.CutStalled, commands);
        }

        bool isSurelyRolling = cut.SpeedMps > VisibleMps && cut.Progress.SinceCountS < SilentS;
        watch.SilentS += isSurelyInZone && isSurelyRolling ? durationS : 0;
        if (watch.SilentS > SilentS)
        {
            Condemn(radar.Index, cut, commands);
        }
    }

    /// <param name="place">In the route's radars.</param>
    private void Read(Cut cut, int place, double speedMps, double ageS)
    {
        Radar radar = cut.Route.Radars[place];
        RadarModel model = calibration.Of(radar);
        ref Watch watch = ref watches[radar.Index];
        cut.Progress.Sighting = (radar.Index, cut.Filter.Corrected(place, speedMps, ageS));

        // A value that has not changed is no new measurement, whether the radar is slow to poll or frozen.
        bool isAsPushed = cut is { IsPushed: true, Progress.TouchesTrain: true }
            && (!cut.Progress.IsSeen || speedMps < cut.SpeedMps + Math.Max(OutrunningMps, 3 * model.SdMps(speedMps)));
        if (HasFailed(radar) || isAsPushed || speedMps == watch.LastMps)
        {
            return;
        }

        (double sds, bool isUpset) = cut.Filter.ObserveRadar(place, speedMps, ageS, model);
        if (isUpset)
        {
            cut.On(CutTrigger.IsContradicted);
        }

        if (cut.State is CutState.Rolling && cut.Filter is { IsSteady: true, WasJolted: false } && watch.SinceReadS < FadedS)
        {
            model.Learn(sds, watch.SinceReadS);
        }
        else
        {
            model.Pause();
        }

        (cut.Progress.SinceRadarS, cut.Progress.RadarSdMps, watch.SinceReadS) = (0, model.SdMps(speedMps), 0);

        // The estimate lags behind a cut whose brakes drag. Only in the last position may a sound one be anywhere near so slow.
        bool mayDrag = cut.IsDisputed || cut.FrontM < cut.Route.Positions[^1].FromM;
        watch.FollowedMps = Math.Min(cut.SpeedMps, speedMps + (mayDrag ? -1 : 2) * cut.Progress.RadarSdMps);
    }

    private struct Watch
    {
        public double LastMps;
        public double UnchangedS;
        public double SilentS;

        // Since a cut's filter took a reading, and the speed that it was left with.
        public double SinceReadS;
        public double FollowedMps;

        /// <summary>Agreements with the counters in a row, or, below zero, disagreements.</summary>
        public int Verdicts;

        // Within one scan: a cut has taken the radar; one has left it to the next; one hides those behind from it; and one's
        // speed explains the reading.
        public bool IsClaimed;
        public bool IsPassedOn;
        public bool IsHidden;
        public bool IsBorneOut;
    }
}
