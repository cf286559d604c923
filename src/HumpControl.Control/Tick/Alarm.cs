namespace HumpControl.Control.Tick;

/// <summary>
/// What can go wrong. <see cref="Faults.FaultTable"/> ranks these and says which stop the humping. Each names the
/// fields that its event fills besides the train, the cut and Wagon (in the cut), which each has where they are known.
/// </summary>
public enum Alarm
{
    None,

    /// <summary>No stable braking gives this cut a safe coupling. Value is the expected speed in m/s.</summary>
    NoSafeCoupling,

    /// <summary>The scale and the list disagree about Wagon (in the cut). Value is the weighed mass in kg.</summary>
    MassMismatch,

    /// <summary>The cut took a wrong switch, and is now bound for Track.</summary>
    Misroute,

    CutStalled,

    /// <summary>A count fits no list, or the wagons that come are those listed one place earlier.</summary>
    UnknownAxle,

    /// <summary>The cut does not fit in Track.</summary>
    TrackFull,

    NoHumpWagon,
    StaleInputs,

    /// <summary>Device is silent, frozen, or at odds with the counters.</summary>
    RadarFailed,

    /// <summary>Device missed an axle, added one, or restarted.</summary>
    CounterFailed,

    ScaleStale,
    WeatherStale,

    /// <summary>Track's gauge gives no reading.</summary>
    FreeLengthStale,

    /// <summary>Device brakes far less than its type should, or reports itself unhealthy.</summary>
    RetarderWeak,

    /// <summary>Device brakes far harder than its type should, and can lift a wagon on a step that seems safe.</summary>
    RetarderStrong,

    /// <summary>Device follows its commands late.</summary>
    RetarderSlow,

    /// <summary>Device's lever is on manual.</summary>
    RetarderManual,

    /// <summary>The other retarders on the cut's route cannot take over a failed one's work.</summary>
    BrakingShort,

    /// <summary>Device does not open.</summary>
    RetarderStuck,

    /// <summary>The cut is still coupled to the one behind it, and now has Wagons wagons.</summary>
    NotUncoupled,

    /// <summary>The cut has come apart behind Wagon.</summary>
    CutParted,

    /// <summary>Counter Device counted backwards.</summary>
    CutRollingBack,

    CatchUpForeseen,

    /// <summary>The cut's Track is closed.</summary>
    TrackClosed,

    LowAir,

    /// <summary>A scan began a whole scan late. Value is the lateness in s.</summary>
    ScanOverrun,

    /// <summary>A scan began more than 0.25 s late.</summary>
    ScanStalled,

    /// <summary>The tick hung or threw. The service says so as it exits; the PLC sees the heartbeat stand.</summary>
    TickFailed,

    RestartWithCutsRolling,
    StorageFailed,

    /// <summary>The hump signal or a field stop button.</summary>
    StopInput,

    /// <summary>The train is still moving after its stopping time.</summary>
    TrainNotStopping,

    /// <summary>The service cannot tell how it was left. It says so itself, after a tick.</summary>
    RestartStateUnknown,

    /// <summary>The wagons that come are those listed one place later: Wagon (in the cut) is not in the train.</summary>
    MissingWagon,

    /// <summary>Wagon (in the cut) has Value axles, and the list says otherwise.</summary>
    AxlesMismatch,

    /// <summary>Switch Device has not come to lie as the cut needs it, or shows neither side.</summary>
    SwitchFailed,

    /// <summary>Switch Device has ceased to show its side while the cut was on it.</summary>
    SwitchMoved,

    /// <summary>The cut has passed the first switch, and the yard's route memory has not taken its track.</summary>
    RouteNotTaken,

    /// <summary>Wagons are heading out of Track at its far end.</summary>
    RunningOut,

    /// <summary>Wagons in Track are moving back towards the hump.</summary>
    RunningBack,

    /// <summary>The cut has under a quarter of the usual grip in retarder Device.</summary>
    WheelsSlipping,

    /// <summary>Device has closed on slipping wheels, and is not counted on.</summary>
    RetarderFouled,

    /// <summary>The next cut is held. Value is the speed in m/s foreseen at the end of its run, if that is the cause.</summary>
    CutHeld,

    /// <summary>The cut was sent away from a closed track or a stalled cut, and is now bound for Track.</summary>
    ProtectiveDiversion,
}
