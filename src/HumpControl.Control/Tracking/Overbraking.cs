using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Finds a retarder that stays closed though its read-back only echoes the command. Nothing shows that but a cut, which goes on
/// losing more speed than sound shoes could take. One sudden loss is a blow or a radar's fault, and does not count.
/// </summary>
internal sealed class Overbraking(Traffic traffic, Calibration calibration)
{
    private const double WindowS = 0.2;
    private const double LeastExcessMps = 0.2, ExcessSds = 4;

    /// <summary>A cut this near to the wagons ahead may be coupling.</summary>
    private const double NearWagonsM = 12;

    public void Watch(Cut cut, double durationS)
    {
        ref SpeedLoss loss = ref cut.Progress.Loss;
        (double excessMps, RetarderModel? suspect) = cut.Progress.SinceRadarS < 1 ? Excess(cut, durationS) : default;
        if (suspect is null || MayTouchWagons(cut))
        {
            loss = default;
            return;
        }

        (loss.WindowMps, loss.WindowS) = (loss.WindowMps + excessMps, loss.WindowS + durationS);
        double sumMps = loss.SumMps + loss.WindowMps, largestMps = Math.Max(loss.LargestMps, loss.WindowMps);
        double mostMps = Math.Max(LeastExcessMps, ExcessSds * cut.Progress.RadarSdMps);
        if (sumMps > mostMps && sumMps - largestMps > mostMps / 2)
        {
            suspect.ReadBack.Contradict();
        }

        if (loss.WindowS >= WindowS)
        {
            loss = sumMps > 0 ? new SpeedLoss { SumMps = sumMps, LargestMps = largestMps } : default;
        }
    }

    /// <summary>The speed lost in this scan beyond the most plausible, and the retarder that has the most axles to take it.</summary>
    private (double ExcessMps, RetarderModel? Suspect) Excess(Cut cut, double durationS)
    {
        (double excessMps, double mostHeldN, RetarderModel? suspect) = (-cut.Filter.SpeedCorrectionMps, 0, null);
        double lightestKg = cut.Mass.Wagons < cut.Consist.Count || cut.Mass.UnprovenKg > 0
            ? cut.Consist.InertiaKg / 4
            : cut.Consist.InertiaKg;
        for (int place = Math.Max(0, cut.Progress.RetardersPassed - 1); place < cut.Route.Retarders.Length; place++)
        {
            Retarder retarder = cut.Route.Retarders[place];
            if (retarder.FromM > cut.FrontM)
            {
                break;
            }

            // A radar shows a loss late, so axles count for a little after they have left.
            RetarderModel model = calibration.Of(retarder);
            double pastM = Math.Max(0.5, cut.SpeedMps * 2 * WindowS), perForce = 2 * retarder.Type.BrakingPerForce;
            double axles = cut.Consist.AxleTravelM(retarder, cut.FrontM - pastM, cut.FrontM) / pastM;
            double axlesNow = Math.Max(axles, cut.Consist.AxleTravelM(retarder, cut.FrontM, cut.FrontM + 0.1) / 0.1);
            excessMps += (cut.Filter.BrakingMps2(place) - axlesNow * perForce * model.MostForceN / lightestKg) * durationS;
            double heldN = model.ReadBack.MayEcho ? axles * retarder.Type.ForceN(model.GrippingStep) : 0;
            (mostHeldN, suspect) = heldN > mostHeldN ? (heldN, model) : (mostHeldN, suspect);
        }

        return (excessMps, suspect);
    }

    private bool MayTouchWagons(Cut cut) =>
        cut.Progress.TouchesTrain || (cut.Arrival.IsAimed && cut.FrontM > cut.Arrival.MeetingM - NearWagonsM)
        || (traffic.AheadInTrack(cut) is { } ahead && cut.FrontM > ahead.RearM - NearWagonsM);
}
