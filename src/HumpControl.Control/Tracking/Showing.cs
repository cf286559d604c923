using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Tracking;

/// <summary>Copies what is believed about cuts, retarders and tracks into a tick's outputs.</summary>
internal sealed class Showing(Yard yard, Traffic traffic, Bowl bowl, Experience experience)
{
    public void Show(Beliefs beliefs)
    {
        beliefs.ClearCuts();
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.State != CutState.Ended)
            {
                beliefs.Add(SightingOf(cut));
            }
        }

        foreach (Retarder retarder in yard.Retarders)
        {
            beliefs.Retarders[retarder.Index] = experience.Of(retarder).Condition;
        }

        foreach (Route route in yard.Routes)
        {
            beliefs.FreeLengthM[route.Index] = bowl.FreeLengthM(route) ?? double.NaN;
        }

        (beliefs.Weather, beliefs.WeatherIsKnown) = (experience.Wind.Mean, experience.Wind.IsKnown);
    }

    private static CutSighting SightingOf(Cut cut) => new(
        cut.Train, cut.Number, cut.FirstWagon + 1, cut.Consist.Count, cut.Route.Track,
        cut.IsRolling ? CutStage.Rolling : cut.IsInBowl ? CutStage.InBowl : CutStage.Pushed,
        cut.FrontM, cut.Consist.LengthM, cut.SpeedMps, cut.IsInDoubt)
    {
        CouplingMps = cut.Arrival.IsAimed ? cut.Arrival.CouplingMps : null,
        GapM = cut.Arrival.IsAimed ? cut.Arrival.MeetingM - cut.Arrival.EndM : null,
    };
}
