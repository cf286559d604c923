using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Norms;

/// <summary>One line of the working: what a segment's wagons add to the need of their slope.</summary>
/// <param name="FromM">From the end where the wagons start.</param>
/// <param name="FallPermille">Towards the shoes.</param>
/// <param name="Need">The sum so far, with this segment.</param>
public readonly record struct NeedStep(
    double FromM, double LengthM, double FallPermille, double Axles, double Adds, double Need);

/// <summary>A part of a track that is secured on one side, with its need added up segment by segment (7.2 and 7.3).</summary>
public sealed class Slope
{
    private readonly TrackProfile part;
    private readonly bool fallsToStart;
    private readonly NormRule rule;
    private readonly double axlesPerM;

    /// <param name="part">The slope alone, seen from the end where the wagons start.</param>
    internal Slope(TrackProfile part, double fromM, TrackEnd start, TrackEnd side, NormRule rule, double axlesPerM)
    {
        (this.part, fallsToStart, this.rule, this.axlesPerM) = (part, side == start, rule, axlesPerM);
        (FromM, Side) = (fromM, side);
        List<NeedStep> steps = [];
        foreach ((Segment segment, ProfilePoint point) in part.Segments.Zip(part.Points))
        {
            double fallPermille = TowardsShoes(segment.RisePermille), axles = segment.LengthM * axlesPerM;
            double adds = axles * rule.ShoesPerAxle(fallPermille);
            steps.Add(
                new NeedStep(fromM + point.AtM, segment.LengthM, fallPermille, axles, adds, steps.LastOrDefault().Need + adds));
        }

        Steps = [.. steps];
    }

    /// <summary>Where its shoes go: the downhill side.</summary>
    public TrackEnd Side { get; }

    public ImmutableArray<NeedStep> Steps { get; }

    /// <summary>The shoes that cover the highest need reached.</summary>
    public int Shoes => NormRule.WholeShoes(Steps.Max(step => step.Need));

    internal double FromM { get; }

    internal double Axles => part.LengthM * axlesPerM;

    internal double MeanPermille => TowardsShoes(part.MeanPermille);

    /// <summary>The axles on this slope when its need first passes a number of shoes; all of them if it never does.</summary>
    internal double AxlesHeldBy(int shoes)
    {
        double before = 0;
        foreach (NeedStep step in Steps)
        {
            if (step.Need > shoes + TrackProfile.Slack)
            {
                return before + step.Axles * Math.Max(0, 1 - (step.Need - shoes) / step.Adds);
            }

            before += step.Axles;
        }

        return Axles;
    }

    /// <summary>The mean fall towards the shoes under the slope's first axles.</summary>
    internal double MeanPermilleUnder(double axles) =>
        axles > 0 ? TowardsShoes(1000 * part.HeightM(axles / axlesPerM) / (axles / axlesPerM)) : Steps[0].FallPermille;

    /// <summary>
    /// The shoes on the uphill side for a group of more than <paramref name="fewestAxles"/>, and up to
    /// <paramref name="mostAxles"/>, whose mean grade is downhill the other way. That happens where a hill's first slope
    /// begins with a dip, or a pit's with a rise.
    /// </summary>
    internal int ShoesAgainstLeaningBack(double fewestAxles, double mostAxles)
    {
        double before = 0, need = 0, heightM = 0, highest = 0;
        foreach (NeedStep step in Steps)
        {
            double perAxle = rule.ShoesPerAxle(-step.FallPermille), risePerAxleM = step.FallPermille / 1000 / axlesPerM;
            double first = Math.Max(0, fewestAxles - before), last = Math.Min(step.Axles, mostAxles - before);
            if (first <= last && heightM + Math.Min(first * risePerAxleM, last * risePerAxleM) < -TrackProfile.Slack)
            {
                // Within the segment, the group leans back only on one side of the place where it balances.
                double balance = risePerAxleM == 0 ? first : Math.Clamp(-heightM / risePerAxleM, first, last);
                (first, last) = risePerAxleM > 0 ? (first, balance) : (balance, last);
                highest = Math.Max(highest, need + Math.Max(first * perAxle, last * perAxle));
            }

            (before, need, heightM) = (before + step.Axles, need + step.Axles * perAxle, heightM + step.Axles * risePerAxleM);
        }

        return highest > 0 ? NormRule.WholeShoes(highest) : 0;
    }

    private double TowardsShoes(double risePermille) => fallsToStart ? risePermille : 0 - risePermille;
}
