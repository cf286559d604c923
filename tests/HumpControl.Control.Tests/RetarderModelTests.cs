using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tests;

public class RetarderModelTests
{
    private const double ScanS = IPolicy.ScanMs / 1000.0;

    private readonly RetarderModel model = new(Yards.Reference.RouteTo(1).Retarders[^1]);

    [Theory]
    [InlineData(1.1, false)]
    [InlineData(2, true)]
    public void Shoes_that_close_again_during_a_release_have_their_closing_lag_to_answer(double lags, bool isLate)
    {
        model.TakeAsFound(4);

        Hold(command: 0, readBack: 4, model.Type.ReleaseS);
        Hold(command: 1, readBack: 4, lags * model.Type.ApplyS);

        double sinceReleaseS = lags * model.Type.ApplyS - Priors.LongestLagFactor * model.Type.ReleaseS;
        Assert.Equal(isLate ? sinceReleaseS : 0, model.ClosedTooLongS, tolerance: 1.5 * ScanS);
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

    private void Hold(int command, int readBack, double durationS)
    {
        model.Command(command);
        for (int scan = 0; scan < durationS / ScanS; scan++)
        {
            model.Advance(default(RetarderReading) with { Step = readBack }, ScanS, ageS: 0);
        }
    }
}
