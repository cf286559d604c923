using HumpControl.Office.Events;

namespace HumpControl.Office.Cuts;

/// <summary>A cut has rolled clear of the train.</summary>
public sealed record CutLeft(long ClockMs, CutReport Report) : OfficeEvent(ClockMs);

public sealed record PositionPassed(long ClockMs, CutReport Report, Passage Passage) : OfficeEvent(ClockMs);

/// <summary>Once for each cut: it is past its last retarder, or was lost before that.</summary>
public sealed record CutBraked(long ClockMs, CutReport Report) : OfficeEvent(ClockMs);

/// <summary>Once for each cut: it has coupled or stopped.</summary>
public sealed record CutEnded(long ClockMs, CutReport Report) : OfficeEvent(ClockMs);
