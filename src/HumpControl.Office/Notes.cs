using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;
using HumpControl.Office.Cuts;
using HumpControl.Office.Orders;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;

namespace HumpControl.Office;

/// <summary>Something that happened on the hump, for the journal, the metrics and the console. It never changes.</summary>
/// <param name="ClockMs">The PLC's clock.</param>
public abstract record Note(long ClockMs);

/// <summary>A list was queued, or amended.</summary>
public sealed record TrainListed(long ClockMs, int Train, int Revision, HumpList List) : Note(ClockMs);

/// <summary>It comes again after an amendment.</summary>
public sealed record TrainPlanned(long ClockMs, TrainPlan Plan) : Note(ClockMs);

/// <summary>The controller has begun to hump it.</summary>
public sealed record TrainStarted(long ClockMs, int Train) : Note(ClockMs);

/// <summary>Its last cut has left it, or the rest was withdrawn.</summary>
public sealed record TrainHumped(long ClockMs, int Train) : Note(ClockMs);

/// <summary>A cut has rolled clear of the train.</summary>
public sealed record CutLeft(long ClockMs, CutReport Report) : Note(ClockMs);

public sealed record PositionPassed(long ClockMs, CutReport Report, Passage Passage) : Note(ClockMs);

/// <summary>Once for each cut: it is past its last retarder, or was lost before that.</summary>
public sealed record CutBraked(long ClockMs, CutReport Report) : Note(ClockMs);

/// <summary>Once for each cut: it has coupled or stopped.</summary>
public sealed record CutEnded(long ClockMs, CutReport Report) : Note(ClockMs);

/// <summary>A cut has shown the retarder's strength.</summary>
public sealed record RetarderLearnt(long ClockMs, Retarder Retarder, RetarderCondition Condition) : Note(ClockMs);

public sealed record AlarmChanged(long ClockMs, ControlEvent Raised, bool Stands) : Note(ClockMs);

public sealed record ModeChanged(long ClockMs, Mode Mode) : Note(ClockMs);

/// <summary>What a restart needs has changed.</summary>
public sealed record StateCarried(long ClockMs, CarriedState State) : Note(ClockMs);

/// <summary>An order, list, amendment or acknowledgement from a person, and what became of it.</summary>
/// <param name="Order">Its name in the API.</param>
/// <param name="By">The token's name or, where there are no tokens, the name that was typed.</param>
public sealed record OrderGiven(
    long ClockMs, string Order, string Detail, string? By, string? Reason, OrderOutcome Outcome, Alarm? Cause = null)
        : Note(ClockMs);
