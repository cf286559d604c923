using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Finds wagons that are leaving their track at either end: a cut by its forecast, and standing wagons by a gauge that moves
/// on steadily. A closed track, and any in shunting, may have a locomotive in it.
/// </summary>
internal sealed class RunawayWatch(
    Yard yard, Traffic traffic, Crest crest, Tracker tracker, Bowl bowl, Calibration calibration, Restrictions restrictions,
    AlarmBoard board, ModeMachine mode)
{
    /// <summary>Without either, wagons that move away from the hump are being drawn out.</summary>
    private const double StartingWindMps = 6, AfterBlowS = 90;

    /// <summary>Wagons that have run up a counter-slope come back this far from its foot.</summary>
    private const double ReboundM = 100;

    private readonly Track[] tracks = [.. yard.Routes.Select(route => new Track(new GaugeTrend(calibration.GaugeOf(route))))];

    public bool SoundsSiren => board.StandsAnywhere(Alarm.RunningOut) || board.StandsAnywhere(Alarm.RunningBack);

    public void Check(FieldInputs field, double durationS, FieldOutputs commands)
    {
        FindCuts();
        bool hasDoubts = tracker.HasDoubts, isWorked = mode.IsShunting || (field.NewTrain is not null && !SoundsSiren);
        foreach (Route route in durationS > 0 ? yard.Routes.AsSpan() : [])
        {
            Track track = tracks[route.Index];
            bool isFree = !isWorked && !restrictions.IsClosed(route);
            track.Trend.Follow(isFree && track.FirstCut is null, durationS);
            track.SinceCutS = track.FirstCut is null ? track.SinceCutS + durationS : 0;

            // Unknown cuts may be rolling in any track. A reading that falls at once is of a cut coming in, and no limit to its
            // run.
            track.PackedM = hasDoubts ? double.PositiveInfinity
                : !isFree && track.FirstCut is null ? track.Trend.ReadM
                : track.Trend.IsAfresh ? double.MaxNumber(track.PackedM, track.Trend.ReadM)
                : track.PackedM;
            Judge(route, track, commands);
        }
    }

    private void FindCuts()
    {
        foreach (Track track in tracks)
        {
            track.FirstCut = null;
        }

        foreach (Cut cut in traffic.Moving)
        {
            if ((cut.IsRolling || cut.IsInBowl) && cut.FrontM > cut.Route.Positions[^1].FromM && !cut.IsLost)
            {
                Track track = tracks[cut.Route.Index];
                track.FirstCut ??= cut;
                track.PackedM = cut.Arrival.IsBooked ? track.PackedM
                    : Math.Max(track.PackedM, bowl.FreeLengthM(cut.Route) ?? double.PositiveInfinity) - cut.Consist.LengthM;
                cut.Arrival.IsBooked = true;
            }
        }
    }

    private void Judge(Route route, Track track, FieldOutputs commands)
    {
        GaugeTrend trend = track.Trend;
        bool wasOut = board.Stands(Alarm.RunningOut, route.Index), wasBack = board.Stands(Alarm.RunningBack, route.Index);
        bool mayBeLoose = track.SinceCutS < AfterBlowS || calibration.Wind.Mean.WindMps > StartingWindMps;
        bool isCutOut = track.FirstCut is { IsInBowl: true, Arrival.IsAimed: true } cut && cut.Arrival.RunsOut;
        bool isGroupOut = trend.SureStrides > 0 && route.FarEnd != FarEnd.Stop
            && (wasOut || (mayBeLoose && trend.ReadM > track.PackedM + 2 * trend.StrideM + calibration.GaugeOf(route).StepM));
        ControlEvent? about = isCutOut ? track.FirstCut!.Event(EventKind.Alarm) : null;
        board.Set(Alarm.RunningOut, isCutOut || isGroupOut, commands, route.Index, route.Track, about);

        // On a calm day with no train, a short move is likelier to be a locomotive closing the wagons up.
        bool isRebound = route.FootM < route.EndM && route.BowlFromM + trend.ReadM > route.FootM - ReboundM;
        bool isGroupBack = trend.SureStrides < (wasBack || mayBeLoose || crest.HasTrain ? 0 : -1) && !isRebound;
        board.Set(Alarm.RunningBack, isGroupBack, commands, route.Index, route.Track);
    }

    private sealed record Track(GaugeTrend Trend)
    {
        /// <summary>The foremost that is rolling in it.</summary>
        public Cut? FirstCut { get; set; }

        /// <summary>What its gauge would read if every gap that the cuts have left were closed up.</summary>
        public double PackedM { get; set; }

        public double SinceCutS { get; set; } = double.PositiveInfinity;
    }
}
