namespace HumpControl.Control.Tick;

/// <summary>The operator's word. Each order names the parts of its <see cref="OrderDetail"/> that it uses.</summary>
public enum Order
{
    None,

    /// <summary>Hump the oldest train that waits, once it is planned. It is refused while another is started.</summary>
    Start,

    Stop,

    /// <summary>
    /// Go on after a stop, or after shunting. The operator vouches that no cut stands before the end of its last
    /// retarder and, after shunting, that a no-hump cut at the head of the train has been set aside. It is refused while
    /// the cause of a stop stands, or the counters show axles on the hump.
    /// </summary>
    Resume,

    /// <summary>Open every retarder for a locomotive. It is refused while a cut is rolling.</summary>
    Shunt,

    /// <summary>
    /// Close the tracks behind Retarder unless NobodyWorksThere, and take it out of service once it has braked the cuts that can
    /// no longer be held.
    /// </summary>
    LockOut,

    /// <summary>End Retarder's lockout.</summary>
    ReturnToService,

    /// <summary>Track takes no cut until it is opened.</summary>
    CloseTrack,

    OpenTrack,

    /// <summary>Send Cut of Train to Track instead. It is refused once the cut has reached the first counter.</summary>
    Retarget,

    /// <summary>Track has FreeLengthM, as measured by hand.</summary>
    SetFreeLength,

    /// <summary>Use Weather for as long as there is no station's.</summary>
    SetWeather,

    /// <summary>
    /// Drop the rest of the train being humped, so that its wagons can be listed afresh. The train must be stopped.
    /// </summary>
    Withdraw,

    /// <summary>
    /// This scan's train is a later revision of one that is not yet humped. It is refused while a train is being planned, for
    /// wagons that are uncoupled, and for those near the crest unless the train is stopped.
    /// </summary>
    Amend,

    /// <summary>Device has been overhauled, so its calibration goes back to the drawings.</summary>
    Forget,

    /// <summary>
    /// Cut of Train may be humped though it is held. It is refused for any other cut, and so for a no-hump one.
    /// </summary>
    LetGo,

    /// <summary>Retarder's shoes are clean again.</summary>
    Cleaned,

    /// <summary>Drop Train, which is planned and has not been started.</summary>
    RemoveTrain,

    /// <summary>Find out whether Cut of Train and the next could be braked as one. It changes nothing.</summary>
    TryJoin,
}

/// <param name="Retarder">Its index in the yard.</param>
/// <param name="Device">Its place in <see cref="Yard.Calibrated"/>.</param>
public readonly record struct OrderDetail(
    int Track = 0, int Retarder = 0, int Train = 0, int Cut = 0,
    bool NobodyWorksThere = false, double FreeLengthM = 0, Weather Weather = default, int Device = 0);
