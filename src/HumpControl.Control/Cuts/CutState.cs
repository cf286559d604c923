using static HumpControl.Control.Cuts.CutState;
using static HumpControl.Control.Cuts.CutTrigger;

namespace HumpControl.Control.Cuts;

/// <summary>Where a cut is in its life, and how far its estimate can be trusted.</summary>
internal enum CutState
{
    /// <summary>Planned, and too far from the crest to matter yet.</summary>
    Waiting,

    /// <summary>Near the crest, and not yet clear of the train.</summary>
    Pushed,

    /// <summary>Not known to have left the train, and nobody knows where.</summary>
    LostOnTrain,

    /// <summary>Off the train, and borne out by the devices.</summary>
    Rolling,

    /// <summary>A reading has contradicted the estimate, and no bogie has confirmed it since.</summary>
    Disputed,

    /// <summary>An axle has not come to its counter, and nothing else shows the cut rolling on.</summary>
    Overdue,

    /// <summary>It has stalled, or rolled while the controller was blind. Its estimate stands still.</summary>
    Lost,

    /// <summary>Past its last retarder, and rolling by itself.</summary>
    InBowl,

    /// <summary>In the bowl, and coupled to the rolling cut ahead.</summary>
    Coupled,

    Ended,
}

/// <summary>What can happen to a cut.</summary>
internal enum CutTrigger
{
    NearsCrest,
    LeavesTrain,

    /// <summary>The rear of a parted cut turns out to be on the train still.</summary>
    RejoinsTrain,
    IsContradicted,
    IsConfirmed,
    MissesCounter,

    /// <summary>The overdue axle has come, or its counter has been outvoted.</summary>
    IsAccountedFor,
    Vanishes,

    /// <summary>The operator says that it stands on the train.</summary>
    IsVouchedFor,
    ClearsRetarders,
    CatchesUp,
    Stands,

    /// <summary>It was withdrawn, set aside, cleared away, or taken into the cut ahead.</summary>
    IsRemoved,
}

internal static class CutTransitions
{
    /// <summary>Every change of state. A trigger that has no row for a state leaves it as it is.</summary>
    public static CutState After(this CutState state, CutTrigger trigger) => (state, trigger) switch
    {
        (Waiting, NearsCrest) => Pushed,
        (Pushed, LeavesTrain) => Rolling,
        (Pushed, Vanishes) => LostOnTrain,
        (LostOnTrain, LeavesTrain) => Lost,
        (LostOnTrain, IsVouchedFor) => Pushed,
        (Rolling or Disputed, RejoinsTrain) => Pushed,
        (Rolling, IsContradicted) => Disputed,
        (Disputed, IsConfirmed) => Rolling,
        (Rolling or Disputed, MissesCounter) => Overdue,
        (Overdue, IsAccountedFor) => Disputed,
        (Rolling or Disputed or Overdue, Vanishes) => Lost,
        (Rolling or Disputed, ClearsRetarders) => InBowl,
        (InBowl, CatchesUp) => Coupled,
        (InBowl or Coupled, Stands) => Ended,
        (_, IsRemoved) => Ended,
        _ => state,
    };
}
