using System.Collections.Immutable;
using HumpControl.Modbus;

namespace HumpControl.Field.Registers;

public enum PointType
{
    Bit,
    U16,
    I16,
    U32,
    I32,
    F32,
}

/// <summary>Which half of a 32-bit value sits at the lower address.</summary>
public enum WordOrder
{
    HighFirst,
    LowFirst,
}

/// <summary>Where one signal of one device sits on the wire, and how it is coded.</summary>
/// <param name="Address">As sent on the wire, from 0.</param>
public sealed record Point(string Device, string Signal, Table Table, ushort Address, PointType Type)
{
    public byte Unit { get; init; } = 1;

    public WordOrder WordOrder { get; init; }

    /// <summary>For a bit within a register: which one, from 0 at the least significant.</summary>
    public int Bit { get; init; }

    /// <summary>What one step of the raw value is worth, in the unit of the signal's name.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Raw bit patterns that mean no signal.</summary>
    public ImmutableArray<uint> NoSignal { get; init; } = [];

    /// <summary>How many addresses it takes.</summary>
    public int Width => Type is PointType.U32 or PointType.I32 or PointType.F32 ? 2 : 1;
}

public sealed record CounterPoints(Point Count, Point LastAxleMs);

public sealed record ScalePoints(Point Count, Point AxleLoadKg);

public sealed record WeatherPoints(Point WindMps, Point WindFromDeg, Point TemperatureC);

/// <summary>With neither contact made, or both, the switch counts as moving.</summary>
public sealed record SwitchPoints(Point Left, Point Right);

public sealed record RetarderPoints(Point StepInForce, Point Healthy, Point Manual, Point Step, Point FallbackStep);
