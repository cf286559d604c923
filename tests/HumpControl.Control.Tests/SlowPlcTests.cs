using HumpControl.Control.Tick;
using HumpControl.Rig.Faults;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;

namespace HumpControl.Control.Tests;

/// <summary>The yard as built, with the default map, behind a PLC that answers one request in each of its scans.</summary>
public class SlowPlcTests
{
    /// <summary>On the last seed the read-backs echo, and on the others they wait for the shoes.</summary>
    [Theory]
    [InlineData(10, 4101)]
    [InlineData(20, 4105)]
    [InlineData(20, 4102)]
    public void Sound_hump_raises_no_alarm(int scanMs, int seed)
    {
        RigSettings settings = new() { PlcScanMs = scanMs, Seed = seed, Trains = 2, Routing = Routing.Switches };

        Shift shift = new(Yards.Reference, settings, settings.Describe(new ControlSettings()));

        Score score = shift.Score;
        Assert.Equal((0, 0, 0, 0), (score.Stability.Violations, score.HumpingStops, score.DeviceAlarms, score.Misroutes));
        Assert.Equal(0, shift.Allocation.Bytes);
    }

    [Theory]
    [InlineData("link-lost", 3)]
    [InlineData("restart", 2)]
    public void Fault_of_the_service_is_still_met_in_time(string kind, double amount)
    {
        RigSettings settings = new() { PlcScanMs = 10, Faults = [new Injection(FaultKind.Named(kind), 2) { Amount = amount }] };

        Score score = new Simulation(Yards.Reference, settings, () => new Controller(Yards.Reference, new ControlSettings())).Run();

        Assert.Equal((1, 1, 0, 0), (score.Faults.Injected, score.Faults.Detected, score.Faults.Unsafe, score.Stability.Violations));
    }
}
