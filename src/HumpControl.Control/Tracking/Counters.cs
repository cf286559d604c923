using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Tracking;

/// <summary>Gives each counted axle to its cut. Cuts cannot overtake on one line, so it is the earliest that is still due.</summary>
internal sealed class Counters(Yard yard, Crest crest)
{
    private readonly int[] counts = new int[yard.Counters.Length];
    private bool hasCounts;

    /// <summary>How far the estimate has carried the cut's next axle past a counter that has not seen it.</summary>
    public static double OverrunM(Cut cut)
    {
        double overrunM = double.NegativeInfinity;
        for (int index = cut.Progress.OpenCounter; index < cut.Route.Counters.Length; index++)
        {
            int counted = cut.Progress.AxlesCounted[index];
            if (counted < cut.Consist.Axles)
            {
                overrunM = Math.Max(overrunM, cut.FrontM - cut.Consist.AxleOffsetsM[counted] - cut.Route.Counters[index].AtM);
            }

            if (counted == 0)
            {
                break;
            }
        }

        return overrunM;
    }

    /// <summary>Returns false if an axle came that no cut explains.</summary>
    public bool Update(ReadOnlySpan<Cut> cuts, FieldInputs field)
    {
        bool allKnown = true;
        for (int index = 0; index < counts.Length; index++)
        {
            CounterReading reading = field.Counters[index];
            for (int axles = hasCounts ? reading.Count - counts[index] : 0; axles > 0; axles--)
            {
                // Only the last axle of a scan has its time.
                if (!Count(cuts, yard.Counters[index], axles == 1 ? (field.ClockMs - reading.LastAxleMs) / 1000.0 : null))
                {
                    allKnown = false;
                    break;
                }
            }

            counts[index] = reading.Count;
        }

        hasCounts = true;
        return allKnown;
    }

    private bool Count(ReadOnlySpan<Cut> cuts, AxleCounter counter, double? agoS)
    {
        foreach (Cut cut in cuts)
        {
            int index = cut.Route.Counters.IndexOf(counter);
            if (index >= 0 && cut.Progress.AxlesCounted[index] < cut.Consist.Axles && cut.Stage != Stage.Ended
                && (index == 0 || cut.Progress.AxlesCounted[index - 1] > cut.Progress.AxlesCounted[index]))
            {
                Count(cut, index, agoS);
                return true;
            }
        }

        return false;
    }

    private void Count(Cut cut, int index, double? agoS)
    {
        int axle = cut.Progress.AxlesCounted[index]++;
        double frontM = cut.Route.Counters[index].AtM + cut.Consist.AxleOffsetsM[axle];
        cut.Progress.OpenCounter = axle == cut.Consist.Axles - 1 ? index + 1 : cut.Progress.OpenCounter;
        if (index == 0 && axle == 0)
        {
            crest.Locate(cut, frontM, agoS ?? 0);
        }

        if (cut.Progress.IsStalled || cut.Progress.OverdueS > 0)
        {
            cut.Filter.Jolt(Math.Max(cut.SpeedMps, 0.5), 1);
            (cut.Progress.IsStalled, cut.Progress.OverdueS) = (false, 0);
        }

        if (agoS is { } knownAgoS)
        {
            // Slack moves a wagon within its cut, and all its axles alike, so their readings are not independent.
            double slackSdM = yard.Condition.SlackM * (cut.Consist.Count - 1) / 2;
            cut.Filter.ObservePlace(frontM, Priors.CounterSdM + slackSdM, knownAgoS);
        }
    }
}
