using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>Gives each scale reading to its wagon, and settles each mass between the list, the scale and the braking.</summary>
internal sealed class Weighing(
    Yard yard, ControlSettings settings, Crest crest, Calibration calibration, ListCheck list, AlarmBoard board)
{
    /// <summary>The least share of its estimate that a wagon weighs, once its braking has borne that out.</summary>
    private const double ProvenShare = 0.91;

    /// <summary>Braking cannot tell apart two masses that are closer than this.</summary>
    private const double TellingRatio = 1.15;

    /// <summary>A reading belongs to an axle only if that is this near the scale.</summary>
    private const double NearScaleM = 5;

    private readonly double scaleM = yard.Scale?.AtM ?? 0;
    private int? lastCount;
    private bool isStale = yard.Scale is null || !settings.HasScale;

    /// <summary>
    /// A plan must not count on masses that nothing will confirm. A lone wagon will show its own in the first retarder.
    /// </summary>
    /// <returns>Whether some wagon must now be taken for lighter than it was.</returns>
    public bool Foresee(Cut cut)
    {
        bool isLighter = false;
        for (int wagon = 0; isStale && !settings.TrustListMasses && cut.Consist.Count > 1 && wagon < cut.Consist.Count; wagon++)
        {
            isLighter |= cut.Consist.Revise(wagon, cut.Consist[wagon].MassKg, 0);
        }

        return isLighter;
    }

    public void Update(ReadOnlySpan<Cut> cuts, in ScaleReading scale, FieldOutputs commands)
    {
        isStale = scale.IsStale || yard.Scale is null || !settings.HasScale;
        int readings = isStale ? 0 : scale.Count - (lastCount ?? scale.Count);
        lastCount = isStale ? null : scale.Count;
        Cut? ahead = null;
        foreach (Cut cut in cuts)
        {
            while (cut.IsOnHump && cut.Mass.Wagons < cut.Consist.Count && (cut.FrontM > scaleM - NearScaleM || readings > 0))
            {
                if (SettleIfWhole(cut, commands))
                {
                    continue;
                }

                int axle = cut.Consist.FirstAxleOf(cut.Mass.Wagons) + cut.Mass.Axles;
                double pastM = cut.FrontM - cut.Consist.AxleOffsetsM[axle] - scaleM;
                bool isPlaced = crest.Knows(cut) && !cut.IsLost;
                bool isMissed = isPlaced && ((isStale && pastM > 0.5) || IsCountedBelowScale(cut, axle));
                double nearM = NearScaleM + 3 * cut.Consist.OffsetDoubtM(axle);

                // Until a counter has seen the cut, it may not have been uncoupled, and come right behind the one ahead.
                bool mayBePulled = !cut.Progress.IsSeen && ahead is { IsOnHump: true, IsLost: false }
                    && Math.Abs(pastM + ahead.RearM - cut.FrontM) < nearM;
                if (!isMissed && (readings <= 0 || (isPlaced && pastM < -nearM && !mayBePulled)))
                {
                    readings = 0;
                    break;
                }

                // Only the last axle of a scan has its load.
                double loadKg = isMissed || readings-- > 1 ? double.NaN : scale.AxleLoadKg;
                cut.Mass = cut.Mass with { Axles = cut.Mass.Axles + 1, PartKg = cut.Mass.PartKg + loadKg };
                SettleIfWhole(cut, commands);
            }

            if (cut.Mass.UnprovenKg > 0 && cut.Mass.Wagons == cut.Consist.Count && cut.IsOnHump)
            {
                HearBraking(cut);
            }

            ahead = cut;
        }
    }

    /// <summary>By the counters, since an estimate would carry wagons that have parted over the scale.</summary>
    private bool IsCountedBelowScale(Cut cut, int axle)
    {
        int below = 0;
        while (below < cut.Route.Counters.Length && cut.Route.Counters[below].AtM < scaleM + NearScaleM)
        {
            below++;
        }

        return below < cut.Route.Counters.Length && cut.Progress.AxlesCounted[below] > axle;
    }

    /// <summary>A wagon may turn out to have fewer axles than have been weighed for it.</summary>
    private bool SettleIfWhole(Cut cut, FieldOutputs commands)
    {
        if (cut.Mass.Axles < cut.Consist[cut.Mass.Wagons].Axles)
        {
            return false;
        }

        if (double.IsNaN(cut.Mass.PartKg) || cut.Mass.Axles > cut.Consist[cut.Mass.Wagons].Axles)
        {
            SettleUnweighed(cut, cut.Mass.Wagons);
        }
        else
        {
            SettleWeighed(cut, cut.Mass.Wagons, commands);
        }

        // It may be lighter, and the retarders may have shown more of their strength since the search.
        cut.Ceilings.WantCheck = true;
        cut.Mass = cut.Mass with { Wagons = cut.Mass.Wagons + 1, Axles = 0, PartKg = 0 };
        if (cut.Mass.Wagons == cut.Consist.Count && !cut.Mass.IsUnweighed)
        {
            commands.Report(cut.Event(Quantity.MassKg, cut.Consist.MassKg, Math.Sqrt(cut.Mass.VarianceKg2)));
        }

        return true;
    }

    private void SettleUnweighed(Cut cut, int index)
    {
        Wagon listed = cut.Consist[index];
        cut.Mass = cut.Mass with { IsUnweighed = true };

        // A row that is wrong about the axles may give the whole wagon's mass, or each axle's share of it.
        bool isTrusted = settings.TrustListMasses && cut.Consist.HasListedAxles(index);
        if (!isTrusted && listed.MassKg > TellingRatio * listed.LeastTareKg)
        {
            cut.Mass = cut.Mass.Doubting(listed.MassKg - listed.TareKg);
            if (cut.Consist.Revise(index, listed.MassKg, 0))
            {
                cut.Ceilings.Withdraw();
            }
        }
    }

    private void SettleWeighed(Cut cut, int index, FieldOutputs commands)
    {
        Wagon listed = cut.Consist[index];
        ScaleModel scale = calibration.Scale ?? throw new InvalidOperationException("The yard has no scale.");
        double weighedKg = Math.Max(cut.Mass.PartKg / scale.Gain, listed.LeastTareKg / 2);
        double scaleVariance = scale.Variance(listed.Axles), mostShare = scale.DisagreementShare(listed.Axles);
        list.Weighed(cut, index, listed.WithMass(weighedKg).WheelLoadN, mostShare, commands);
        bool disagree = Math.Abs(weighedKg - listed.MassKg) > mostShare * listed.MassKg;
        if (!disagree && !cut.IsDisputed)
        {
            scale.Learn(cut.Mass.PartKg / listed.MassKg, listed.Axles, isNewCut: index == 0);
        }

        double gain = disagree ? 1 : 1 - scaleVariance / (scaleVariance + Priors.ListSdShare * Priors.ListSdShare);
        double massKg = listed.MassKg + gain * (weighedKg - listed.MassKg);
        cut.Consist.Revise(index, massKg, weighedKg * (disagree ? 1 - 3 * Math.Sqrt(scaleVariance) : 1));
        cut.Mass = cut.Mass with { VarianceKg2 = cut.Mass.VarianceKg2 + gain * scaleVariance * massKg * massKg };
        if (disagree)
        {
            cut.Mass = weighedKg > listed.MassKg
                ? cut.Mass.Doubting(weighedKg - listed.MassKg)
                : cut.Mass with { UnseenKg = cut.Mass.UnseenKg + listed.MassKg - weighedKg };
            cut.Ceilings.Withdraw();
            cut.Filter.Relearn(cut.Route, calibration);
            cut.Course.Outdate();
            board.Raise(cut.Event(Alarm.MassMismatch) with { Wagon = index + 1, Value = weighedKg }, commands);
        }
    }

    /// <summary>
    /// A wagon that may be empty is braked as an empty, which cannot stop it if it is loaded. Its braking is one more
    /// witness: were it empty, the cut would slow far more. With the scale on the same side it need only be likelier
    /// than not; with the list alone, it must be beyond the lowest friction.
    /// </summary>
    private void HearBraking(Cut cut)
    {
        double ratio = cut.Consist.InertiaKg / (cut.Consist.InertiaKg - cut.Mass.UnprovenKg), shown = 0, witnesses = 0;
        for (int index = 0; index < cut.Route.Retarders.Length; index++)
        {
            double weight = cut.Progress.BrakedMps[index];
            shown += weight * cut.Filter.Friction(index)
                * cut.Filter.MeanGrip / calibration.Of(cut.Route.Retarders[index]).Strength.Mean;
            witnesses += weight;
        }

        double mostFriction = cut.Mass.IsUnweighed
            ? ratio * Priors.LowestFriction * FrictionMargin.GripWithOneGreasy(cut.Consist)
            : Math.Sqrt(ratio);
        if (ratio > TellingRatio && witnesses > Progress.TellingBrakingMps && shown / witnesses < mostFriction
            && cut.Progress.SinceRadarS < 0.1 && !cut.IsDisputed)
        {
            cut.Consist.TrustEstimates(ProvenShare);
            cut.Mass = cut.Mass with { UnprovenKg = 0 };
            cut.Ceilings.AskAgain();
        }
    }
}
