using HumpControl.Physics.Rolling;

namespace HumpControl.Rig.Truth;

/// <summary>States a simulated yard's truth in the figures that a controller learns.</summary>
internal sealed class TrueCalibration(TrueSite site)
{
    private const double UsualMps = Figure.UsualSpeedMps;

    /// <summary>For a figure that is exact, and for one that sums up a length of line.</summary>
    private const double ExactSd = 1e-4, SummarySd = 0.02;

    private readonly Yard yard = site.Yard;
    private readonly TrueSensors sensors = site.Sensors;
    private readonly double curveSpeedShare = site.Line?.CurveSpeedShare ?? 1;
    private readonly double curveNmPerKn = site.Line?.CurveNmPerKn ?? 0;
    private readonly double resistancePerMps = site.Line?.ResistanceNPerKnPerMps ?? 0;

    private double CounterRoundingSdM => UsualMps * sensors.CounterScanMs / 1000 / Math.Sqrt(12);

    public ImmutableArray<Figure> Figures() =>
    [
        .. yard.Radars.SelectMany(Of),
        .. yard.Counters.Select(counter =>
            Exact(FigureKind.CounterOffsetM, counter.Id, sensors.CounterAtM[counter.Index] - counter.AtM)),
        .. yard.Scale is { } scale
            ? [Exact(FigureKind.ScaleGain, scale.Id, sensors.ScaleGain), Exact(FigureKind.ScaleNoise, scale.Id, sensors.ScaleSd)]
            : Array.Empty<Figure>(),
        .. yard.Routes.SelectMany(OfGauge),
        .. yard.Retarders.SelectMany(Of),
        .. yard.Sections.SelectMany(Of),
        Exact(FigureKind.CounterNoiseM, "", double.Hypot(sensors.CounterSdM, CounterRoundingSdM)),
        Exact(FigureKind.CurveSpeedShare, "", curveSpeedShare),
        Exact(FigureKind.CurveResistanceNmPerKn, "", curveNmPerKn),
        Exact(FigureKind.ResistanceNPerKnPerMps, "", resistancePerMps),
        Exact(FigureKind.BowlResistanceNPerKn, "", site.Line?.BowlNPerKn ?? 0),
        Exact(FigureKind.WindExposure, "", 1 / sensors.MastShare),
        Exact(FigureKind.WindVeerDeg, "", -sensors.MastOffDeg),
    ];

    private static Figure Exact(FigureKind kind, string device, double value) => new(kind, device, value, ExactSd);

    private Figure[] Of(Radar radar)
    {
        TrueRadar truth = sensors.Radars[radar.Index];
        double wanderMps = sensors.AreAsBuilt ? Math.Sqrt(0.5) * truth.SdMps : 0;
        return
        [
            Exact(FigureKind.RadarGain, radar.Id, truth.Gain),
            Exact(FigureKind.RadarDelayS, radar.Id, truth.DelayMs / 1000),
            Exact(FigureKind.RadarNoiseMps, radar.Id, sensors.AreAsBuilt ? wanderMps : truth.SdMps),
            Exact(FigureKind.RadarWanderMps, radar.Id, wanderMps),
        ];
    }

    private Figure[] OfGauge(Route route) =>
    [
        Exact(FigureKind.GaugeGain, route.Sections[^1].Id, sensors.Gauges[route.Index].Gain),
        Exact(FigureKind.GaugeStepM, route.Sections[^1].Id, sensors.GaugeStepM),
    ];

    private Figure[] Of(Retarder retarder)
    {
        TrueRetarder truth = site.Retarders[retarder.Index];
        double top = truth.ForceFactor(retarder.Type.TopStep), friction = truth.FrictionAt(retarder.Type.MaxEntrySpeedMps / 2);
        double lagShare = site.HasShoesAsBuilt ? 1.5 * FirstOrderShoes.MeanDelayShare : 1;
        return
        [
            Exact(FigureKind.RetarderStrength, retarder.Id, truth.Wear * top * friction),
            Exact(FigureKind.RetarderFadePerMps, retarder.Id, friction > 0 ? truth.FadePerMps / friction : 0),
            Exact(FigureKind.RetarderApplyS, retarder.Id, lagShare * truth.ApplyS),
            Exact(FigureKind.RetarderReleaseS, retarder.Id, lagShare * truth.ReleaseS),
            .. Enumerable.Range(1, retarder.Type.TopStep).Select(step =>
                Exact(FigureKind.RetarderStepShare, retarder.Id, truth.ForceFactor(step) / top) with { Step = step }),
        ];
    }

    /// <summary>Where several tracks share a section past their last retarder, it has the mean of their shifts.</summary>
    private IEnumerable<Figure> Of(Section section)
    {
        Route[] routes = [.. yard.Routes.Where(route => route.Sections.Contains(section))];
        double trackNPerKn = routes.Average(route => site.TrackShiftNPerKn[route.Index]);
        double bySpeedNPerKn = resistancePerMps * (UsualMps - TrueLine.NominalAtMps);
        return (site.Line?.Pieces[section] ?? TrueLine.PiecesOf(yard, section))
            .Select(piece => new Figure(
                FigureKind.ResistanceNPerKn, section.Id,
                bySpeedNPerKn - piece.ExtraFallPermille + (piece.InBowl ? trackNPerKn : 0), SummarySd)
            {
                FromM = piece.FromM,
                ToM = piece.ToM,
            })
            .Append(new Figure(FigureKind.CurveShare, section.Id, CurveShare(section, routes[0]), SummarySd));
    }

    /// <summary>The head truly lost in its curves and switches at the usual speed, over what the yard's figures give.</summary>
    private double CurveShare(Section section, Route route)
    {
        double truly = 0, stated = 0;
        foreach (Stretch stretch in route.Alignment.Stretches)
        {
            if (route.Sections[stretch.Section] == section && stretch.PlanLoss > 0)
            {
                Departure off = site.Line?.Along(route)(stretch.FromM) ?? default;
                double lengthM = stretch.ToM - stretch.FromM, squared = UsualMps * UsualMps;
                truly += lengthM * ((stretch.PlanLoss + off.PlanLoss) * squared + off.PlanNPerKn);
                stated += lengthM * ((stretch.PlanLoss + (curveSpeedShare - 1) * stretch.CurveLoss) * squared
                    + curveNmPerKn * Math.Abs(stretch.TurnPerM));
            }
        }

        return stated > 0 ? truly / stated : 1;
    }
}
