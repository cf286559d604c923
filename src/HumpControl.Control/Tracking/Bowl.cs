using HumpControl.Control.Carrying;
using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Where each track's wagons stand, and the cuts still rolling towards them. A gauge sees only the nearest wagon: it
/// measures the last cut in while that rolls, and the standing wagons otherwise.
/// </summary>
internal sealed class Bowl(Yard yard, ControlSettings settings, Traffic traffic, Calibration calibration)
{
    /// <summary>Things move slowly here, so gauge readings are averaged and used this often.</summary>
    private const double IntervalS = 0.4;

    /// <summary>A cut teaches its track only from the part of its run that is surely free.</summary>
    private const double ClearOfStandingM = 12;
    private const double ClearOfRollingM = 40;

    private const double GaugeErrorShare = 0.03;
    private const double StandsAfterS = 40, CreepingMps = 0.3;

    /// <summary>For each interval: coupled cuts shelter each other from the air, which their filters leave out.</summary>
    private const double CoupledSdMps = 0.005;

    private readonly Track[] tracks = [.. yard.Routes.Select(route => new Track { StandingM = route.EndM })];
    private double elapsedS;

    /// <summary>The rear of the standing wagons. In a track not yet measured, they may be just clear of the cut.</summary>
    public Estimate StandingM(Cut cut) =>
        tracks[cut.Route.Index] is { IsKnown: true } track
            ? new Estimate(track.StandingM, track.StandingSdM)
            : new Estimate(cut.Route.BowlFromM + cut.Consist.LengthM + ClearOfStandingM, 0);

    /// <summary>After the cuts ahead of it. Whether it fits in a track not yet measured is the operator's business.</summary>
    public bool HasRoomFor(Cut cut, Route route)
    {
        double roomM = FreeLengthM(route) ?? double.MaxValue;
        foreach (Cut bound in traffic.Moving[..(traffic.Moving.IndexOf(cut) + 1)])
        {
            bool takesRoom = bound == cut || (bound.Route == route && bound.State != CutState.Ended);
            roomM -= takesRoom ? bound.Consist.LengthM + bound.Consist.LengthDoubt().LongerM : 0;
        }

        return roomM > 0;
    }

    /// <summary>As far as a gauge can tell at that distance.</summary>
    public bool IsEmpty(Route route) =>
        tracks[route.Index] is { IsKnown: true } track
        && route.EndM - track.StandingM
            < 2 * Priors.GaugeSdM + calibration.GaugeOf(route).StepM + GaugeErrorShare * (route.EndM - route.BowlFromM);

    public double? FreeLengthM(Route route) =>
        tracks[route.Index] is { IsKnown: true } track ? track.StandingM - route.BowlFromM : null;

    public void SetFreeLength(Route route, double freeM) =>
        (tracks[route.Index].StandingM, tracks[route.Index].IsKnown) = (Math.Min(route.BowlFromM + freeM, route.EndM), true);

    /// <summary>
    /// Where the gauge says otherwise, the shorter length stands: it is the cautious one for braking and for shoes.
    /// </summary>
    public OrderResult TypeIn(Route route, double freeM)
    {
        GaugeModel gauge = calibration.GaugeOf(route);
        Why why = Contradiction(gauge, freeM);
        if (why != Why.GaugeReadsLess)
        {
            SetFreeLength(route, freeM);
            tracks[route.Index].IsTypedShort = why == Why.GaugeReadsMore;
        }

        return new OrderResult(why != Why.GaugeReadsLess, why, FreeLengthM: why == Why.None ? 0 : gauge.ReadM);
    }

    /// <summary>Once shunting begins, no track is known until it is measured or typed in.</summary>
    public void Forget()
    {
        foreach (ref Track track in tracks.AsSpan())
        {
            (track.IsKnown, track.IsTypedShort) = (false, false);
        }
    }

    public void Forget(Route route) => tracks[route.Index].IsKnown = false;

    /// <summary>Nobody will see where a cut that is still rolling stops, so its track's free length is not passed on.</summary>
    public CarriedTrack Carry(Route route)
    {
        bool isChanging = false, isCareful = EndsWithCareful(route);
        foreach (Cut cut in traffic.Moving)
        {
            bool isOnItsWay = cut.Route == route && (cut.IsRolling || cut.IsInBowl);
            (isChanging, isCareful) = (isChanging || isOnItsWay, isOnItsWay ? cut.Handling == Handling.Careful : isCareful);
        }

        return new CarriedTrack(route.Track, isChanging ? null : FreeLengthM(route), isCareful);
    }

    public void Restore(CarriedTrack carried)
    {
        if (yard.RouteTo(carried.Track) is not { } route)
        {
            return;
        }

        tracks[route.Index].EndsWithCareful = carried.EndsWithCareful;
        if (carried.FreeLengthM is { } freeM)
        {
            SetFreeLength(route, freeM);
        }
    }

    /// <summary>Between trains a track may be worked from its far end, which only its gauge would tell.</summary>
    public void DoubtUngauged(FieldInputs field)
    {
        for (int index = 0; settings.HasFreeLengthGauges && index < tracks.Length; index++)
        {
            tracks[index].IsKnown &= !double.IsNaN(field.FreeLengthM[index]);
        }
    }

