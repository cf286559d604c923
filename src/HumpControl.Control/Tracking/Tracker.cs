using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Tracking;

/// <summary>Keeps each cut on the hump matched to the counters, radars and switches, from the crest to the bowl.</summary>
internal sealed class Tracker(Yard yard, Traffic traffic, Crest crest, Experience experience, Humping humping)
{
    private const double StalledMps = 0.05;
    private const double StalledAfterOverdueS = 10;

    /// <summary>Less braking than this has not shown the friction.</summary>
    public const double TellingBrakingMps = 0.25;

    private readonly Counters counters = new(yard, crest);
    private readonly Radars radars = new(yard);

    public void Advance(FieldInputs field, double durationS, FieldOutputs commands)
    {
        crest.Advance(field.PushingSpeedMps, durationS);
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.Stage == Stage.Pushed)
            {
                crest.Push(cut, durationS, commands);
            }
            else if (cut.Stage == Stage.Rolling && !cut.Progress.IsStalled)
            {
                cut.Filter.Advance(cut.Route, experience, durationS);
            }
        }

        if (!counters.Update(traffic.Moving, field))
        {
            humping.Stop(new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = Alarm.UnknownAxle }, commands);
        }

        radars.Update(traffic.Moving, field);
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.IsOnHump)
            {
                FollowSwitches(cut, field, commands);
                FollowRetarders(cut, durationS, commands);
                WatchForStall(cut, durationS, commands);
            }
        }
    }

    /// <summary>A switch cannot move under a cut, so with the first axle well inside the zone it shows the way taken.</summary>
    private void FollowSwitches(Cut cut, FieldInputs field, FieldOutputs commands)
    {
        if (cut.Progress.SwitchesPassed == cut.Route.Turnouts.Length || cut.Progress.OverdueS > 0)
        {
            return;
        }

        (RailSwitch next, Side intended) = cut.Route.Turnouts[cut.Progress.SwitchesPassed];
        SwitchReading reading = field.Switches[next.Index];
        if (cut.FrontM - cut.Consist.FirstAxleM < (next.LockedFromM + next.LockedToM) / 2 || reading == SwitchReading.Moving)
        {
            return;
        }

        cut.Progress.SwitchesPassed++;
        if (reading != (intended == Side.Left ? SwitchReading.Left : SwitchReading.Right))
        {
            cut.Route = yard.Diverted(cut.Route, next);
            cut.Filter.ExpectFrom(next.LockedFromM, cut.Route, experience);
            cut.Ceilings.Withdraw();
            cut.Course.Survey(cut, experience);
            cut.Arrival.Reset();
            cut.Plan.Reset();
            commands.Report(cut.Event(Alarm.Misroute));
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

        if (next < route.Retarders.Length && cut.FrontM - cut.Consist.LastAxleM > route.Retarders[next].ToM)
        {
            if (cut.Progress.BrakedMps[next] > TellingBrakingMps && !cut.Filter.WasJolted)
            {
                experience.Of(route.Retarders[next]).LearnStrength(cut.Filter.Friction(next) * cut.Filter.MeanGrip);
            }

            if (++cut.Progress.RetardersPassed == route.Retarders.Length)
            {
                (double mean, double sd) = cut.Filter.ResistanceNPerKn;
                commands.Report(cut.Event(EventKind.Resistance) with { Value = mean, Sd = sd });
            }
        }

        if (cut.Progress.RetardersPassed == route.Retarders.Length && cut.Progress.SwitchesPassed == route.Turnouts.Length
            && cut.RearM > route.BowlFromM && cut.Stage == Stage.Rolling)
        {
            cut.Stage = Stage.InBowl;
            if (!cut.Filter.WasJolted)
            {
                experience.LearnResistance(cut);
            }
        }
    }

    private void WatchForStall(Cut cut, double durationS, FieldOutputs commands)
    {
        Progress progress = cut.Progress;
        progress.SinceRadarS += durationS;
        if (cut.Stage != Stage.Rolling || progress.IsStalled)
        {
            return;
        }

        double overrunM = Counters.OverrunM(cut);
        if (progress.SinceRadarS > 1 && overrunM > (progress.OverdueS > 0 ? 0 : 2 + 3 * cut.Filter.PlaceSdM))
        {
            // It is somewhere short of the counter, and slower than we thought.
            cut.Filter.Put(cut.FrontM - overrunM, 5, Math.Min(cut.SpeedMps, 1), 1);
            progress.OverdueS += durationS;
        }

        if (cut.SpeedMps >= StalledMps && progress.OverdueS < StalledAfterOverdueS)
        {
            return;
        }

        cut.Filter.Jolt(0, 0.3);
        if (progress.RetardersPassed == cut.Route.Retarders.Length && progress.SwitchesPassed == cut.Route.Turnouts.Length)
        {
            cut.Stage = Stage.InBowl;
            return;
        }

        progress.IsStalled = true;
        humping.Stop(cut.Event(Alarm.CutStalled), commands);
    }
}
