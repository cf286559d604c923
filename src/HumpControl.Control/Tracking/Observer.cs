using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Brings all that is believed about the yard up to the PLC's clock, however long it has been since the last look.
/// </summary>
internal sealed class Observer(Traffic traffic, Tracker tracker, Weighing weighing, Bowl bowl, Calibration calibration)
{
    private const double LongestStepS = 0.1;

    /// <summary>After this long, nothing on the hump is where any model would put it, so there is no use in rolling on.</summary>
    private const double LongestCatchUpS = 10;

    private long? lastClockMs;
    private int lastAgeMs;
    private int blindMs;

    /// <summary>Returns the time that has passed; 0 if there are no fresh readings.</summary>
    public double Observe(FieldInputs field, FieldOutputs commands)
    {
        if (field.NewTrain is not null)
        {
            // Much may have changed while the hump stood idle.
            calibration.Wind.Restart();
            bowl.DoubtUngauged(field);
        }

        long elapsedMs = field.ClockMs - (lastClockMs ?? field.ClockMs - IPolicy.ScanMs);
        if (FieldWatch.IsStale(field) || elapsedMs == 0)
        {
            blindMs = lastClockMs is null ? 0 : Math.Max(blindMs, field.AgeMs);
            return 0;
        }

        // A PLC that has restarted has lost time from its clock, which only the age of its last readings tells.
        bool wasBlind = blindMs > IPolicy.StaleMs;
        double durationS = elapsedMs < 0 ? LongestCatchUpS : Math.Max(elapsedMs, wasBlind ? blindMs - lastAgeMs : 0) / 1000.0;
        double unreadS = durationS + lastAgeMs / 1000.0;
        if (lastClockMs is null || wasBlind || durationS * 1000 > IPolicy.StaleMs)
        {
            calibration.TakeShoesAsFound(field);
        }

        (lastClockMs, lastAgeMs, blindMs) = (field.ClockMs, field.AgeMs, 0);
        int steps = (int)Math.Ceiling(Math.Min(durationS, LongestCatchUpS) / LongestStepS);
        for (int step = 0; step < steps; step++)
        {
            double stepS = Math.Min(durationS, LongestCatchUpS) / steps;
            calibration.Advance(field, stepS);
            tracker.Roll(field.PushingSpeedMps, stepS, commands);
        }

        tracker.Correct(field, durationS, unreadS, commands);
        weighing.Update(traffic.Moving, field.Scale, commands);
        bowl.Advance(field, Math.Min(durationS, LongestCatchUpS), commands);
        traffic.RemoveEnded();
        return durationS;
    }
}
