namespace HumpControl.Control.Tick;

/// <summary>Why an order was refused, or what its sender must know although it was done.</summary>
public enum Why
{
    None,

    // What it acts on has changed since its sender's revision.
    StoppedMeanwhile,
    RestrictedMeanwhile,
    TrackChanged,
    ListChanged,

    // Starting, and ending a stop.
    NoTrain,
    AlreadyStarted,
    CutUnaccountedFor,
    AxlesOnHump,
    CountUnknown,
    TrainMoves,

    // Lockouts and closures.
    NotRestricted,
    WhichRestriction,
    TooManyRestrictions,
    OthersRemain,
    BehindLockout,

    // Work in the tracks.
    GaugeReadsLess,
    GaugeReadsMore,
    ListIncomplete,
    StillOnTrain,

    // Trains and their cuts.
    StillPlanning,
    NotWaiting,
    AlreadyNext,
    QueueIsFull,
    NoStableBraking,
}

/// <param name="Cause">The fault in its way.</param>
/// <param name="FreeLengthM">What the gauge reads, where that contradicts the order.</param>
internal readonly record struct OrderResult(bool IsDone, Why Why = Why.None, Alarm Cause = Alarm.None, double FreeLengthM = 0)
{
    public static implicit operator OrderResult(bool isDone) => new(isDone);

    public static implicit operator OrderResult(Why refusal) => new(refusal == Why.None, refusal);

    public static implicit operator OrderResult(Alarm cause) => new(cause == Alarm.None, Cause: cause);
}
