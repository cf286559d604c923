using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Rolling;

namespace HumpControl.Physics.Tests;

public class RollCaseTests
{
    public static TheoryData<string> Cases => RollCase.Names;

    [Theory]
    [MemberData(nameof(Cases))]
    public void Coupled_roller_meets_the_case(string name)
    {
        TrialResult result = TrialOf(RollCase.Named(name)).Roll();

        RollCase.Named(name).Check(new RollOutcome(
            result.EndM, result.SpeedMps, result.TimeS, result.BuffN / 1000,
            [.. result.Wagons.Select(wagon => wagon.WheelOnRail)], [.. result.Wagons.Select(wagon => wagon.WheelOnShoe)]));
    }

    [Theory]
    [InlineData("very good runner, free")]
    [InlineData("bad runner in a winter headwind")]
    [InlineData("very bad runner stalls")]
    [InlineData("empty in a tailwind")]
    [InlineData("loaded wagon, step 2 on position 1")]
    [InlineData("five wagons, step 1 on both hump positions")]
    public void Rigid_roller_meets_the_case_on_a_step_five_times_as_long(string name)
    {
        const double stepS = 0.005;
        TrialRun run = TrialOf(RollCase.Named(name));
        RollingWagon[] cut = run.Placed();
        double[] shoeForceN = run.ShoeForcesN();

        int steps = 0;
        for (; cut[0].FrontM < run.ToM && cut[0].SpeedMps > 0; steps++)
        {
            Roller.RollRigid(cut, run.Condition, run.Weather, shoeForceN, stepS);
        }

        RollCase.Named(name).Check(new RollOutcome(cut[0].FrontM, Roller.SpeedMps(cut), steps * stepS, null, null, null));
    }

    private static TrialRun TrialOf(RollCase run) =>
        new(Trials.Reference.RouteTo(run.Track)!, Trials.Gondolas(run.Cut), run.From, run.Speed, run.To)
        {
            ResistanceNPerKn = run.W0,
            Steps = [.. run.Steps ?? []],
            Weather = new Weather(run.Wind, run.WindFrom, run.Temperature),
            Condition = YardFile.Conditions[run.Condition],
        };
}
