using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;
using Draft = (HumpControl.Control.Tick.Figure Drawn, double[] Corrects);

namespace HumpControl.Control.Figures;

/// <summary>Every figure of a yard's calibration, in its group.</summary>
internal sealed class YardFigures
{
    /// <summary>A gauge tells less of a track's grades than counters and radars do of the hump's.</summary>
    private const double HumpStretchM = 24, TrackStretchM = 50;

    private const int MostHumpStretches = 8, MostTrackStretches = 20;

    private readonly List<FigureGroup> groups = [];
    private readonly ILookup<(FigureKind, string), LearntFigure> byName;

    public YardFigures(Yard yard)
    {
        FigureGroup[] wide = Add(RouteFigures.OfWholeYard.Select(kind => Of(kind, "")));
        Dictionary<Section, FigureGroup[]> bySection = yard.Sections.ToDictionary(
            section => section,
            section => Add(OnHump(section, section.Track is { } track ? yard.RouteTo(track)!.BowlFromM : section.ToM)));
        Routes = [.. yard.Routes.Select(route => new RouteFigures(
            route, [.. wide, .. route.Sections.SelectMany(section => bySection[section]),
                .. Add(InBowl(route), FigurePriors.TrackSdNPerKn)]))];
        groups.AddRange(Alone(yard).Select(figure => new FigureGroup([figure])));
        byName = All.ToLookup(figure => (figure.Drawn.Kind, figure.Drawn.Device));
    }

    /// <summary>By route index.</summary>
    public ImmutableArray<RouteFigures> Routes { get; }

    public IEnumerable<LearntFigure> All => groups.SelectMany(group => group.Figures);

    /// <summary>One for each step or stretch, if the kind has those; none if the yard has no such device.</summary>
    public IEnumerable<LearntFigure> this[FigureKind kind, string device] => byName[(kind, device)];

    public LearntFigure One(FigureKind kind, string device = "") => this[kind, device].Single();

    public ImmutableArray<Figure> Describe() => [.. All.Select(figure => figure.Describe())];

    /// <summary>A stretch takes the mean of the known ones that cover it, if they cover at least half.</summary>
    public void StartFrom(ImmutableArray<Figure> known)
    {
        foreach (IGrouping<(FigureKind Kind, string Device), Figure> named in known.GroupBy(each => (each.Kind, each.Device)))
        {
            foreach (LearntFigure figure in this[named.Key.Kind, named.Key.Device])
            {
                Figure drawn = figure.Drawn;
                double Share(Figure given) => drawn.Kind == FigureKind.ResistanceNPerKn
                    ? Math.Max(0, Math.Min(given.ToM, drawn.ToM) - Math.Max(given.FromM, drawn.FromM)) / (drawn.ToM - drawn.FromM)
                    : given.Step == drawn.Step ? 1 : 0;

                if (named.Sum(Share) is var covered and >= 0.5)
                {
                    figure.StartFrom(new Estimate(
                        named.Sum(given => Share(given) * given.Value) / covered,
                        named.Sum(given => Share(given) * given.Sd) / covered));
                }
            }
        }
    }

    public void Forget(string device)
    {
        foreach (FigureGroup group in groups)
        {
            group.Forget(device);
        }
    }

    public ImmutableArray<CarriedFigures> Carry() => [.. groups.Select(group => group.Carry())];

    public void Restore(ImmutableArray<CarriedFigures> carried)
    {
        ILookup<string, FigureGroup> byKey = All.ToLookup(figure => figure.Key, figure => figure.Group);
        foreach (CarriedFigures figures in carried)
        {
            foreach (FigureGroup group in figures.Keys.SelectMany(key => byKey[key]).Distinct())
            {
                group.Restore(figures);
            }
        }
    }

    private static Draft Of(FigureKind kind, string device, params double[] corrects) =>
        (FigurePriors.Drawn(kind, device), corrects);

