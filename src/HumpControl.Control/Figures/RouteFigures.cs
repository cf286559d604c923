using HumpControl.Control.Tick;

namespace HumpControl.Control.Figures;

/// <summary>The figures that bear on a cut along one route, in one row. Every index here is a place in that row.</summary>
internal sealed class RouteFigures
{
    public const int CurveSpeedShare = 0, CurveResistance = 1, ResistancePerMps = 2, BowlResistance = 3, WindExposure = 4,
        WindVeer = 5;

    /// <summary>Counted from a radar's gain.</summary>
    public const int Delay = 1;

    /// <summary>Counted from a retarder's first figure. Its steps' shares follow the fade.</summary>
    public const int Apply = 0, Release = 1, Fade = 2;

    private readonly short[] stretchAtMetre;

    /// <param name="groups">The whole yard's, then each section's from the top, then the bowl's.</param>
    public RouteFigures(Route route, ImmutableArray<FigureGroup> groups)
    {
        (Groups, Figures) = (groups, [.. groups.SelectMany(group => group.Figures)]);
        ILookup<(FigureKind, string), int> places =
            Enumerable.Range(0, Figures.Length).ToLookup(place => (Figures[place].Drawn.Kind, Figures[place].Drawn.Device));
        CounterOffsets = [.. route.Counters.Select(counter => places[(FigureKind.CounterOffsetM, counter.Id)].First())];
        RadarGains = [.. route.Radars.Select(radar => places[(FigureKind.RadarGain, radar.Id)].First())];
        Retarders = [.. route.Retarders.Select(retarder => places[(FigureKind.RetarderApplyS, retarder.Id)].First())];
        CurveShares = [.. route.Sections.Select(section => places[(FigureKind.CurveShare, section.Id)].First())];
        GaugeGain = Figures.Length - groups[^1].Count;
        stretchAtMetre = new short[(int)route.EndM + 1];
        foreach (int place in route.Sections.SelectMany(section => places[(FigureKind.ResistanceNPerKn, section.Id)]))
        {
            stretchAtMetre.AsSpan((int)Figures[place].Drawn.FromM).Fill((short)place);
        }
    }

    public static ImmutableArray<FigureKind> OfWholeYard { get; } =
    [
        FigureKind.CurveSpeedShare, FigureKind.CurveResistanceNmPerKn, FigureKind.ResistanceNPerKnPerMps,
        FigureKind.BowlResistanceNPerKn, FigureKind.WindExposure, FigureKind.WindVeerDeg,
    ];

    public ImmutableArray<FigureGroup> Groups { get; }

    public ImmutableArray<LearntFigure> Figures { get; }

    /// <summary>These four go by place in the route's own lists.</summary>
    public ImmutableArray<int> CounterOffsets { get; }

    public ImmutableArray<int> RadarGains { get; }

    public ImmutableArray<int> Retarders { get; }

    public ImmutableArray<int> CurveShares { get; }

    public int GaugeGain { get; }

    /// <summary>The first stretch also stands for the line before the crest, and the last for all beyond.</summary>
    public int StretchAt(double placeM) => stretchAtMetre[Math.Clamp((int)placeM, 0, stretchAtMetre.Length - 1)];

    /// <summary>
    /// What an axle meets besides its own resistance, by all that is learnt: at any speed, and for each (m/s)².
    /// </summary>
    public (double SteadyNPerKn, double PlanLoss) LossAt(in Stretch under, double placeM)
    {
        double share = Figures[CurveShares[under.Section]].Mean;
        return (
            Figures[StretchAt(placeM)].Mean + (under.InBowl ? Figures[BowlResistance].Mean : 0)
                + share * Figures[CurveResistance].Mean * Math.Abs(under.TurnPerM),
            share * (under.PlanLoss + (Figures[CurveSpeedShare].Mean - 1) * under.CurveLoss));
    }
}
