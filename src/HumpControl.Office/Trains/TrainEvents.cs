using HumpControl.Office.Events;

namespace HumpControl.Office.Trains;

/// <summary>A list was queued, or amended.</summary>
public sealed record TrainListed(long ClockMs, int Train, int Revision, HumpList List) : OfficeEvent(ClockMs);

/// <summary>It comes again after an amendment.</summary>
public sealed record TrainPlanned(long ClockMs, TrainPlan Plan) : OfficeEvent(ClockMs);

/// <summary>The controller has begun to hump it.</summary>
public sealed record TrainStarted(long ClockMs, int Train) : OfficeEvent(ClockMs);

/// <summary>Its last cut has left it, or the rest was withdrawn.</summary>
public sealed record TrainHumped(long ClockMs, int Train) : OfficeEvent(ClockMs);
