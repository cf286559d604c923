using HumpControl.Control.Cuts;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control;

/// <summary>Whether the train may be pushed. Anything can stop it; only the operator starts or resumes it.</summary>
internal sealed class Humping(Traffic traffic, Crest crest, Bowl bowl)
{
    private const int StaleMs = 250;

    /// <summary>From top speed the train needs about 8 m to stop, and a cut that is uncoupled runs on for 20 m.</summary>
    private const double StopShortM = 30;

    private Alarm lastAlarm;
    private int startsWaiting;

    public bool IsStopped { get; private set; }

    public void Stop(in ControlEvent alarm, FieldOutputs commands)
    {
        if (!IsStopped || alarm.Alarm != lastAlarm || alarm.Alarm == Alarm.CutStalled)
        {
            commands.Report(alarm);
        }

        (IsStopped, lastAlarm) = (true, alarm.Alarm);
    }

    /// <param name="plannedTrain">The last train whose plan is whole.</param>
    public void Obey(FieldInputs field, int plannedTrain, FieldOutputs commands)
    {
        startsWaiting = field.Order switch { Order.Start => 1, Order.Stop => 0, _ => startsWaiting };
        if (field.Order == Order.Stop)
        {
            (IsStopped, lastAlarm) = (true, Alarm.None);
        }
        else if (field.Order == Order.Resume && IsStopped)
        {
            Resume(commands);
        }

        if (field.AgeMs > StaleMs)
        {
            Stop(new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = Alarm.StaleInputs }, commands);
        }

        // A start given with no train to start must not lie in wait for the next list.
        startsWaiting = traffic.NextWaiting is null && commands.AcceptsTrain && field.Train is null ? 0 : startsWaiting;
        if (startsWaiting > 0 && !crest.HasTrain && traffic.NextWaiting is { } first && first.Train <= plannedTrain)
        {
            crest.Start(first);
            startsWaiting = 0;
        }

        if (!IsStopped)
        {
            LookAhead(commands);
        }
    }

    /// <summary>Stops before a cut that must not roll, once those before it are off the train.</summary>
    private void LookAhead(FieldOutputs commands)
    {
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.Stage == Stage.Pushed)
            {
                if (cut.Handling == Handling.NoHump)
                {
                    Stop(cut.Event(Alarm.NoHumpWagon), commands);
                }
                else if (!Fits(cut) && cut.Progress.AxlesCounted[0] == 0 && crest.PushLeftM(cut) < StopShortM)
                {
                    Stop(cut.Event(Alarm.TrackFull), commands);
                }

                return;
            }
        }
    }

    private bool Fits(Cut cut)
    {
        double roomM = bowl.StandingM(cut.Route) - cut.Route.BowlFromM;
        for (Cut? bound = cut; bound is not null; bound = traffic.AheadInTrack(bound))
        {
            roomM -= bound.Consist.LengthM;
        }

        return roomM > 0;
    }

    private void Resume(FieldOutputs commands)
    {
        bool isFirstPushed = true;
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.Stage == Stage.Rolling && cut.Progress.IsStalled)
            {
                cut.Stage = Stage.Ended;
            }
            else if (cut.Stage == Stage.Pushed)
            {
                if (isFirstPushed && cut.Handling == Handling.NoHump && lastAlarm == Alarm.NoHumpWagon)
                {
                    crest.SetAside(cut, commands);
                }

                isFirstPushed = false;
            }
        }

        IsStopped = false;
    }
}
