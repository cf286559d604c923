using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Tick;

/// <param name="Count">Axles that went down the hump less those that came back, from any start.</param>
/// <param name="LastAxleMs">The PLC's clock at the last axle.</param>
public readonly record struct CounterReading(int Count, long LastAxleMs);

/// <param name="Count">Axles weighed, from any start.</param>
/// <param name="AxleLoadKg">The last of them.</param>
public readonly record struct ScaleReading(int Count, double AxleLoadKg);

/// <param name="Step">The step in force. It changes once the shoes have finished moving.</param>
public readonly record struct RetarderReading(int Step, bool Healthy, bool Manual);

public enum SwitchReading
{
    Moving,
    Left,
    Right,
}

public enum Order
{
    None,

    /// <summary>Hump the oldest train that is planned and waiting.</summary>
    Start,

    Stop,

    /// <summary>Go on after a stop. The operator vouches that no cut stands before the end of its last retarder.</summary>
    Resume,
}

/// <summary>All that a policy knows in one scan. Arrays go by each device's index in the yard.</summary>
public sealed class FieldInputs(Yard yard)
{
    /// <summary>The PLC's clock when these registers were read, without wrapping.</summary>
    public long ClockMs { get; set; }

    /// <summary>How long ago the registers were read; 0 in lockstep.</summary>
    public int AgeMs { get; set; }

    public CounterReading[] Counters { get; } = new CounterReading[yard.Counters.Length];

    /// <summary>NaN for no signal. A radar sees the foremost cut that has any part between its couplers in the zone.</summary>
    public double[] RadarMps { get; } = [.. yard.Radars.Select(_ => double.NaN)];

    public ScaleReading Scale { get; set; }

    public RetarderReading[] Retarders { get; } = new RetarderReading[yard.Retarders.Length];

    public SwitchReading[] Switches { get; } = new SwitchReading[yard.Switches.Length];

    /// <summary>
    /// By route index, from <see cref="Route.BowlFromM"/> to the nearest wagon, standing or rolling: about 0 while a cut
    /// lies across that place, and NaN for no signal.
    /// </summary>
    public double[] FreeLengthM { get; } = [.. yard.Routes.Select(_ => double.NaN)];

    /// <summary>With the wind as its mean over 10 s.</summary>
    public Weather Weather { get; set; } = Weather.Calm;

    public double PushingSpeedMps { get; set; }

    /// <summary>A list to queue, present for one scan only, and only if <see cref="FieldOutputs.AcceptsTrain"/> was set.</summary>
    public Train? Train { get; set; }

    /// <summary>Present for one scan only.</summary>
    public Order Order { get; set; }
}
