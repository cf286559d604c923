namespace HumpControl.Rig.World;

public enum AccidentKind
{
    HardCoupling,

    /// <summary>Wagons left their track at its far end.</summary>
    RollOut,

    /// <summary>Wagons that had stopped in their track came back to its last retarder.</summary>
    RollBack,

    /// <summary>A cut, or the train, ran into another cut on the hump.</summary>
    Collision,

    /// <summary>A cut met one on the other branch of a switch, short of the fouling point.</summary>
    SideSwipe,
}

/// <param name="Cut">The one that struck or ran out; null for wagons that had been standing.</param>
/// <param name="SpeedMps">The closing speed.</param>
internal sealed record Accident(AccidentKind Kind, Cut? Cut, double AtM, double SpeedMps)
{
    /// <summary>Null unless it was still on its run.</summary>
    public Cut? Struck { get; init; }

    /// <summary>The energy, in J/kg, that the cut would have had to lose for this not to happen.</summary>
    public double Excess { get; init; }
}
