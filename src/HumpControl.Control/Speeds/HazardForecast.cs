using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Speeds;

/// <summary>Stops the humping for what can be foreseen: a cut that must not roll, or two that will meet on the hump.</summary>
internal sealed class HazardForecast(
    BufferSizes sizes, Traffic traffic, Crest crest, Bowl bowl, Restrictions restrictions, RetarderWatch retarders,
    AlarmBoard board,
    ModeMachine mode, bool isShadow)
{
    private const double IntervalS = 0.2;

    /// <summary>Where the train must stand, for a cut that must not roll.</summary>
    private const double ShortOfCrestM = 3;

    /// <summary>
    /// A cut that would leave the last position this much too fast cannot be taken over by the sound retarders.
    /// </summary>
    private const double TooFastMps = 0.7;

    /// <summary>A meeting is foreseen once the planners have had some looks at it and still run this late.</summary>
    private const double MeetingS = 1.5;
    private const double NearM = 2;
    private const int LooksToBeSure = 3;

    private readonly Separation gates = new(sizes);
    private double dueS;
    private int looks;

    /// <summary>What stands in the way of the next cut over the crest.</summary>
    public Alarm Obstacle(Cut cut) =>
        cut.Handling == Handling.NoHump ? Alarm.NoHumpWagon
        : restrictions.IsClosed(cut.Route) ? Alarm.TrackClosed
        : !bowl.HasRoomFor(cut, cut.Route) ? Alarm.TrackFull
        : cut.IsHeld && !isShadow ? Alarm.CutHeld
        : IsTooFast(cut) ? Alarm.BrakingShort
        : Alarm.None;

    /// <summary>What would stop the train again before any cut had left it.</summary>
    public Alarm StandingObstacle()
    {
        foreach (Cut cut in traffic.Moving)
        {
            if (cut is { IsPushed: true, Progress.IsSeen: false } && Obstacle(cut) is var obstacle and not Alarm.None
                && (IsNext(cut) || (cut == crest.Foremost && cut.HasRaised(obstacle))))
            {
                return obstacle;
            }
        }

        return Alarm.None;
    }

    public void Look(double nowS, FieldOutputs commands)
    {
        if (!mode.IsHumping || nowS < dueS)
        {
            return;
        }

        dueS = nowS + IntervalS;
        Cut? meeting = null;
        foreach (Cut cut in traffic.Moving)
        {
            if (IsNext(cut) && Obstacle(cut) is var obstacle and not Alarm.None)
            {
                board.RaiseOnce(cut, obstacle, commands);
                return;
            }

            if (cut.IsRolling && !cut.HasRaised(Alarm.CatchUpForeseen) && IsAboutToMeet(cut))
            {
                (meeting, looks) = (cut, LooksToBeSure);
            }

            meeting ??= cut.IsRolling && !cut.HasRaised(Alarm.CatchUpForeseen) && WillMeet(cut, nowS) ? cut : null;
        }

        looks = meeting is null ? 0 : looks + 1;
        if (meeting is not null && looks >= LooksToBeSure)
        {
            board.RaiseOnce(meeting, Alarm.CatchUpForeseen, commands);
        }
    }

    /// <summary>The train must be stopped now, if this cut is to stay short of the crest.</summary>
    private bool IsNext(Cut cut) => cut.IsPushed && !cut.Progress.IsSeen
        && cut.FrontM
        + crest.MayBeNearerM(cut) > -Math.Max(ShortOfCrestM + CutStatus.StoppingM(crest.PushingSpeedMps), Crest.UnseenM);

    /// <summary>Once the train has been stopped for it, the operator may let it go.</summary>
    private bool IsTooFast(Cut cut) =>
        !cut.HasRaised(Alarm.BrakingShort) && cut.LetGoWith is null
        && cut.Plan.IsSettled && cut.Ceilings.AreValid
        && cut.Plan.ExitMps[cut.LastPosition] > cut.Arrival.ExitMps + TooFastMps && retarders.IsAnyFailedOn(cut.Route);

    /// <summary>By places and speeds alone, for a cut ahead that rolls as no timetable foresaw.</summary>
    private bool IsAboutToMeet(Cut behind)
    {
        foreach (Cut ahead in behind.RearM > behind.Course.PartingM && behind.FrontM < behind.Route.Positions[^1].FromM
            ? traffic.Moving
            : [])
        {
            if (ahead == behind)
            {
                break;
            }

            double sharedToM = ahead.Route.DividingSwitch(behind.Route)?.FoulingM ?? double.MaxValue;
            if (ahead.IsRolling && ahead.RearM < sharedToM
                && ahead.RearM - behind.FrontM < NearM + MeetingS * Math.Max(0, behind.SpeedMps - ahead.SpeedMps))
            {
                return true;
            }
        }

        return false;
    }

    private bool WillMeet(Cut behind, double nowS)
    {
        // A wagon that has weighed heavier than listed is planned on an empty's steps only until the first position bears it out.
        bool awaitsProof = behind.Mass is { UnprovenKg: > 0, IsUnweighed: false } && behind.PositionsPassed == 0;
        foreach (Cut ahead in behind.Plan.IsSettled && !awaitsProof ? traffic.Moving : [])
        {
            if (ahead == behind)
            {
                break;
            }

            foreach (ref readonly Gate gate in ahead.IsRolling && ahead.Plan.IsSettled
                ? gates.Between(ahead, behind)
                : [])
            {
                double aheadGoneS = Separation.When(ahead, gate.BehindM + ahead.Consist.LengthM, nowS).AtS;
                if (gate.BehindM < behind.Route.BowlFromM
                    && aheadGoneS - Separation.When(behind, gate.BehindM, nowS).AtS > MeetingS)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
