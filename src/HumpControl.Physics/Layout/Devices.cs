namespace HumpControl.Physics.Layout;

/// <summary>Something in the yard that the controller reads or commands.</summary>
public abstract class Device
{
    public required string Id { get; init; }

    /// <summary>Its place among the yard's devices of its kind, in the order of the yard file.</summary>
    public int Index { get; internal set; }
}

public sealed class Retarder : Device
{
    public required RetarderType Type { get; init; }

    public required int Position { get; init; }

    /// <summary>The uphill end.</summary>
    public required double FromM { get; init; }

    public double ToM => FromM + Type.LengthM;
}

public sealed class Radar : Device
{
    public required double FromM { get; init; }

    public required double ToM { get; init; }
}

public sealed class AxleCounter : Device
{
    public required double AtM { get; init; }
}

public sealed class Scale : Device
{
    public required double AtM { get; init; }
}

/// <summary>A switch cannot throw while an axle is in its locked zone.</summary>
public sealed class RailSwitch : Device
{
    public required double LockedFromM { get; init; }

    public required double LockedToM { get; init; }

    /// <summary>Its branches clear one another from here on. Unless it is given, the yard works it out from its plan.</summary>
    public double FoulingM { get; set; }

    public double MiddleM => (LockedFromM + LockedToM) / 2;
}