    private static IEnumerable<Draft> OnHump(Section section, double toM) =>
    [
        .. section.Counters.Select(counter => Of(FigureKind.CounterOffsetM, counter.Id, counter.AtM)),
        .. section.Radars.SelectMany(radar =>
            (Draft[])[Of(FigureKind.RadarGain, radar.Id), Of(FigureKind.RadarDelayS, radar.Id)]),
        Of(FigureKind.CurveShare, section.Id, [.. section.Curves.SelectMany(Figures)]),
        .. Stretches(section, Math.Max(0, section.FromM), toM, HumpStretchM, MostHumpStretches),
        .. section.Retarders.SelectMany(Of),
    ];

    private static IEnumerable<Draft> Of(Retarder retarder) =>
    [
        (FigurePriors.Drawn(FigureKind.RetarderApplyS, retarder.Id, retarder.Type.ApplyS), [retarder.Type.ApplyS]),
        (FigurePriors.Drawn(FigureKind.RetarderReleaseS, retarder.Id, retarder.Type.ReleaseS), [retarder.Type.ReleaseS]),
        Of(FigureKind.RetarderFadePerMps, retarder.Id, YardDigest.Forces(retarder)),
        .. Enumerable.Range(1, retarder.Type.TopStep).Select(step =>
            (FigurePriors.Drawn(FigureKind.RetarderStepShare, retarder.Id) with { Step = step }, YardDigest.Forces(retarder))),
    ];

    private static IEnumerable<Draft> InBowl(Route route)
    {
        double sd = Math.Sqrt(
            FigurePriors.TrackSdNPerKn * FigurePriors.TrackSdNPerKn
            + FigurePriors.TrackStretchSdNPerKn * FigurePriors.TrackStretchSdNPerKn);
        return
        [
            Of(FigureKind.GaugeGain, route.Sections[^1].Id, route.BowlFromM),
            .. Stretches(route.Sections[^1], route.BowlFromM, route.EndM, TrackStretchM, MostTrackStretches)
                .Select(stretch => (stretch.Drawn with { Sd = sd }, stretch.Corrects)),
        ];
    }

    /// <summary>Those that no cut's filter carries.</summary>
    private static IEnumerable<Draft> Alone(Yard yard) =>
    [
        Of(FigureKind.CounterNoiseM, ""),
        .. yard.Scale is { } scale ? (Draft[])[Of(FigureKind.ScaleGain, scale.Id), Of(FigureKind.ScaleNoise, scale.Id)] : [],
        .. yard.Radars.SelectMany(radar =>
            (Draft[])[Of(FigureKind.RadarNoiseMps, radar.Id), Of(FigureKind.RadarWanderMps, radar.Id)]),
        .. yard.Retarders.Select(retarder => Of(FigureKind.RetarderStrength, retarder.Id, YardDigest.Forces(retarder))),
        .. yard.Routes.Select(route => Of(FigureKind.GaugeStepM, route.Sections[^1].Id)),
    ];

    private static IEnumerable<Draft> Stretches(Section section, double fromM, double toM, double usualM, int most)
    {
        int count = toM > fromM ? Math.Clamp((int)Math.Round((toM - fromM) / usualM), 1, most) : 0;
        double[] line =
            [.. section.Profile.SelectMany(grade => (double[])[grade.ToM, grade.FallPermille]),
                .. section.Curves.SelectMany(Figures)];
        double EdgeM(int index) => index == count ? toM : fromM + Math.Round((toM - fromM) * index / count);
        return Enumerable.Range(0, count).Select(index =>
            (FigurePriors.Drawn(FigureKind.ResistanceNPerKn, section.Id) with { FromM = EdgeM(index), ToM = EdgeM(index + 1) },
                line));
    }

    private static double[] Figures(Curve curve) => [curve.FromM, curve.LengthM, curve.RadiusM];

    private FigureGroup[] Add(IEnumerable<Draft> figures, double sharedSd = 0)
    {
        FigureGroup[] added = [.. figures.Chunk(FigureGroup.MostFigures).Select(some => new FigureGroup(some, sharedSd))];
        groups.AddRange(added);
        return added;
    }
}
