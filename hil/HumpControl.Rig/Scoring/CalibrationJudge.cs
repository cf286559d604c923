using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Scoring;

/// <summary>Holds a learnt calibration against the yard's truth.</summary>
internal sealed class CalibrationJudge(TrueSite site)
{
    private const double GainShare = 0.003;
    private const double SpacingM = 0.1;
    private const double BrakingShare = 0.05;
    private const int LeastCutsAtStep = 30;

    private readonly Dictionary<(string Retarder, int Step), int> cutsAtStep = [];

    public void Add(Cut cut)
    {
        foreach (Passage passage in cut.Passages)
        {
            foreach (int step in passage.Steps.Where(step => step > 0).Distinct())
            {
                cutsAtStep[(passage.Retarder.Id, step)] = cutsAtStep.GetValueOrDefault((passage.Retarder.Id, step)) + 1;
            }
        }
    }

    public CalibrationScore Score(ImmutableArray<Figure> figures)
    {
        Sheet learnt = new(figures), truth = new(new TrueCalibration(site).Figures());
        bool IsWithinShare(Func<Sheet, double> value, double share) => Math.Abs(value(learnt) / value(truth) - 1) <= share;
        double OffM(AxleCounter counter) =>
            learnt[FigureKind.CounterOffsetM, counter.Id] - truth[FigureKind.CounterOffsetM, counter.Id];
        return new CalibrationScore(
            Hits.Of(site.Yard.Radars.Select(radar => IsWithinShare(sheet => sheet[FigureKind.RadarGain, radar.Id], GainShare))),
            Hits.Of(CountersUnderOneRadar().Select(pair => Math.Abs(OffM(pair.Second) - OffM(pair.First)) <= SpacingM)),
            Hits.Of(cutsAtStep.Where(used => used.Value >= LeastCutsAtStep)
                .Select(used => IsWithinShare(sheet => sheet.BrakingAt(used.Key.Retarder, used.Key.Step), BrakingShare))),
            figures.Where(figure => figure.Cuts > 0).GroupBy(figure => figure.Kind).OrderBy(kind => kind.Key).ToDictionary(
                kind => CsvRows.Text(kind.Key), kind => Hits.Of(kind.Select(figure => IsInsideTwoSd(figure, learnt, truth)))));
    }

    /// <summary>No cut can tell a track's own stretch from what all tracks add, so their sum is judged.</summary>
    private bool IsInsideTwoSd(Figure figure, Sheet learnt, Sheet truth)
    {
        (double error, double sd) = (figure.Value - truth.Like(figure), figure.Sd);
        if (figure.Kind == FigureKind.ResistanceNPerKn && site.Yard.Routes.Any(
            route => route.Sections[^1].Id == figure.Device && figure.FromM >= route.Retarders[^1].ToM)
            && learnt.Find(FigureKind.BowlResistanceNPerKn, "") is { } shared)
        {
            (error, sd) = (error + shared.Value - truth.Like(shared), double.Hypot(sd, shared.Sd));
        }

        return Math.Abs(error) <= 2 * sd;
    }

    private IEnumerable<(AxleCounter First, AxleCounter Second)> CountersUnderOneRadar() => site.Yard.Routes
        .SelectMany(route => route.Counters.Zip(route.Counters.Skip(1))
            .Where(pair => route.Radars.Any(radar => radar.FromM <= pair.First.AtM && pair.Second.AtM <= radar.ToM)))
        .Distinct();

    private sealed class Sheet(ImmutableArray<Figure> figures)
    {
        private readonly ILookup<(FigureKind, string), Figure> byName = figures.ToLookup(figure => (figure.Kind, figure.Device));

        /// <summary>Not a number if there is no such figure, which is then near to nothing.</summary>
        public double this[FigureKind kind, string device, int step = 0] => Find(kind, device, step)?.Value ?? double.NaN;

        public Figure? Find(FigureKind kind, string device, int step = 0) =>
            byName[(kind, device)].FirstOrDefault(figure => figure.Step == step);

        public double BrakingAt(string retarder, int step) =>
            this[FigureKind.RetarderStrength, retarder] * this[FigureKind.RetarderStepShare, retarder, step];

        /// <summary>Its own value for what another sheet's figure names. For a stretch, that is the mean over it.</summary>
        public double Like(Figure other) => other.Kind != FigureKind.ResistanceNPerKn
            ? this[other.Kind, other.Device, other.Step]
            : byName[(other.Kind, other.Device)]
                .Sum(piece => piece.Value * Math.Max(0, Math.Min(piece.ToM, other.ToM) - Math.Max(piece.FromM, other.FromM)))
                / (other.ToM - other.FromM);
    }
}
