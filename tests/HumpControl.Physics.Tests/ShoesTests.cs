using HumpControl.Physics.Forces;

namespace HumpControl.Physics.Tests;

public class ShoesTests
{
    private const double ApplyS = 0.9;
    private const double ReleaseS = 0.6;

    [Theory]
    [InlineData(0.29, 0)]
    [InlineData(0.45, 25)]
    [InlineData(0.75, 75)]
    [InlineData(0.91, 100)]
    public void Force_waits_a_third_of_the_lag_and_then_ramps(double afterS, double forceN)
    {
        Shoes shoes = Commanded(100, afterS);

        Assert.Equal(forceN, shoes.ForceN, tolerance: 1e-9);
        Assert.Equal(afterS > ApplyS, shoes.IsSettled);
    }

    [Fact]
    public void Release_has_its_own_lag()
    {
        Shoes shoes = Commanded(100, 2);

        shoes.Command(0, ApplyS, ReleaseS);
        shoes.Advance(0.4);

        Assert.Equal(50, shoes.ForceN, tolerance: 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(100)]
    public void Impulse_does_not_depend_on_how_time_is_cut_up(int pieces)
    {
        var shoes = default(Shoes);
        double impulseNs = 0;
        for (int piece = 0; piece < pieces; piece++)
        {
            shoes.Command(100, ApplyS, ReleaseS);
            impulseNs += shoes.Advance(2.0 / pieces) * 2.0 / pieces;
        }

        Assert.Equal(100 * (0.6 / 2 + 1.1), impulseNs, tolerance: 1e-9);
    }

    [Fact]
    public void Command_withdrawn_in_the_dead_time_never_acts()
    {
        Shoes shoes = Commanded(100, 0.2);

        shoes.Command(0, ApplyS, ReleaseS);

        Assert.Equal(0, shoes.Advance(2));
    }

    [Fact]
    public void Ramp_under_way_goes_on_through_the_next_dead_time()
    {
        Shoes shoes = Commanded(100, 0.4);

        shoes.Command(0, ApplyS, ReleaseS);
        shoes.Advance(0.2);

        Assert.Equal(50, shoes.ForceN, tolerance: 1e-9);
        shoes.Advance(0.41);
        Assert.Equal(0, shoes.ForceN);
    }

    [Fact]
    public void Retarder_without_lag_acts_at_once()
    {
        var shoes = default(Shoes);

        shoes.Command(100, 0, 0);

        Assert.Equal(100, shoes.Advance(0.02), tolerance: 1e-9);
    }

    private static Shoes Commanded(double forceN, double agoS)
    {
        var shoes = default(Shoes);
        shoes.Command(forceN, ApplyS, ReleaseS);
        shoes.Advance(agoS);
        return shoes;
    }
}
