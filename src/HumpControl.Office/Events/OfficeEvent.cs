using HumpControl.Control.Carrying;

namespace HumpControl.Office.Events;

/// <summary>Something that happened on the hump, for the journal, the metrics and the console. It never changes.</summary>
/// <param name="ClockMs">The PLC's clock.</param>
public abstract record OfficeEvent(long ClockMs);

/// <summary>A cut has shown the retarder's strength.</summary>
public sealed record RetarderLearnt(long ClockMs, Retarder Retarder, RetarderCondition Condition) : OfficeEvent(ClockMs);

public sealed record AlarmChanged(long ClockMs, ControlEvent Raised, bool Stands) : OfficeEvent(ClockMs);

public sealed record ModeChanged(long ClockMs, Mode Mode) : OfficeEvent(ClockMs);

/// <summary>What a restart needs has changed.</summary>
public sealed record StateCarried(long ClockMs, CarriedState State) : OfficeEvent(ClockMs);
