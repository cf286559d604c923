using HumpControl.Control.Carrying;
using HumpControl.Office.Cuts;
using HumpControl.Office.Stability;
using HumpControl.Physics.Rolling;

namespace HumpControl.Audit.Review;

/// <summary>All that is needed to draw one cut's run.</summary>
/// <param name="Ceilings">At each sample; null where no wagon is in a retarder.</param>
public sealed record CutDrawing(
    ReviewedCut Cut, Route Route, ImmutableArray<Wagon> Wagons, ImmutableArray<TrialSample> Samples,
    ImmutableArray<int?> Ceilings);

/// <summary>
/// Judges braking done by hand or by any system, from the field's readings alone, as Kozachenko and others (2015) propose:
/// each cut is tracked, and then rolled again under the steps that were in force.
/// </summary>
/// <param name="known">It must have read the whole recording.</param>
public sealed class BrakingReview(Yard yard, ControlSettings settings, FirstPass known)
{
    /// <summary>
    /// On simulated days, an estimate is high by up to this share, so a cut nearer its limit may have been below it.
    /// </summary>
    private const double MarginalShare = 0.1;

    private readonly List<(ReviewedCut Cut, CutReport Report, CeilingUse Use, int Watch)> found = [];
    private ReviewController? reviewer;
    private int watches;

    /// <summary>In humping order. It is filled by <see cref="Finish"/>.</summary>
    public ImmutableArray<ReviewedCut> Cuts { get; private set; } = [];

    /// <summary>Axles that were counted over the crest and are in none of the <see cref="Cuts"/>.</summary>
    public int UnreviewedAxles { get; private set; }

    /// <summary>The policy to give the recorded inputs to. Ask for another where the recorded service restarted.</summary>
    public IPolicy Watch(CarriedState? state)
    {
        reviewer?.Finish();
        int watch = ++watches;
        return reviewer = new ReviewController(yard, settings, known, state, (report, planned) =>
        {
            var use = new CeilingUse(yard, report, planned);
            found.Add((Judge(report, use), report, use, watch));
        });
    }

    /// <summary>After the last tick.</summary>
    public void Finish()
    {
        reviewer?.Finish();
        found.Sort((one, other) =>
            (one.Watch, one.Cut.Train, one.Cut.FirstWagon).CompareTo((other.Watch, other.Cut.Train, other.Cut.FirstWagon)));
        for (int index = 1; index < found.Count; index++)
        {
            // Those who uncoupled the train did not follow our plan, so its numbers need not be those of the real cuts.
            if ((found[index].Watch, found[index].Cut.Train) == (found[index - 1].Watch, found[index - 1].Cut.Train))
            {
                found[index] = found[index] with { Cut = found[index].Cut with { Cut = found[index - 1].Cut.Cut + 1 } };
            }
        }

        Cuts = [.. found.Select(each => each.Cut)];
        UnreviewedAxles =
            Math.Max(0, known.Uncouplings.Axles - found.Sum(each => each.Report.Run.Wagons.Sum(wagon => wagon.Axles)));
    }

    /// <summary>The lower of a cut's two coefficients, as a share of its limit.</summary>
    public double Share(ReviewedCut cut) => Share(cut.WheelOnRail, cut.WheelOnShoe);

    /// <param name="cut">One of the <see cref="Cuts"/>.</param>
    public CutDrawing Drawing(ReviewedCut cut)
    {
        (_, CutReport report, CeilingUse use, _) = found[Cuts.IndexOf(cut)];
        ImmutableArray<TrialSample> samples = RunStability.Of(yard, report.Run).Samples;
        return new CutDrawing(
            cut, report.Route, report.Run.Wagons, samples, [.. samples.Select(each => use.CeilingAt(each.FrontM))]);
    }

    private double Share(double? wheelOnRail, double? wheelOnShoe) => Math.Min(
        wheelOnRail / yard.Limits.WheelOnRail ?? double.PositiveInfinity,
        wheelOnShoe / yard.Limits.WheelOnShoe ?? double.PositiveInfinity);

    private ReviewedCut Judge(CutReport report, CeilingUse use)
    {
        // The report's own estimate would stay in memory with it, for every cut of the recording.
        var stability = RunStability.Of(yard, report.Run);
        (double? Value, int? Wagon) Lowest(Func<Coefficients, double?> of) => stability.Samples
            .SelectMany(sample => sample.Wagons.Select((each, index) => (Value: of(each), Wagon: (int?)index + 1)))
            .Where(each => each.Value is not null).DefaultIfEmpty().MinBy(each => each.Value ?? 0);

        var (rail, shoe) = (Lowest(each => each.WheelOnRail), Lowest(each => each.WheelOnShoe));
        bool isComplete = report.Run.IsWhole && !report.WasLost;
        double share = Share(rail.Value, shoe.Value);
        return new ReviewedCut(report.Train, report.Cut, report.FirstWagon, report.Wagons.Length, report.Route.Track)
        {
            Verdict = share < 1 ? Verdict.Unstable
                : share < 1 + MarginalShare ? Verdict.Marginal
                : isComplete ? Verdict.Stable : Verdict.Unknown,
            WheelOnRail = Rounded(rail.Value),
            WheelOnRailWagon = rail.Wagon,
            WheelOnShoe = Rounded(shoe.Value),
            WheelOnShoeWagon = shoe.Wagon,
            BelowLimitS = stability.BelowLimitS,
            Complete = isComplete,
            Positions = use.Positions(),
            WagonNumbers = [.. report.Wagons.Select(listed => listed.Number)],
            GrossT = [.. report.Run.Wagons.Select(wagon => Math.Round(wagon.MassKg / 1000, 1))],
        };
    }

    /// <summary>Down, so that a coefficient below its limit is never shown at it.</summary>
    private static double? Rounded(double? coefficient) =>
        coefficient is { } value ? Math.Round(value, 2, MidpointRounding.ToNegativeInfinity) : null;
}
