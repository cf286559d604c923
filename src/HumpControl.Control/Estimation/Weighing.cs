using HumpControl.Control.Cuts;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;
using HumpControl.Physics.Wagons;

namespace HumpControl.Control.Estimation;

/// <summary>How far a cut's weighing has got.</summary>
/// <param name="Wagons">Wagons wholly weighed.</param>
/// <param name="Axles">Axles weighed of the next wagon, which add up to <paramref name="PartKg"/>.</param>
/// <param name="UnseenKg">Mass that the list has and the scale did not find.</param>
/// <param name="UnlistedKg">Mass that the scale found and the list lacks, until braking has judged between them.</param>
internal readonly record struct WeighedMass(int Wagons, int Axles, double PartKg, double VarianceKg2, double UnseenKg, double UnlistedKg);

/// <summary>Gives each scale reading to its wagon, and settles each mass between the list and the scale.</summary>
internal sealed class Weighing(Experience experience)
{
    /// <summary>Beyond this, the list is not a little off but wrong.</summary>
    private const double DisagreementShare = 0.08;

    /// <summary>Braking cannot tell apart two masses that are closer than this.</summary>
    private const double TellingRatio = 1.15;

    private int? lastCount;

    public void Update(ReadOnlySpan<Cut> cuts, in ScaleReading scale, FieldOutputs commands)
    {
        int axles = scale.Count - (lastCount ?? scale.Count);
        lastCount = scale.Count;
        foreach (Cut cut in axles > 0 ? cuts : [])
        {
            for (; axles > 0 && cut.IsOnHump && cut.Mass.Wagons < cut.Consist.Count; axles--)
            {
                cut.Mass = cut.Mass with { Axles = cut.Mass.Axles + 1, PartKg = cut.Mass.PartKg + scale.AxleLoadKg };
                if (cut.Mass.Axles == cut.Consist[cut.Mass.Wagons].Type.Axles)
                {
                    Settle(cut, commands);
                }
            }
        }

        foreach (Cut cut in cuts)
        {
            if (cut.Mass.UnlistedKg > 0 && cut.Mass.Wagons == cut.Consist.Count && cut.IsOnHump)
            {
                HearBraking(cut);
            }
        }
    }

    /// <summary>
    /// A wagon listed as empty and weighed as loaded is braked as an empty, which cannot stop it. Its braking is a third
    /// witness: were the list right, the cut would slow far more. Two against one, the list is outvoted.
    /// </summary>
    private void HearBraking(Cut cut)
    {
        double ratio = cut.Consist.InertiaKg / (cut.Consist.InertiaKg - cut.Mass.UnlistedKg), shown = 0, witnesses = 0;
        for (int index = 0; index < cut.Route.Retarders.Length; index++)
        {
            double weight = cut.Progress.BrakedMps[index];
            shown += weight * cut.Filter.Friction(index) * cut.Filter.MeanGrip / experience.Of(cut.Route.Retarders[index]).Strength.Mean;
            witnesses += weight;
        }

        if (ratio > TellingRatio && witnesses > Tracker.TellingBrakingMps && shown / witnesses < Math.Sqrt(ratio))
        {
            cut.Consist.TrustWeighing(1 - 3 * Priors.ScaleSdShare);
            cut.Mass = cut.Mass with { UnlistedKg = 0 };
            cut.Ceilings.AskAgain();
        }
    }

    private void Settle(Cut cut, FieldOutputs commands)
    {
        int index = cut.Mass.Wagons;
        Wagon listed = cut.Consist[index];
        double weighedKg = Math.Max(cut.Mass.PartKg, listed.Type.TareKg / 2);
        double scaleVariance = Priors.ScaleSdShare * Priors.ScaleSdShare / listed.Type.Axles;
        bool disagree = Math.Abs(weighedKg - listed.MassKg) > DisagreementShare * listed.MassKg;
        double gain = disagree ? 1 : 1 - scaleVariance / (scaleVariance + Priors.ListSdShare * Priors.ListSdShare);
        double massKg = listed.MassKg + gain * (weighedKg - listed.MassKg);
        bool isLighter = cut.Consist.Revise(index, massKg, weighedKg * (disagree ? 1 - 3 * Math.Sqrt(scaleVariance) : 1));
        cut.Mass = new WeighedMass(
            index + 1, 0, 0,
            cut.Mass.VarianceKg2 + gain * scaleVariance * massKg * massKg,
            cut.Mass.UnseenKg + (disagree ? Math.Max(0, listed.MassKg - weighedKg) : 0),
            cut.Mass.UnlistedKg + (disagree ? Math.Max(0, weighedKg - listed.MassKg) : 0));

        if (disagree)
        {
            cut.Ceilings.Withdraw();
            cut.Filter.Relearn(cut.Route, experience);
            cut.Course.Outdate();
            commands.Report(cut.Event(Alarm.MassMismatch) with { Wagon = index + 1, Value = weighedKg });
        }
        else if (isLighter)
        {
            cut.Ceilings.AskAgain();
        }

        if (cut.Mass.Wagons == cut.Consist.Count)
        {
            commands.Report(cut.Event(EventKind.Mass) with { Value = cut.Consist.MassKg, Sd = Math.Sqrt(cut.Mass.VarianceKg2) });
        }
    }
}