    public bool EndsWithCareful(Route route) => tracks[route.Index].EndsWithCareful;

    public void Advance(FieldInputs field, double durationS, FieldOutputs commands)
    {
        for (int index = 0; index < tracks.Length; index++)
        {
            calibration.GaugeOf(yard.Routes[index]).Read(Gauge.WholeM(field.FreeLengthM[index]), durationS);
        }

        elapsedS += durationS;
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.IsInBowl)
            {
                cut.Arrival.UnrolledS += durationS;
            }

            if (!cut.Arrival.HasEntered && IsInTrack(cut))
            {
                cut.Arrival.HasEntered = true;
                commands.Report(cut.Event(EventKind.EnteredTrack) with
                {
                    Track = cut.Route.Track,
                    Wagon = cut.FirstWagon + 1,
                    Wagons = cut.Consist.Count,
                });
            }
        }

        if (elapsedS >= IntervalS)
        {
            RollCuts(commands);
            ReadGauges();
            elapsedS = 0;
        }
    }

    /// <summary>By its estimate, or, for a cut that was lost, by the track's own counter.</summary>
    private static bool IsInTrack(Cut cut) =>
        cut.IsInBowl
        || (cut.IsLost && cut.Route.Counters[^1].AtM > cut.Route.Sections[^1].FromM
            && cut.Progress.AxlesCounted[cut.Route.Counters.Length - 1] > 0);

    private static void Join(Cut ahead, Cut behind)
    {
        double share = behind.Consist.InertiaKg / (ahead.Consist.InertiaKg + behind.Consist.InertiaKg);
        double speedMps = share * behind.SpeedMps + (1 - share) * ahead.SpeedMps;
        if (behind.State == CutState.Coupled)
        {
            // Another jolt would drop what ties its speed to its place, and the gauge could then never correct the speed.
            behind.Filter.Nudge(speedMps - behind.SpeedMps);
            behind.Filter.Doubt(CoupledSdMps);
        }
        else
        {
            behind.Filter.Jolt(speedMps, 0.1);
        }

        ahead.Filter.Jolt(speedMps, 0.1);
        ahead.Filter.Put(behind.FrontM + ahead.Consist.LengthM, behind.Filter.PlaceSdM, speedMps, 0.1);
        behind.On(CutTrigger.CatchesUp);
    }

    private void RollCuts(FieldOutputs commands)
    {
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.IsInBowl && cut.Arrival.UnrolledS > 0)
            {
                cut.Filter.Advance(cut.Route, calibration, cut.Arrival.UnrolledS);
                cut.Arrival.UnrolledS = 0;
            }

            if (cut.IsInBowl
                || (cut.IsRolling && !cut.IsLost && cut.FrontM > cut.Route.BowlFromM - ClearOfStandingM))
            {
                ref Track track = ref tracks[cut.Route.Index];
                if (cut.IsInBowl)
                {
                    Settle(cut, ref track, commands);
                }

                track.Nearest = cut.State == CutState.Ended ? null : cut;
                track.IsChanging = true;
            }
        }
    }

    private void Settle(Cut cut, ref Track track, FieldOutputs commands)
    {
        Cut? ahead = track.Nearest;
        double clearM = ahead is null ? track.StandingM - ClearOfStandingM - track.StandingSdM : ahead.RearM - ClearOfRollingM;
        if (cut.FrontM > clearM || cut.SpeedMps < 0.3)
        {
            CalibrationUpdate.EndedFreeRun(cut, commands);
        }

        if (ahead is not null && (cut.State == CutState.Coupled || cut.FrontM >= ahead.RearM))
        {
            CalibrationUpdate.ReportShift(ahead, commands);
            cut.Arrival.StruckMps = cut.State == CutState.Coupled ? cut.Arrival.StruckMps : cut.SpeedMps - ahead.SpeedMps;
            Join(ahead, cut);
        }

        if (cut.SpeedMps < 0.03 || (ahead is null && cut.FrontM >= track.StandingM))
        {
            CalibrationUpdate.EndedFreeRun(cut, commands);
            track.StandingSdM = cut.FrontM < track.StandingM ? cut.Filter.PlaceSdM : track.StandingSdM + 0.3;
            track.StandingM = Math.Min(cut.FrontM, track.StandingM) - cut.Consist.LengthM;
            track.EndsWithCareful = cut.Handling == Handling.Careful;
            EndWithAllAhead(cut);
        }
    }

    private void EndWithAllAhead(Cut last)
    {
        for (Cut? cut = last; cut is not null; cut = traffic.AheadInTrack(cut))
        {
            cut.On(CutTrigger.Stands);
        }
    }

    private void ReadGauges()
    {
        foreach (Route route in yard.Routes)
        {
            ref Track track = ref tracks[route.Index];
            GaugeModel gauge = calibration.GaugeOf(route);
            GaugeReading? fresh = gauge.Take();
            bool hasSignal = !double.IsNaN(gauge.ReadM);
            track.IsTypedShort &= track is { IsKnown: true, Nearest: null, IsChanging: false }
                && Contradiction(gauge, track.StandingM - route.BowlFromM) == Why.GaugeReadsMore;
            if (hasSignal && track.Nearest is { IsInBowl: true } cut)
            {
                FollowRolling(cut, ref track, gauge, fresh);
            }
            else if (hasSignal && !track.IsChanging && !track.IsTypedShort)
            {
                FindStanding(ref track, route, gauge, fresh);
            }

            (track.Nearest, track.IsChanging) = (null, false);
        }
    }

    /// <summary>None for a gauge with no signal.</summary>
    private static Why Contradiction(GaugeModel gauge, double freeM)
    {
        double dueM = freeM * gauge.Gain, errorM = 3 * Priors.GaugeSdM + GaugeErrorShare * freeM;
        return dueM > gauge.Bounds.MostM + errorM ? Why.GaugeReadsLess
            : dueM < gauge.Bounds.LeastM - errorM ? Why.GaugeReadsMore
            : Why.None;
    }

    private void FollowRolling(Cut cut, ref Track track, GaugeModel gauge, GaugeReading? fresh)
    {
        (Progress progress, double bowlFromM, double beforeMps) = (cut.Progress, cut.Route.BowlFromM, cut.SpeedMps);
        double expectedM = (cut.RearM - bowlFromM) * gauge.Gain;
        (progress.GaugedM, progress.UnmovedS) = gauge.ReadM > progress.GaugedM + Priors.GaugeSdM
            ? (gauge.ReadM, 0)
            : (progress.GaugedM, progress.UnmovedS + elapsedS);

        // Something else is nearer than the last cut in, as when wagons have been set back from the far end. Or the cut has met
        // wagons that nobody knew of, and the model would roll it on for ever.
        if (expectedM - gauge.Bounds.MostM > ClearOfRollingM || progress.UnmovedS > StandsAfterS + gauge.StepM / CreepingMps)
        {
            EndWithAllAhead(cut);
            track.IsKnown = false;
            FindStanding(ref track, cut.Route, gauge, fresh);
            return;
        }

        // A gauge that has not moved on to its next step when it should have says that the cut is short of that.
        bool isOverdue = gauge.StepM > 0 && expectedM > gauge.Bounds.MostM + Priors.GaugeSdM;
        fresh ??= isOverdue ? new GaugeReading(gauge.Bounds.MostM, 2 * Priors.GaugeSdM, 0) : null;
        if (fresh is (var readM, var sdM, var agoS) && expectedM > 3 * Priors.GaugeSdM)
        {
            cut.Filter.ObserveGauge(bowlFromM, readM, sdM + yard.Condition.SlackM * cut.Consist.Count, agoS);
            for (Cut each = cut; each.State == CutState.Coupled && traffic.AheadInTrack(each) is { } ahead; each = ahead)
            {
                ahead.Filter.Nudge(cut.SpeedMps - beforeMps);
            }
        }
    }

    /// <summary>What is known from the wagons' lengths stands for as long as the gauge agrees with it.</summary>
    private static void FindStanding(ref Track track, Route route, GaugeModel gauge, GaugeReading? fresh)
    {
        const double evenSds = 1.73, creepM = 0.2;
        (double meanM, double sdM) = ((track.StandingM - route.BowlFromM) * gauge.Gain, Math.Max(creepM, track.StandingSdM));
        (double leastM, double mostM) = gauge.Bounds;
        if (!track.IsKnown || meanM < leastM - 3 * Priors.GaugeSdM || meanM > mostM + 3 * Priors.GaugeSdM)
        {
            (meanM, sdM) = ((leastM + mostM) / 2, (mostM - leastM) / 2 / evenSds);
        }
        else if (fresh is { } reading)
        {
            double variance =
                sdM * sdM + Math.Max(creepM * creepM, Math.Min(1, Math.Abs(reading.ReadM - meanM) / reading.SdM - 2));
            double gain = variance / (variance + reading.SdM * reading.SdM);
            (meanM, sdM) = (meanM + gain * (reading.ReadM - meanM), Math.Sqrt(variance * (1 - gain)));
        }
        else if (gauge.StepM > 0)
        {
            double fromM = Math.Clamp(meanM - evenSds * sdM, leastM, mostM);
            double toM = Math.Clamp(meanM + evenSds * sdM, leastM, mostM);
            (meanM, sdM) = ((fromM + toM) / 2, (toM - fromM) / 2 / evenSds);
        }

        (track.StandingM, track.StandingSdM, track.IsKnown) = (route.BowlFromM + meanM / gauge.Gain, sdM, true);
    }

    private struct Track
    {
        public double StandingM;
        public double StandingSdM;
        public bool IsKnown;
        public bool EndsWithCareful;

        /// <summary>A length that was typed in overrules the gauge, until a cut comes in.</summary>
        public bool IsTypedShort;

        // The last cut in, and whether any cut was under the gauge during this interval.
        public Cut? Nearest;
        public bool IsChanging;
    }
}
