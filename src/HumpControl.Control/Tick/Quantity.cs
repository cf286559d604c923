namespace HumpControl.Control.Tick;

/// <summary>What an <see cref="EventKind.Estimate"/> is of. The office files each under its name, and needs no more.</summary>
public enum Quantity
{
    /// <summary>Of the whole cut, once it is weighed.</summary>
    MassKg,

    /// <summary>The whole cut's rolling resistance w0, as it leaves its last retarder. The next four come with it.</summary>
    ResistanceNPerKn,

    WagonMassKg,

    /// <summary>The friction of the wagon's wheels, as a share of the usual.</summary>
    Grip,

    /// <summary>What the cut that begins with the wagon met in retarder Device, as a share of nominal.</summary>
    Friction,

    /// <summary>The plan loss that the same met in section Device of its route, as a share of the usual.</summary>
    PlanLoss,

    /// <summary>What the bowl added to the resistance of the cut that begins with the wagon.</summary>
    BowlShiftNPerKn,
}
