using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Norms;

/// <summary>A row of the station act.</summary>
/// <param name="Shoes">All the shoes on <paramref name="Side"/>.</param>
/// <param name="MaxAxles">The longest group that they hold, counted from the end where the wagons start.</param>
/// <param name="UphillShoes">To be laid on the other side as well.</param>
/// <param name="Slope">From 0. A row past the first slope also keeps the shoes of the last row on the other side.</param>
public readonly record struct NormRow(TrackEnd Side, int Shoes, int MaxAxles, double GradePermille, int UphillShoes, int Slope);

/// <summary>
/// The act's rows by one norm, for wagons that stand from one end of a track (1996 recommendations, section 7).
/// </summary>
public sealed class NormColumn
{
    /// <summary>Wagons on a mean grade of up to this are also secured on the uphill side (5.2).</summary>
    private const double UphillShoeUpToPermille = 1.0;

    private readonly double axlesPerM;

    /// <param name="usableM">The length that wagons may fill, from <paramref name="start"/>.</param>
    internal NormColumn(TrackProfile profile, TrackEnd start, NormRule rule, double axlesPerM, double usableM)
    {
        (Start, Rule, this.axlesPerM) = (start, rule, axlesPerM);
        TrackProfile ahead = start == TrackEnd.A ? profile : profile.Mirrored();
        ProfileShape shape = profile.Shape;
        Slopes = shape == ProfileShape.Level ? [] : [.. SlopesOf(ahead, usableM)];
        Rows = shape switch
        {
            ProfileShape.Level => [.. LevelRows(ahead.Between(0, usableM))],
            ProfileShape.Pit when Slopes is [var near, var far] => [.. SlopeRows(0), .. PitRows(near, far)],
            _ => [.. Enumerable.Range(0, Slopes.Length).SelectMany(SlopeRows)],
        };
    }

    public TrackEnd Start { get; }

    public NormRule Rule { get; }

    public Norm Norm => Rule.Norm;

    /// <summary>The working, from where the wagons start. A level track has none.</summary>
    public ImmutableArray<Slope> Slopes { get; }

    public ImmutableArray<NormRow> Rows { get; }

    /// <summary>The shoes on one side of a group that fills the track.</summary>
    internal int ShoesWhenFull(TrackEnd side) => Math.Max(
        Rows.LastOrDefault(row => row.Side == side).Shoes, Rows[^1].Side == side ? 0 : Rows[^1].UphillShoes);

    private IEnumerable<Slope> SlopesOf(TrackProfile ahead, double usableM)
    {
        double[] edgesM = [0, .. ((double?[])[ahead.SummitM, ahead.BottomM]).OfType<double>().Order(), ahead.LengthM];
        foreach ((double fromM, double toM) in edgesM.Where(atM => atM < usableM - TrackProfile.Slack).Zip(edgesM[1..]))
        {
            TrackEnd side = ahead.HeightM(toM) > ahead.HeightM(fromM) ? Start : Start.Opposite();
            yield return new Slope(ahead.Between(fromM, Math.Min(toM, usableM)), fromM, Start, side, Rule, axlesPerM);
        }
    }

    /// <summary>One shoe on each side (5.1), and the wind's on top of it, since it may blow either way.</summary>
    private IEnumerable<NormRow> LevelRows(TrackProfile track)
    {
        double axles = track.LengthM * axlesPerM;
        int most = NormRule.WholeShoes(1 + axles * Rule.WindShoesPerAxle);
        return
            from side in (TrackEnd[])[Start, Start.Opposite()]
            from shoes in Enumerable.Range(1, most)
            let held = shoes == most ? axles : (shoes - 1) / Rule.WindShoesPerAxle
            select new NormRow(side, shoes, NormRule.WholeAxles(held), Math.Abs(track.MeanPermille), 0, 0);
    }

    private IEnumerable<NormRow> SlopeRows(int index)
    {
        Slope slope = Slopes[index];

        // A third slope falls the same way as the first, whose shoes stay.
        int kept = Slopes.Take(index).Where(passed => passed.Side == slope.Side).Sum(passed => passed.Shoes);
        for (int shoes = 1, last = slope.Shoes, fewer = 0; shoes <= last; shoes++)
        {
            int axles = NormRule.WholeAxles(slope.FromM * axlesPerM + slope.AxlesHeldBy(shoes));
            double gradePermille = index > 0 || shoes == last ? slope.MeanPermille
                : axles > 0 ? Rule.EquivalentPermille(shoes, axles)
                : slope.MeanPermilleUnder(0);

            // Past the first slope, its shoes already lie on the uphill side.
            yield return new NormRow(
                slope.Side, kept + shoes, axles, gradePermille, index > 0 ? 0 : Uphill(slope, fewer, axles), index);
            fewer = axles;
        }
    }

    private static int Uphill(Slope slope, int fewerAxles, int axles) => Math.Max(
        slope.MeanPermilleUnder(axles) <= UphillShoeUpToPermille + TrackProfile.Slack ? 1 : 0,
        slope.ShoesAgainstLeaningBack(fewerAxles, axles));

    /// <summary>The near slope's wagons lean against the far slope's, which need only the difference in shoes (7.5).</summary>
    private static IEnumerable<NormRow> PitRows(Slope near, Slope far)
    {
        int difference = Math.Max(1, far.Shoes - near.Shoes);
        return Enumerable.Range(1, difference).Select(shoes =>
            new NormRow(
                far.Side, shoes, NormRule.WholeAxles(near.Axles + shoes * far.Axles / difference), far.MeanPermille, 0, 1));
    }
}
