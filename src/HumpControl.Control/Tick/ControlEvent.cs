namespace HumpControl.Control.Tick;

/// <summary>What an event says. Each kind names the fields it fills besides the train and the cut.</summary>
public enum EventKind
{
    /// <summary>A cut of a train's plan, in order: Wagon (its first, in the train), Wagons, Track and Split.</summary>
    CutPlanned,

    /// <summary>The train's plan is whole, and only an amendment will change it. Cut is 0.</summary>
    PlanReady,

    /// <summary>
    /// A position's ceiling, which replaces any before it: Position, Step (the lowest along the cut), and Wagon (in the
    /// cut) and Mode for what fails at the next step up. Wagon is 0 at the top step.
    /// </summary>
    Ceiling,

    /// <summary>
    /// Part of the last ceiling: Step is allowed while Wagons wagons from Wagon (in the cut) are in a retarder.
    /// </summary>
    CeilingSpan,

    /// <summary>The exit speed aimed at, as the last axle leaves: Position and Value in m/s. The latest stands.</summary>
    Target,

    /// <summary>Quantity is Value, with Sd where that is known. It is of the whole cut if Wagon (in the train) is 0.</summary>
    Estimate,

    /// <summary>Alarm is raised, with the other fields that it names. Train and Cut are 0 if it is not about a cut.</summary>
    Alarm,

    /// <summary>The train's last cut has left it. Cut is 0.</summary>
    TrainHumped,

    /// <summary>An alarm that stood is over: Alarm, with the Device or Track that it was raised with.</summary>
    AlarmCleared,

    /// <summary>This scan's Order was carried out. Why is what its sender must know, and Value a gauge's reading.</summary>
    OrderDone,

    /// <summary>This scan's Order was not carried out. Alarm is the fault in its way, or else Why may say.</summary>
    OrderRefused,

    /// <summary>The cut, not yet humped, is now for Track.</summary>
    Retargeted,

    /// <summary>Wagons wagons from Wagon (in the train) have rolled into Track, behind those already there.</summary>
    EnteredTrack,

    /// <summary>The train's humping has begun. Cut is 0.</summary>
    TrainStarted,

    /// <summary>The cut has shown retarder Device's strength, which is now in <see cref="YardStatus.Retarders"/>.</summary>
    StrengthLearnt,

    /// <summary>An amendment has been taken: the train's cuts from Cut on are void, and are planned again.</summary>
    PlanWithdrawn,

    /// <summary>Wagon (in the train) has Geometry, with Sd in m between its bogies. The latest stands.</summary>
    WagonMeasured,

    /// <summary>The cut's Hold, with Value as the speed in m/s foreseen at the end of its run. The latest stands.</summary>
    Foreseen,

    /// <summary>The held cut may be humped, by order.</summary>
    LetGo,

    /// <summary>The trial of Cut and the next as one is over. Split is why they must stay apart, if they must.</summary>
    JoinTried,
}

/// <summary>Why a cut must stay short of the crest, unless someone lets it go.</summary>
public enum Hold
{
    None,
    HardCoupling,
    RunOut,
    SuspectWheels,
}

/// <summary>Why a cut is uncoupled from the wagons behind it, which are for the same track.</summary>
public enum SplitReason
{
    None,
    TooLong,
    NoStableBraking,
    ByOrder,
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

    public Order Order { get; init; }

    public Hold Hold { get; init; }

    public Why Why { get; init; }

    public Quantity Quantity { get; init; }

    /// <summary>The index, among its kind in the yard, of the device that an alarm is about.</summary>
    public int Device { get; init; }

    public double Value { get; init; }

    public double Sd { get; init; }

    public WagonGeometry Geometry { get; init; }
}
