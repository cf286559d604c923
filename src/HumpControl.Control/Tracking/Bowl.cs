using HumpControl.Control.Carrying;
using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Where each track's wagons stand, and the cuts still rolling towards them. A gauge sees only the nearest wagon: it
/// measures the last cut in while that rolls, and the standing wagons otherwise.
/// </summary>
internal sealed class Bowl(
    Yard yard, ControlSettings settings, Traffic traffic, Calibration calibration, CalibrationUpdate learning)
{
    /// <summary>Things move slowly here, so gauge readings are averaged and used this often.</summary>
    private const double IntervalS = 0.4;

    /// <summary>A cut teaches its track only from the part of its run that is surely free.</summary>
    private const double ClearOfStandingM = 12;
    private const double ClearOfRollingM = 40;

    private const double StandsAfterS = 40;

    /// <summary>For each interval: coupled cuts shelter each other from the air, which their filters leave out.</summary>
    private const double CoupledSdMps = 0.005;

    private readonly Track[] tracks = [.. yard.Routes.Select(route => new Track { StandingM = route.EndM })];
    private double elapsedS;

    /// <summary>The rear of the standing wagons. In a track not yet measured, they may be just clear of the cut.</summary>
    public double StandingM(Cut cut) =>
        tracks[cut.Route.Index] is { IsKnown: true } track
            ? track.StandingM
            : cut.Route.BowlFromM + cut.Consist.LengthM + ClearOfStandingM;

    /// <summary>Whether a cut fits in a track not yet measured is the operator's business.</summary>
    public double RoomM(Route route) => FreeLengthM(route) ?? double.MaxValue;

    public double? FreeLengthM(Route route) =>
        tracks[route.Index] is { IsKnown: true } track ? track.StandingM - route.BowlFromM : null;

    public void SetFreeLength(Route route, double freeM) =>
        (tracks[route.Index].StandingM, tracks[route.Index].IsKnown) = (Math.Min(route.BowlFromM + freeM, route.EndM), true);

    /// <summary>Once shunting begins, no track is known until it is measured or typed in.</summary>
    public void Forget()
    {
        foreach (ref Track track in tracks.AsSpan())
        {
            track.IsKnown = false;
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

        (double mean, double sd) = calibration.TrackResistanceNPerKn(route);
        return new CarriedTrack(route.Track, mean, sd, isChanging ? null : FreeLengthM(route), isCareful);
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
            if (!double.IsNaN(field.FreeLengthM[index]))
            {
                tracks[index].GaugeSumM += Gauge.WholeM(field.FreeLengthM[index]);
                tracks[index].Readings++;
            }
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
        double clearM = ahead is null ? track.StandingM - ClearOfStandingM : ahead.RearM - ClearOfRollingM;
        if (cut.FrontM > clearM || cut.SpeedMps < 0.3)
        {
            learning.EndedFreeRun(cut, commands);
        }

        if (ahead is not null && (cut.State == CutState.Coupled || cut.FrontM >= ahead.RearM))
        {
            CalibrationUpdate.ReportShift(ahead, commands);
            Join(ahead, cut);
        }

        if (cut.SpeedMps < 0.03 || (ahead is null && cut.FrontM >= track.StandingM))
        {
            learning.EndedFreeRun(cut, commands);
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
        for (int index = 0; index < tracks.Length; index++)
        {
            ref Track track = ref tracks[index];
            if (track.Readings > 0)
            {
                ReadGauge(ref track, yard.Routes[index].BowlFromM);
            }

            (track.GaugeSumM, track.Readings, track.Nearest, track.IsChanging) = (0, 0, null, false);
        }
    }

    private void ReadGauge(ref Track track, double bowlFromM)
    {
        double nearestM = bowlFromM + track.GaugeSumM / track.Readings;

        // Readings this close together are not wholly independent.
        double sdM = 1.5 * Priors.GaugeSdM / Math.Sqrt(track.Readings);
        if (track.Nearest is { IsInBowl: true } hidden && hidden.RearM - nearestM > ClearOfRollingM)
        {
            // Something else is nearer than the last cut in: wagons have been set back from the far end.
            EndWithAllAhead(hidden);
            (track.StandingM, track.IsKnown) = (nearestM, true);
        }
        else if (track.Nearest is { IsInBowl: true } cut && cut.RearM > bowlFromM + 3 * Priors.GaugeSdM)
        {
            double beforeMps = cut.SpeedMps;
            cut.Filter.ObservePlace(
                nearestM + cut.Consist.LengthM, sdM + yard.Condition.SlackM * cut.Consist.Count, elapsedS / 2);
            for (Cut each = cut; each.State == CutState.Coupled && traffic.AheadInTrack(each) is { } ahead; each = ahead)
            {
                ahead.Filter.Nudge(cut.SpeedMps - beforeMps);
            }

            Progress progress = cut.Progress;
            (progress.GaugedM, progress.UnmovedS) =
                nearestM > progress.GaugedM + Priors.GaugeSdM ? (nearestM, 0) : (progress.GaugedM, progress.UnmovedS + elapsedS);
            if (progress.UnmovedS > StandsAfterS)
            {
                // It has met wagons that nobody knew of, and the model would roll it on for ever.
                EndWithAllAhead(cut);
                track.StandingM = nearestM;
            }
        }
        else if (!track.IsChanging)
        {
            double surpriseM = nearestM - track.StandingM;
            track.StandingM += Math.Abs(surpriseM) > 4 * sdM ? surpriseM : surpriseM / 4;
            track.IsKnown = true;
        }
    }

    private struct Track
    {
        public double StandingM;
        public bool IsKnown;
        public bool EndsWithCareful;
        public double GaugeSumM;
        public int Readings;

        // The last cut in, and whether any cut was under the gauge during this interval.
        public Cut? Nearest;
        public bool IsChanging;
    }
}
