using HumpControl.Control;
using HumpControl.Control.Tick;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scenarios;
using HumpControl.Rig.Scoring;

namespace HumpControl.Rig.Tests;

public sealed class ScenarioTests
{
    [Theory]
    [MemberData(nameof(ScenarioFileTests.Shipped), MemberType = typeof(ScenarioFileTests))]
    public void Controller_passes(string file)
    {
        Scenario scenario = ScenarioFileTests.LoadShipped(file);
        ControlSettings control = scenario.Settings.Describe(new ControlSettings());
        var simulation = new Simulation(Bench.Reference, scenario.Settings, () => new Controller(Bench.Reference, control));
        var watch = new ScenarioWatch(scenario, simulation);

        Score score = watch.Complete(simulation.Run());

        Assert.True(score.Scenario.Failures is [], string.Join('\n', score.Scenario.Failures));
    }
}
