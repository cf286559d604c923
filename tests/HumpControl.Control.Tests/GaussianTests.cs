using HumpControl.Control.Estimation;
using static HumpControl.Control.Estimation.Gaussian;

namespace HumpControl.Control.Tests;

public class GaussianTests
{
    private const int Cause = 2;
    private const double Tolerance = 1e-9;

    private static readonly double[] CauseAccelerates = [0, 0, 1];

    [Fact]
    public void Reading_is_weighed_against_the_estimate_by_their_precisions()
    {
        Gaussian state = Start(placeSd: 3, speedSd: 1, causeSd: 1);

        state.Observe([(Place, 1)], surprise: 10, noiseVariance: 16);

        Assert.Equal(10 * 9 / 25.0, state[Place], Tolerance);
        Assert.Equal(1 / (1 / 9.0 + 1 / 16.0), state.Variance(Place), Tolerance);
        Assert.Equal((0, 1), (state[Speed], state.Variance(Speed)));
    }

    [Fact]
    public void Uncertain_acceleration_spreads_as_uniform_motion_does()
    {
        const double timeS = 4, mps2 = 0.3;
        Gaussian state = Start(placeSd: 1, speedSd: 0.5, causeSd: 0.1);
        state[Speed] = 2;

        for (int step = 0; step < 200; step++)
        {
            state.Propagate(mps2, CauseAccelerates, timeS / 200);
        }

        // x = x₀ + v₀t + at²/2 and v = v₀ + at, with x₀, v₀ and a independent.
        const double half = timeS * timeS / 2;
        Assert.Equal(2 * timeS + mps2 * half, state[Place], Tolerance);
        Assert.Equal(2 + mps2 * timeS, state[Speed], Tolerance);
        Assert.Equal(1 + 0.25 * timeS * timeS + 0.01 * half * half, state.Variance(Place), Tolerance);
        Assert.Equal(0.25 + 0.01 * timeS * timeS, state.Variance(Speed), Tolerance);
        Assert.Equal(0.25 * timeS + 0.01 * half * timeS, state.Covariance(Place, Speed), Tolerance);
        Assert.Equal(0.01 * half, state.Covariance(Cause, Place), Tolerance);
        Assert.Equal(0.01 * timeS, state.Covariance(Speed, Cause), Tolerance);
    }

    [Fact]
    public void Speeds_teach_the_acceleration_as_a_least_squares_line_would()
    {
        const double noiseVariance = 0.04, causeSd = 0.5;
        double[] speedsMps = [0.31, 0.38, 0.72, 0.77, 1.12];
        Gaussian state = Start(placeSd: 1, speedSd: 0, causeSd);

        foreach (double speedMps in speedsMps)
        {
            state.Propagate(state[Cause], CauseAccelerates, durationS: 1);
            state.Observe([(Speed, 1)], speedMps - state[Speed], noiseVariance);
        }

        // The line v = at through the origin, with the prior as one more term.
        double precision = 1 / (causeSd * causeSd) + Enumerable.Range(1, 5).Sum(timeS => timeS * timeS) / noiseVariance;
        Assert.Equal(speedsMps.Select((mps, index) => mps * (index + 1)).Sum() / noiseVariance / precision, state[Cause], Tolerance);
        Assert.Equal(1 / precision, state.Variance(Cause), Tolerance);
    }

    [Fact]
    public void Fading_state_forgets_as_a_first_order_process()
    {
        Gaussian state = Start(placeSd: 0, speedSd: 0, causeSd: 2);
        state[Cause] = 8;
        state.Propagate(0, CauseAccelerates, durationS: 1);

        state.Fade(Cause, kept: 0.5, sd: 1);
        state.Fade(Cause, kept: 0.5, sd: 1);

        Assert.Equal(2, state[Cause], Tolerance);
        Assert.Equal(1 + (4 - 1) / 16.0, state.Variance(Cause), Tolerance);
        Assert.Equal((1, 1), (state.Covariance(Speed, Cause), state.Covariance(Cause, Speed)));
    }

    [Fact]
    public void State_that_is_set_is_independent_of_the_rest()
    {
        Gaussian state = Start(placeSd: 1, speedSd: 1, causeSd: 1);
        state.Propagate(0, CauseAccelerates, durationS: 1);

        state.Set(Cause, 5, sd: 3);
        state.Observe([(Place, 1), (Speed, 1)], surprise: 2, noiseVariance: 1);

        Assert.Equal((5, 9), (state[Cause], state.Variance(Cause)));
    }

    [Fact]
    public void Reading_of_one_state_corrects_the_far_end_of_the_run_that_it_was_set_with()
    {
        const int first = 3, count = 6, last = first + count - 1;
        double[] belief = new double[count + count * count];
        for (int entry = 0; entry < count * count; entry++)
        {
            belief[count + entry] = entry / count == entry % count ? 4 : 1;
        }

        var state = new Gaussian(capacity: 9, new double[Gaussian.CovariancesFor(9)]);
        state.Reset(9);
        state.Set(first, count, belief);

        state.Observe([(first, 1)], surprise: 10, noiseVariance: 1);

        Assert.Equal(10 / 5.0, state[last], Tolerance);
        Assert.Equal(4 - 1 / 5.0, state.Variance(last), Tolerance);
    }

    private static Gaussian Start(double placeSd, double speedSd, double causeSd)
    {
        var state = new Gaussian(capacity: 9, new double[Gaussian.CovariancesFor(9)]);
        state.Reset(3);
        state.Set(Place, 0, placeSd);
        state.Set(Speed, 0, speedSd);
        state.Set(Cause, 0, causeSd);
        return state;
    }
}
