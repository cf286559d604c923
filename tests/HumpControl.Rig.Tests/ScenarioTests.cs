using HumpControl.Control;
using HumpControl.Control.Tick;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scenarios;
using HumpControl.Rig.Scoring;

namespace HumpControl.Rig.Tests;

public sealed class ScenarioTests
{
    /// <summary>The controller still fails these, as docs/safety.md says. Each must go on failing for this cause alone.</summary>
    private static readonly Dictionary<string, string> KnownMisses = new()
    {
        ["restart.yaml"] = "hard_coupling of cut 3",
        ["roll-back.yaml"] = "side_swipe of cut 3",
        ["roll-back-noisy.yaml"] = "no stop within 1 s",
    };

    [Theory]
    [MemberData(nameof(ScenarioFileTests.Shipped), MemberType = typeof(ScenarioFileTests))]
    public void Controller_passes(string file)
    {
        Scenario scenario = ScenarioFileTests.LoadShipped(file);
        ControlSettings control = scenario.Settings.Describe(new ControlSettings());
        var simulation = new Simulation(Bench.Reference, scenario.Settings, () => new Controller(Bench.Reference, control));
        var watch = new ScenarioWatch(scenario, simulation);

        Score score = watch.Complete(simulation.Run());

        string[] failures = [.. score.Scenario.Failures];
        if (KnownMisses.TryGetValue(file, out string cause))
        {
            Assert.Contains($"was unsafe: {cause}", Assert.Single(failures, each => each != "accidents that could have been prevented: 1"));
        }
        else
        {
            Assert.True(failures is [], string.Join('\n', failures));
        }
    }
}
