using HumpControl.Control.Carrying;
using HumpControl.Control.Figures;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tests;

/// <summary>Two counters' offsets, each drawn as 0 ± 0.2 m, of which a cut sees one or their difference.</summary>
public class FigureGroupTests
{
    private const double DrawnVariance = 0.04, NoiseVariance = 0.01, Tolerance = 1e-9;

    private readonly FigureGroup group = Counters("A", "B");

    public static TheoryData<string> Damages => [.. Damage.Keys];

    private static Dictionary<string, Func<CarriedFigures, CarriedFigures>> Damage => new()
    {
        ["a mean is missing"] = sound => sound with { Means = [0.1f] },
        ["a count is missing"] = sound => sound with { Cuts = [] },
        ["a mean is no number"] = sound => sound with { Means = [0.1f, float.NaN] },
        ["the covariance is short"] = sound => sound with { CovarianceRoot = [0.1f, 0] },
        ["the covariance is singular"] = sound => sound with { CovarianceRoot = [0, 0, 0.1f] },
        ["the covariance is infinite"] = sound => sound with { CovarianceRoot = [0.1f, 0, float.PositiveInfinity] },
    };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Two_cuts_count_once_each_whether_or_not_they_roll_together(bool together)
    {
        double[] first = Belief(group);
        group.Learn(first, Seen(first, [1, -1], 0.3), share: 1);
        double[] second = together ? first : Belief(group);
        group.Learn(second, Seen(second, [1, 0], 0.1), share: 1);

        // Both at once: the precision is I/0.04 + HᵀH/0.01 = [225, -100; -100, 125], and Hᵀy/0.01 = [40, -30].
        const double determinant = 225 * 125 - 100 * 100;
        double[] batch = [125 * 40 - 100 * 30, 100 * 40 - 225 * 30, 125, 100, 100, 225];
        Assert.All(Belief(group), (value, index) => Assert.Equal(batch[index] / determinant, value, Tolerance));
    }

    [Fact]
    public void Cut_that_has_shown_nothing_undoes_nothing_that_was_learnt_while_it_rolled()
    {
        double[] drawn = Belief(group), learnt = Seen(drawn, [1, -1], 0.3);
        group.Learn(drawn, learnt, share: 1);

        group.Learn(drawn, drawn, share: 1);

        Assert.All(Belief(group), (value, index) => Assert.Equal(learnt[index], value, Tolerance));
    }

    [Fact]
    public void Surprise_is_the_readings_error_over_its_expected_spread() => Assert.Equal(
        0.9 / Math.Sqrt(2 * DrawnVariance + NoiseVariance),
        group.Surprise(Belief(group), Seen(Belief(group), [1, -1], 0.9)),
        Tolerance);

    [Fact]
    public void No_reading_takes_a_figure_beyond_its_bounds()
    {
        group.Learn(Belief(group), Seen(Belief(group), [1, -1], 50), share: 1);

        Assert.Equal([1.5, -1.5], group.Figures.Select(figure => figure.Mean));
    }

    [Fact]
    public void Figures_come_back_from_storage_with_their_covariance_and_their_cuts()
    {
        FigureGroup next = Counters("A", "B");

        next.Restore(Learnt());

        Assert.All(Belief(next), (value, index) => Assert.Equal(Belief(group)[index], value, 1e-7));
        Assert.Equal([1, 0], next.Figures.Select(figure => figure.Cuts));
    }

    [Fact]
    public void Group_that_has_changed_keeps_the_figures_that_are_still_its_own()
    {
        FigureGroup next = Counters("B", "C");

        next.Restore(Learnt());

        double gain = DrawnVariance / (2 * DrawnVariance + NoiseVariance);
        double[] expected = [-0.3 * gain, 0, DrawnVariance * (1 - gain), 0, 0, DrawnVariance];
        Assert.All(Belief(next), (value, index) => Assert.Equal(expected[index], value, 1e-7));
    }

    [Theory]
    [MemberData(nameof(Damages))]
    public void Damaged_figures_are_ignored(string damage)
    {
        FigureGroup next = Counters("A", "B");

        next.Restore(Damage[damage](Learnt()));

        Assert.Equal(Belief(Counters("A", "B")), Belief(next));
    }

    [Fact]
    public void Stored_figure_is_held_to_its_bounds()
    {
        group.Restore(group.Carry() with { Means = [40, -40], Cuts = [-1, 3] });

        Assert.Equal([(1.5, 0), (-1.5, 3)], group.Figures.Select(figure => (figure.Mean, figure.Cuts)));
    }

    private static FigureGroup Counters(params string[] ids) =>
        new(ids.Select(id => (new Figure(FigureKind.CounterOffsetM, id, 0, Math.Sqrt(DrawnVariance)), Array.Empty<double>())));

    private static double[] Belief(FigureGroup of)
    {
        double[] belief = new double[of.BeliefLength];
        of.CopyTo(belief);
        return belief;
    }

    /// <summary>Kalman's update, for a reading of a weighted sum of the two.</summary>
    private static double[] Seen(double[] belief, double[] weights, double read)
    {
        double[] with = [belief[2] * weights[0] + belief[3] * weights[1], belief[4] * weights[0] + belief[5] * weights[1]];
        double variance = with[0] * weights[0] + with[1] * weights[1] + NoiseVariance;
        double error = read - belief[0] * weights[0] - belief[1] * weights[1];
        return [.. belief.Select((value, index) =>
            value + (index < 2 ? with[index] * error : -with[index / 2 - 1] * with[index % 2]) / variance)];
    }

    private CarriedFigures Learnt()
    {
        group.Learn(Belief(group), Seen(Belief(group), [1, -1], 0.3), share: 1);
        group.Age(0);
        return group.Carry();
    }
}
