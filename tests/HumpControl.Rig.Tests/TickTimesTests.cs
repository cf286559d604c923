using System.Diagnostics;
using HumpControl.Control.Tick;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;

namespace HumpControl.Rig.Tests;

public class TickTimesTests
{
    private static readonly long Millisecond = Stopwatch.Frequency / 1000;
    private static readonly Score Untimed = new Bench(new RigSettings()).Simulation.Rig.Score;

    [Fact]
    public void Tick_percentile_is_at_most_a_bucket_above_the_true_one()
    {
        var times = new TickTimes();
        for (int ms = 1; ms <= 1000; ms++)
        {
            times.Add(ms * Millisecond, default);
        }

        Score score = times.Complete(Untimed);

        Assert.InRange(score.TickP99Ms, 990, 990 * 1.032);
        Assert.Equal(0, score.DecisionP99Ms);
    }

    [Fact]
    public void Decision_is_the_sum_of_the_ticks_spent_on_one_cut_and_position()
    {
        var times = new TickTimes();
        for (int tick = 0; tick < 40; tick++)
        {
            times.Add(Millisecond, new BudgetUse(1, 1 + tick % 2, 1 + tick / 20));
            times.Add(Millisecond, default);
        }

        Assert.InRange(times.Complete(Untimed).DecisionP99Ms, 10, 10.32);
    }
}
