using HumpControl.Control.Estimation;
using HumpControl.Control.Figures;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tests;

public class RetarderModelTests
{
    private const double ScanS = IPolicy.ScanMs / 1000.0;

    private readonly RetarderModel model = new(Yards.Reference.RouteTo(1).Retarders[^1], new YardFigures(Yards.Reference));

    [Theory]
    [InlineData(1.1, false)]
    [InlineData(2, true)]
    public void Shoes_that_close_again_during_a_release_have_their_closing_lag_to_answer(double lags, bool isLate)
    {
        model.TakeAsFound(4);

        Hold(command: 0, readBack: 4, model.Type.ReleaseS);
        Hold(command: 1, readBack: 4, lags * model.Type.ApplyS);

        double sinceReleaseS = lags * model.Type.ApplyS - Priors.LongestLagFactor * model.Type.ReleaseS;
        Assert.Equal(isLate ? sinceReleaseS : 0, model.ReadBack.ClosedTooLongS, tolerance: 1.5 * ScanS);
    }

    [Theory]
    [InlineData(0.45, Priors.GreasyGrip, 3)]
    [InlineData(0.45, 1, 2)]
    [InlineData(0.2, Priors.GreasyGrip, 2)]
    public void Weakness_that_grease_can_explain_takes_one_more_cut_to_believe(double friction, double leastGrip, int cuts)
    {
        for (int cut = 0; cut < 30; cut++)
        {
            model.LearnStrength(1, leastGrip);
        }

        for (int cut = 0; cut < cuts; cut++)
        {
            Assert.InRange(model.Strength.Mean, 0.9, 1);
            model.LearnStrength(friction, leastGrip);
        }

        Assert.Equal(friction, model.Strength.Mean, tolerance: 0.1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    [InlineData(1.1)]
    public void Read_back_that_echoes_or_is_a_pressure_switch_raises_nothing(double lags)
    {
        for (int cut = 0; cut < 10; cut++)
        {
            Assert.False(Brake(lags));
        }

        Assert.Equal(lags == 0, model.ReadBack.MayEcho);
        Assert.Equal((model.Type.ApplyS, model.Type.ReleaseS), (model.ApplyS, model.ReleaseS));
    }

    [Fact]
    public void Read_back_that_takes_twice_its_usual_time_is_slow_until_it_is_prompt_again()
    {
        Assert.DoesNotContain(true, Enumerable.Range(0, 10).Select(_ => Brake(lags: 0.7)));

        Brake(lags: 1.4);

        Assert.True(model.ReadBack.IsSlow);
        Assert.Equal(2 * model.Type.ReleaseS, model.ReleaseS, tolerance: 0.15 * model.Type.ReleaseS);

        Brake(lags: 0.7);

        Assert.Equal((false, model.Type.ReleaseS), (model.ReadBack.IsSlow, model.ReleaseS));
    }

    [Fact]
    public void Release_that_has_always_been_later_than_the_files_is_not_late_once_it_is_known()
    {
        Brake(lags: 1.35);

        Assert.False(Brake(lags: 1.35));
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(4, true)]
    public void Shoes_that_are_late_to_open_are_stuck_only_if_they_do_not_come_down(int readBack, bool isStuck)
    {
        model.TakeAsFound(4);

        Hold(command: 2, readBack: 4, 1.15 * model.Type.ReleaseS + 0.3);
        Hold(command: 0, readBack, durationS: 0.6);

        Assert.Equal(isStuck, model.ReadBack.ShowsStuck);
    }

    [Fact]
    public void Quick_shoes_that_stick_are_found_within_a_second_of_their_own_lag()
    {
        const double lags = 0.8;
        Assert.DoesNotContain(true, Enumerable.Range(0, 5).Select(_ => Brake(lags)));
        model.TakeAsFound(4);

        Hold(command: 0, readBack: 4, 1.15 * lags * model.Type.ReleaseS + 0.95);

        Assert.True(model.ReadBack.ShowsStuck);
    }

    [Fact]
    public void Ceilings_assume_a_strong_retarder_until_cuts_have_shown_otherwise()
    {
        double atFirst = model.Strongest(model.Type.TopStep);

        for (int cut = 0; cut < 50; cut++)
        {
            model.LearnStrength(0.8, leastGrip: 1);
        }

        Assert.InRange(atFirst, 1 + 2 * RetarderCondition.UnlearntSd, 2);
        Assert.InRange(model.Strongest(model.Type.TopStep), 1, 1.1);
    }

    /// <summary>Closes and opens, with a read-back that follows after so many lags. Returns whether it was ever late.</summary>
    private bool Brake(double lags)
    {
        bool wasLate = false;
        foreach ((int from, int to, double lagS) in ((int, int, double)[])[(0, 2, model.Type.ApplyS), (2, 0, model.Type.ReleaseS)])
        {
            Hold(command: to, readBack: from, lags * lagS);
            wasLate |= model.ReadBack.IsSlow || model.ReadBack.ClosedTooLongS > 0;
            Hold(command: to, readBack: to, durationS: 5);
            wasLate |= model.ReadBack.IsSlow;
        }

        return wasLate;
    }

    private void Hold(int command, int readBack, double durationS)
    {
        model.Command(command);
        for (int scan = 0; scan < durationS / ScanS; scan++)
        {
            model.Advance(default(RetarderReading) with { Step = readBack }, ScanS, ageS: 0, tripS: 0);
        }
    }
}
