using HumpControl.Modbus.Protocol;

namespace HumpControl.Field.Registers;

public enum PointType
{
    Bit,
    U16,
    I16,
    U32,
    I32,
    F32,

    /// <summary>A bit for each value: a retarder's release and steps, or the two sides that a switch may be asked for.</summary>
    OneHot,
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
    /// <summary>Its link's place in the site. Link 0 is the PLC's.</summary>
    public int Link { get; init; }

    public byte Unit { get; init; } = 1;

    public WordOrder WordOrder { get; init; }

    /// <summary>For a bit within a register: which one, from 0 at the least significant.</summary>
    public int Bit { get; init; }

    /// <summary>For a bit: 0 means yes, as from a contact that opens to say stop.</summary>
    public bool Inverted { get; init; }

    /// <summary>For one-hot: the bits of release, step 1 and so on, within the register or counted from the first coil.</summary>
    public ImmutableArray<int> StepBits { get; init; } = [];

    /// <summary>For one-hot: the value of the first of those bits. If that is 1, the value 0 sets none.</summary>
    public int FirstStep { get; init; }

    /// <summary>For a radar that reports a period: the speed in m/s is this over the raw value.</summary>
    public double? PeriodK { get; init; }

    /// <summary>For a count that returns to 0 before its type is full: the first value that it never shows.</summary>
    public int? WrapsAt { get; init; }

    /// <summary>What one step of the raw value is worth, in the unit of the signal's name.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Raw bit patterns that mean no signal.</summary>
    public ImmutableArray<uint> NoSignal { get; init; } = [];

    /// <summary>How many addresses it takes.</summary>
    public int Width => Type is PointType.U32 or PointType.I32 or PointType.F32 ? 2
        : Type == PointType.OneHot && IsInBitTable ? StepBits.Length
        : 1;

    public bool IsInBitTable => Table is Table.Coil or Table.DiscreteInput;

    /// <summary>The bits that it takes at each of its addresses.</summary>
    public int Mask => IsInBitTable ? 1 : Type switch
    {
        PointType.Bit => 1 << Bit,
        PointType.OneHot => StepBits.Sum(bit => 1 << bit),
        _ => ushort.MaxValue,
    };
}

/// <param name="LastAxleMs">Null for a counter without the PLC's clock. Its axles are dated by the polls.</param>
public sealed record CounterPoints(Point Count, Point? LastAxleMs);

public sealed record ScalePoints(Point Count, Point AxleLoadKg);

public sealed record WeatherPoints(Point WindMps, Point WindFromDeg, Point TemperatureC);

/// <summary>With neither contact made, or both, the switch counts as moving.</summary>
/// <param name="Request">Null unless the site routes by switches.</param>
public sealed record SwitchPoints(Point Left, Point Right, Point? Request);

/// <param name="Healthy">Null counts as healthy.</param>
/// <param name="Manual">Null counts as on automatic.</param>
public sealed record RetarderPoints(Point StepInForce, Point? Healthy, Point? Manual, Point Step, Point FallbackStep)
{
    /// <summary>One that is not is never written, and the controller takes it to be on manual.</summary>
    public bool IsLive { get; init; } = true;
}
