using HumpControl.Control.Tick;

namespace HumpControl.Control.Figures;

/// <summary>One figure of the calibration as it now stands.</summary>
/// <param name="drawn">Its name, with the yard file's value and our doubt of that.</param>
/// <param name="corrects">The yard file's figures, a change to which voids what was learnt.</param>
internal sealed class LearntFigure(Figure drawn, double[] corrects, FigureGroup group, int index)
{
    /// <summary>So that no figure is ever too certain to be corrected, as a share of the first doubt.</summary>
    private const double LeastSdShare = 0.002;

    /// <summary>One reading this far out counts for no more than one at this many standard deviations.</summary>
    public const double MostSds = 3;

    private readonly double lastingSd = FigurePriors.LastingSdOf(drawn);
    private Estimate? known;

    public Figure Drawn => drawn;

    public FigureGroup Group => group;

    public int Index => index;

    /// <summary>Its group keeps this up to date.</summary>
    public Estimate Estimate { get; set; }

    public double Mean => Estimate.Mean;

    public double Sd => Estimate.Sd;

    public double Variance => Sd * Sd;

    /// <summary>What reports and the stability margins allow for: <see cref="Sd"/>, and the doubt that lasts.</summary>
    public double WholeSd => Math.Clamp(known?.Sd ?? drawn.Sd, Sd, Math.Sqrt(Variance + lastingSd * lastingSd));

    /// <summary>The site has said what it is.</summary>
    public bool IsGiven => known is not null;

    public int Cuts { get; set; }

    public (double Least, double Most) Range { get; } = FigurePriors.RangeOf(drawn);

    /// <summary>What it is stored under. It changes with what the figure corrects, and with what the site says of it.</summary>
    public string Key => field ??= YardDigest.Of(
        [.. $"{drawn.Kind} {drawn.Device}".Select(letter => (double)letter), drawn.Step, drawn.FromM, drawn.ToM, .. corrects,
            known?.Mean ?? 0, known?.Sd ?? 0]);

    public Figure Describe() => drawn with { Value = Mean, Sd = WholeSd, Cuts = Cuts };

    /// <summary>Before anything is learnt or restored.</summary>
    public void StartFrom(Estimate given)
    {
        known = given;
        Set(given.Mean, given.Sd);
    }

    /// <summary>Replaces all that is known of it.</summary>
    public void Set(double mean, double sd) =>
        group.Set(index, Math.Clamp(mean, Range.Least, Range.Most), Math.Max(sd, LeastSdShare * drawn.Sd));

    /// <summary>Takes in one reading of a figure that is alone in its group.</summary>
    public void Observe(double value, double readingVariance)
    {
        double variance = Variance + DriftVariance(), total = variance + readingVariance, most = MostSds * Math.Sqrt(total);
        Set(Mean + variance / total * Math.Clamp(value - Mean, -most, most), Math.Sqrt(variance * readingVariance / total));
    }

    /// <summary>For a figure that is itself a standard deviation.</summary>
    /// <param name="sds">A surprise over the spread that was expected of it.</param>
    /// <param name="alike">How many such surprises in a row are as good as one.</param>
    public void ObserveScatter(double sds, double alike = 1)
    {
        const double driftShare = 0.002;
        double variance = Variance / (Mean * Mean) + driftShare * driftShare / alike, gain = variance / (variance + alike / 2);
        double mean = Math.Max(Range.Least, Mean * (1 + gain * (Math.Min(sds * sds, 1.5 * MostSds * MostSds) - 1) / 2));
        Set(mean, mean * Math.Sqrt(variance * (1 - gain)));
    }

    /// <summary>What one more cut adds to its doubt, so that it follows wear and the seasons.</summary>
    public double DriftVariance()
    {
        const double shareOfFirstDoubt = 0.01;
        double first = drawn.Sd * drawn.Sd;
        return Variance < first ? shareOfFirstDoubt * shareOfFirstDoubt * first : 0;
    }
}
