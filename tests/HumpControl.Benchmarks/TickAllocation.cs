using System.Text.Json;
using HumpControl.Control;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Layout;
using HumpControl.Rig;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Benchmarks;

/// <summary>What the controller's ticks allocate from a cold start, over a train on each kind of day.</summary>
internal static class TickAllocation
{
    public static void Print()
    {
        Yard yard = YardFile.Reference();
        AllocationMeter[] meters = [.. Day.All.Select(day => Hump(yard, day))];
        Console.WriteLine(JsonSerializer.Serialize(new { ticks = meters.Sum(each => each.Ticks), bytes = meters.Sum(each => each.Bytes) }));
    }

    private static AllocationMeter Hump(Yard yard, Day day)
    {
        var meter = new AllocationMeter(new Controller(yard, new ControlSettings()));
        new Simulation(yard, new RigSettings { Day = day }, meter).Run();
        return meter;
    }
}
