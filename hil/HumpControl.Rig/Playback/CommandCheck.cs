using HumpControl.Field.Registers;

namespace HumpControl.Rig.Playback;

/// <param name="Tick">From 1.</param>
/// <param name="Device">A retarder's id, or <c>crest</c>.</param>
public sealed record PlayedDifference(long Tick, long ClockMs, string Device, string Signal, double Recorded, double Commanded);

/// <summary>Holds what a service writes against what was recorded, both as the PLC reads them.</summary>
/// <param name="map">The service's, so that a retarder that is not live is expected to get no command.</param>
/// <param name="lateTicks">A command may be that of a tick so many earlier, for a service that keeps its own time.</param>
internal sealed class CommandCheck(Yard yard, RegisterMap map, int lateTicks)
{
    private readonly ControllerSide coding = new(map);
    private readonly PlcSide decoding = new(map.AllLive());
    private readonly RegisterImage expected = new(map);
    private readonly PlcCommands read = new(yard);
    private readonly Queue<double[]> recent = new();

    private readonly (string Device, string Signal)[] names =
    [
        .. yard.Retarders.Select(retarder => (retarder.Id, "step")),
        .. yard.Retarders.Select(retarder => (retarder.Id, "fallback_step")),
        ("crest", "advised_speed_mps"), ("crest", "stop"),
    ];

    /// <summary>The ticks in which any command differs.</summary>
    public long Differences { get; private set; }

    public PlayedDifference? First { get; private set; }

    public void Compare(long tick, long clockMs, FieldOutputs recorded, RegisterImage written)
    {
        coding.Write(recorded, expected);
        (double[] wanted, double[] given) = (ValuesOf(expected), ValuesOf(written));
        recent.Enqueue(wanted);
        if (recent.Count > lateTicks + 1)
        {
            recent.Dequeue();
        }

        // Until the window is full, the registers may hold nothing that this service has written.
        for (int index = 0; index < names.Length && tick > lateTicks; index++)
        {
            if (given[index] != wanted[index] && recent.All(values => values[index] != given[index]))
            {
                First ??= new PlayedDifference(
                    tick, clockMs, names[index].Device, names[index].Signal, wanted[index], given[index]);
                Differences++;
                return;
            }
        }
    }

    private double[] ValuesOf(RegisterImage image)
    {
        decoding.Read(image, read);
        return [.. read.Steps.Concat(read.FallbackSteps).Select(step => (double)step), read.AdvisedSpeedMps, read.Stop ? 1 : 0];
    }
}
