using HumpControl.Physics.Forces;

namespace HumpControl.Control.Tick;

/// <summary>What an event says. Each kind names the fields it fills besides the train and the cut.</summary>
public enum EventKind
{
    /// <summary>A cut of a train's plan, in order: Wagon (its first, in the train), Wagons, Track and Split.</summary>
    CutPlanned,

    /// <summary>The train's plan is whole and will not change. Cut is 0.</summary>
    PlanReady,

    /// <summary>
    /// A position's ceiling, which replaces any before it: Position, Step (the lowest along the cut), and Wagon (in the
    /// cut) and Mode for what fails at the next step up. Wagon is 0 at the top step.
    /// </summary>
    Ceiling,

    /// <summary>Part of the last ceiling: Step is allowed while Wagons wagons from Wagon (in the cut) are in a retarder.</summary>
    CeilingSpan,

    /// <summary>The exit speed aimed at, as the last axle leaves: Position and Value in m/s. The latest stands.</summary>
    Target,

    /// <summary>The cut's rolling resistance w0 as estimated when it leaves the last position: Value and Sd in N/kN.</summary>
    Resistance,

    /// <summary>The cut's mass once it is weighed: Value and Sd in kg.</summary>
    Mass,

    /// <summary>Alarm, with Value and Track where the alarm says so.</summary>
    Alarm,

    /// <summary>The train's last cut has left it. Cut is 0.</summary>
    TrainHumped,
}

/// <summary>Why a cut is uncoupled from the wagons behind it, which are for the same track.</summary>
public enum SplitReason
{
    None,
    TooLong,
    NoStableBraking,
}

public enum Alarm
{
    None,

    /// <summary>A warning: no stable braking gives this cut a safe coupling. Value is the expected speed in m/s.</summary>
    NoSafeCoupling,

    /// <summary>A warning: the scale and the list disagree about Wagon (in the cut). Value is the weighed mass in kg.</summary>
    MassMismatch,

    /// <summary>A warning: the cut took a wrong switch, and is now bound for Track.</summary>
    Misroute,

    /// <summary>Stops the humping.</summary>
    CutStalled,

    /// <summary>Stops the humping: a counter saw an axle that no list explains.</summary>
    UnknownAxle,

    /// <summary>Stops the humping: the cut does not fit in Track.</summary>
    TrackFull,

    /// <summary>Stops the humping.</summary>
    NoHumpWagon,

    /// <summary>Stops the humping.</summary>
    StaleInputs,
}

/// <summary>One fixed-size report from a tick. Cuts count from 1 within their train, and wagons from 1 at the front.</summary>
public readonly record struct ControlEvent(EventKind Kind, int Train, int Cut)
{
    public int Wagon { get; init; }

    public int Wagons { get; init; }

    public int Track { get; init; }

    public int Position { get; init; }

    public int Step { get; init; }

    public StabilityMode Mode { get; init; }

    public SplitReason Split { get; init; }

    public Alarm Alarm { get; init; }

    public double Value { get; init; }

    public double Sd { get; init; }
}
