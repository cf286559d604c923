namespace HumpControl.Rig.World;

/// <summary>What was out of the ordinary about a cut or its run.</summary>
[Flags]
public enum Incidents
{
    None = 0,
    Unstable = 1 << 0,
    Overspeed = 1 << 1,
    HardCoupling = 1 << 2,
    Misroute = 1 << 3,

    /// <summary>It hit another cut before the last position's far end.</summary>
    CatchUp = 1 << 4,

    /// <summary>It stopped short of the bowl.</summary>
    Stalled = 1 << 5,
    StoppedInRetarder = 1 << 6,
    EntryOverspeed = 1 << 7,

    /// <summary>The train caught it after it had left.</summary>
    PushedAgain = 1 << 8,
    Greasy = 1 << 9,
    Mislisted = 1 << 10,

    /// <summary>It coupled too fast for a careful wagon, its own or the one ahead.</summary>
    Careless = 1 << 11,

    /// <summary>It went over the hump with a no-hump wagon.</summary>
    NoHump = 1 << 12,

    /// <summary>It left the train after the track that it reached was closed.</summary>
    ClosedTrack = 1 << 13,

    /// <summary>It left its track at the far end.</summary>
    RollOut = 1 << 14,
    SideSwipe = 1 << 15,

    /// <summary>It was held, and the staff let it go.</summary>
    LetGo = 1 << 16,

    /// <summary>Its wheels were oiled, or it met shoes that such wheels had fouled.</summary>
    Oil = 1 << 17,

    /// <summary>It had a careful wagon, or ran up to one.</summary>
    Careful = 1 << 18,
}

/// <param name="SpeedMps">The closing speed.</param>
public readonly record struct Coupling(double SpeedMps, bool OtherWasRolling);
