using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Tests;

public class DiceTests
{
    [Theory]
    [InlineData(-3.7, 0.000108)]
    [InlineData(-2, 0.022750)]
    [InlineData(-0.1, 0.460172)]
    [InlineData(1, 0.841345)]
    [InlineData(3, 0.998650)]
    public void Normal_draws_follow_the_tabled_distribution(double z, double below)
    {
        const int Draws = 2_000_000;
        var random = new SeededRandom(1, Purpose.Readings);

        double share = Enumerable.Range(0, Draws).Share(_ => random.Normal() < z);

        Assert.Equal(below, share, 4 * Math.Sqrt(below * (1 - below) / Draws));
    }

    [Fact]
    public void Gamma_draws_have_the_given_mean_and_spread_and_a_skew_of_twice_their_ratio()
    {
        var random = new SeededRandom(1, Purpose.Cut);

        double[] draws = [.. Enumerable.Range(0, 200_000).Select(_ => random.Gamma(1.75, 0.67))];

        Assert.Equal(1.75, draws.Average(), 0.006);
        Assert.Equal(0.67, draws.Sd(), 0.006);
        Assert.Equal(2 * 0.67 / 1.75, draws.Average(draw => Math.Pow((draw - 1.75) / 0.67, 3)), 0.05);
    }

    [Fact]
    public void Each_seed_purpose_train_and_wagon_has_its_own_stream()
    {
        SeededRandom[] streams = [new(1, Purpose.Cut, 1, 2), new(2, Purpose.Cut, 1, 2), new(1, Purpose.List, 1, 2),
            new(1, Purpose.Cut, 2, 1), new(1, Purpose.Cut, 1, 1)];

        Assert.Distinct(streams.Select(random => random.Uniform()).ToList());
    }
}
