using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>Copies what is believed about cuts, retarders and tracks into a tick's outputs.</summary>
internal sealed class StatusWriter(Yard yard, Traffic traffic, Bowl bowl, Calibration calibration)
{
    public void Show(YardStatus status)
    {
        status.ClearCuts();
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.State != CutState.Ended)
            {
                status.Add(StatusOf(cut));
                ShowForecast(cut, status.BowlForecasts);
            }
        }

        foreach (Retarder retarder in yard.Retarders)
        {
            status.Retarders[retarder.Index] = calibration.Of(retarder).Condition;
        }

        foreach (Route route in yard.Routes)
        {
            status.FreeLengthM[route.Index] = bowl.FreeLengthM(route) ?? double.NaN;
        }

        (status.Weather, status.WeatherIsKnown) = (calibration.Wind.Mean, calibration.Wind.IsKnown);
    }

    private static void ShowForecast(Cut cut, (double FrontM, double SpeedMps)[,] forecasts)
    {
        for (int point = 0, last = forecasts.GetLength(1) - 1; cut.IsInBowl && cut.Arrival.IsAimed && point <= last; point++)
        {
            double frontM = cut.Arrival.FromM + cut.Arrival.LegM * Arrival.Legs * point / last;
            forecasts[cut.Route.Index, point] = (frontM, cut.Arrival.At(frontM).SpeedMps);
        }
    }

    private static CutStatus StatusOf(Cut cut) => new(
        cut.Train, cut.Number, cut.FirstWagon + 1, cut.Consist.Count, cut.Route.Track,
        cut.IsRolling ? CutStage.Rolling : cut.IsInBowl ? CutStage.InBowl : CutStage.Pushed,
        cut.FrontM, cut.Consist.LengthM, cut.SpeedMps, cut.IsInDoubt)
    {
        CouplingMps = cut.Arrival.IsAimed ? cut.Arrival.CouplingMps : null,
        StruckMps = cut.Arrival.StruckMps,
        GapM = cut.Arrival.IsAimed ? cut.Arrival.MeetingM - cut.Arrival.EndM : null,
    };
}
