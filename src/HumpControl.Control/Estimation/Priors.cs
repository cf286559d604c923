namespace HumpControl.Control.Estimation;

/// <summary>
/// What the controller assumes about wagons and the weather, which no calibration can tell. These are our own
/// engineering figures, the same for every yard.
/// </summary>
public static class Priors
{
    public const double GaugeSdM = 3;

    /// <summary>A list is within 2% when it is right at all.</summary>
    public const double ListSdShare = 0.012;

    /// <summary>How far one cut's loss in one section's curves and switches differs from the nominal.</summary>
    public const double PlanLossSdShare = 0.35;

    /// <summary>Shoe friction, from one cut to the next.</summary>
    public const double FrictionSdShare = 0.15;

    public const double HighestFriction = 1.3;
    public const double LowestFriction = 0.7;

    /// <summary>The friction of greasy wheels, as a share of clean ones'.</summary>
    public const double GreasyGrip = 0.5;

    public const double GripSd = 0.1;

    /// <summary>How far a wagon's resistance in the bowl differs from what it showed on the hump.</summary>
    public const double BowlShiftSdNPerKn = 0.10;

    /// <summary>How far one wagon's drag differs from its kind's, for its model and its load.</summary>
    public const double DragSdShare = 0.1;

    public const double GustSdShare = 0.2;
    public const double GustTimeS = 5;

    /// <summary>A retarder's lag may be this many times its nominal one.</summary>
    public const double LongestLagFactor = 1.15;
}
