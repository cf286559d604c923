using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Finds a retarder that stays closed though its read-back only echoes the command. Nothing shows that but a cut, whose radar
/// falls below the least speed that sound shoes could have left it. One sudden fall is a blow or a radar's fault.
/// </summary>
internal sealed class Overbraking(Traffic traffic, Calibration calibration)
{
    private const double SmoothingS = 0.3;
    private const double LeastExcessMps = 0.14, ExcessSds = 3.4;

    /// <summary>A radar reads one wagon, which is slower than its cut while the slack closes.</summary>
    private const double RunInMpsPerCoupler = 0.05, MostRunInMps = 0.35;

    /// <summary>What the model of free rolling may be out by.</summary>
    private const double UnexplainedMps2 = 0.005;

    /// <summary>A radar shows a loss late, so axles count for this long after they have left.</summary>
    private const double LateS = 1;

    /// <summary>
    /// Once stuck shoes would have taken this much under a radar, for this long, a shortfall has another cause.
    /// </summary>
    private const double ClearingMps = 0.8, ClearingS = 3;

    /// <summary>A cut this near to the wagons ahead may be coupling.</summary>
    private const double NearWagonsM = 12;

    public void Watch(Cut cut, double durationS)
    {
        ref SpeedLoss loss = ref cut.Progress.Loss;
        (double spareMps2, double heldMps2, RetarderModel? suspect) = MayTouchWagons(cut) ? default : SpareBraking(cut);
        double surelyMps = cut.SpeedMps - 2 * cut.Filter.SpeedSdMps;
        bool isInPlainSight =
            cut.Progress.SinceRadarS < SmoothingS && suspect is { IsOpen: true } && spareMps2 <= UnexplainedMps2;
        loss.HeldMps += isInPlainSight ? Math.Min(heldMps2, ClearingMps / ClearingS) * durationS : 0;
        if (suspect is null || loss.HeldMps > ClearingMps)
        {
            loss = new SpeedLoss { LeastMps = surelyMps };
            return;
        }

        loss.LeastMps = Math.Max(surelyMps, loss.LeastMps + (cut.Filter.AccelerationMps2 - spareMps2) * durationS);
        loss.SinceReadS += durationS;
        if (cut.Progress.SinceRadarS > 0)
        {
            return;
        }

        double shortMps = loss.LeastMps - cut.Progress.Sighting.SpeedMps, sdMps = cut.Progress.RadarSdMps;
        double fallMps = loss.SinceReadS < 2 * SmoothingS ? shortMps - loss.LastShortMps : 0;
        loss.SuddenMps = Math.Max(loss.ShortMps > 0 ? loss.SuddenMps : 0, fallMps > ExcessSds * sdMps ? fallMps : 0);
        loss.ShortMps += (shortMps - loss.ShortMps) * Math.Min(0.3, loss.SinceReadS / SmoothingS);
        (loss.LastShortMps, loss.SinceReadS) = (shortMps, 0);
        double runInMps = Math.Min(MostRunInMps, RunInMpsPerCoupler * (cut.Consist.Count - 1));
        if (loss.ShortMps - runInMps > Math.Max(Math.Max(LeastExcessMps, ExcessSds * sdMps), loss.SuddenMps + 2 * sdMps))
        {
            suspect.ReadBack.Contradict();
        }
    }

    /// <summary>
    /// How much harder than expected sound shoes may be braking; and the retarder that would best explain more, with how much.
    /// </summary>
    private (double SpareMps2, double HeldMps2, RetarderModel? Suspect) SpareBraking(Cut cut)
    {
        (double spareMps2, double mostHeldN, RetarderModel? suspect) = (UnexplainedMps2, 0, null);
        for (int place = Math.Max(0, cut.Progress.RetardersPassed - 1); place < cut.Route.Retarders.Length; place++)
        {
            Retarder retarder = cut.Route.Retarders[place];
            if (retarder.FromM > cut.FrontM)
            {
                break;
            }

            RetarderModel model = calibration.Of(retarder);
            double pastM = Math.Max(0.5, cut.SpeedMps * LateS), nearM = 0.1 + 2 * cut.Filter.PlaceSdM;
            double axles = Math.Max(
                cut.Consist.AxleTravelM(retarder, cut.FrontM - nearM, cut.FrontM),
                cut.Consist.AxleTravelM(retarder, cut.FrontM, cut.FrontM + nearM)) / nearM;
            bool isWeighed = cut.Mass.Wagons == cut.Consist.Count && cut.Mass.UnprovenKg == 0;
            double friction = Math.Min(
                cut.Filter.MostFriction(place, model),
                isWeighed ? model.Strongest(model.GrippingStep) * Priors.HighestFriction : double.MaxValue);
            double mostN = 2 * axles * retarder.Type.BrakingPerForce * model.MostForceN * friction;
            spareMps2 += Math.Max(0, mostN / cut.Consist.InertiaKg - cut.Filter.BrakingMps2(place));

            double lateAxles = model.ReadBack.MayEcho ? cut.Consist.AxleTravelM(retarder, cut.FrontM - pastM, cut.FrontM) : 0;
            double heldN = 2 * lateAxles / pastM * retarder.Type.BrakingPerForce
                * (retarder.Type.ForceN(model.GrippingStep) - 0.8 * model.MeanForceN);
            (mostHeldN, suspect) = heldN > mostHeldN ? (heldN, model) : (mostHeldN, suspect);
        }

        return (spareMps2, mostHeldN / cut.Consist.InertiaKg, suspect);
    }

    private bool MayTouchWagons(Cut cut) =>
        cut.Progress.TouchesTrain || (cut.Arrival.IsAimed && cut.FrontM > cut.Arrival.MeetingM - NearWagonsM)
        || (traffic.AheadInTrack(cut) is { } ahead && cut.FrontM > ahead.RearM - NearWagonsM);
}
