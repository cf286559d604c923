using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Tracking;

/// <summary>Gives each radar's speed to the foremost cut that has not left its zone, unless it may be the next one's.</summary>
internal sealed class Radars(Yard yard)
{
    private const double EdgeM = 1;
    private const double OnsetSdM = 0.5;

    private readonly bool[] isClaimed = new bool[yard.Radars.Length];
    private readonly bool[] hadSignal = new bool[yard.Radars.Length];

    public void Update(ReadOnlySpan<Cut> cuts, FieldInputs field)
    {
        Array.Clear(isClaimed);
        foreach (Cut cut in cuts)
        {
            if (cut.Stage == Stage.Ended || cut.Route.Radars.IsEmpty || cut.RearM > cut.Route.Radars[^1].ToM + 10 * EdgeM)
            {
                continue;
            }

            double doubtM = EdgeM + 3 * cut.Filter.PlaceSdM + yard.Condition.SlackM * cut.Consist.Count;
            foreach (Radar radar in cut.Route.Radars)
            {
                if (!isClaimed[radar.Index] && cut.RearM - doubtM <= radar.ToM)
                {
                    isClaimed[radar.Index] = true;
                    if (cut.RearM + doubtM < radar.ToM && !double.IsNaN(field.RadarMps[radar.Index]))
                    {
                        Read(cut, radar, field.RadarMps[radar.Index], doubtM);
                    }
                }
            }
        }

        for (int index = 0; index < hadSignal.Length; index++)
        {
            hadSignal[index] = !double.IsNaN(field.RadarMps[index]);
        }
    }

    private void Read(Cut cut, Radar radar, double speedMps, double doubtM)
    {
        if (cut.Stage == Stage.Pushed && cut.Progress.TouchesTrain)
        {
            return;
        }

        // After a long blind run, the start of the signal is the first news of where the cut is.
        if (!hadSignal[radar.Index] && cut.Filter.PlaceSdM > OnsetSdM && Math.Abs(cut.FrontM - radar.FromM) < 2 * doubtM)
        {
            cut.Filter.ObservePlace(radar.FromM, OnsetSdM, Priors.RadarDelayS);
        }

        if (cut.FrontM + doubtM >= radar.FromM)
        {
            cut.Filter.ObserveSpeed(speedMps, Priors.RadarSdMps, Priors.RadarDelayS);
            cut.Progress.SinceRadarS = 0;
        }
    }
}
