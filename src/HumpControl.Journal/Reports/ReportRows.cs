using HumpControl.Journal.Reading;

namespace HumpControl.Journal.Reports;

/// <summary>The hump's work over a range of time. Every time in it has the yard's offset.</summary>
/// <param name="LastWritten">The journal holds everything up to this time, but for its <paramref name="Gaps"/>.</param>
/// <param name="Simulated">Some of it was simulated.</param>
/// <param name="Lowest">The cuts that came nearest to a limit.</param>
/// <param name="Spare">The file that holds later entries, if a service could not use the journal.</param>
public sealed record WorkReport(
    string Yard, string TimeZone, DateTimeOffset? LastWritten, bool Simulated, Grouping By, StabilityLimits? Limits,
    Figures Total, IReadOnlyList<Figures> Periods, IReadOnlyList<LowCut> Lowest, IReadOnlyList<AlarmCount> Alarms,
    IReadOnlyList<RetarderTrend> Retarders, IReadOnlyList<JournalGap> Gaps, string? Spare);

public sealed record StabilityLimits(double WheelOnRail, double WheelOnShoe);

public sealed record LowCut(
    DateTimeOffset LeftAt, long Train, string TrainName, int Cut, int Wagons, int Track, double? WheelOnRail, double? WheelOnShoe,
    double? BelowLimitS, string BrakedBy);

/// <summary>The alarms of one kind at one device that stood in the range.</summary>
/// <param name="Times">Raised in the range; 0 for one that stood from before it.</param>
/// <param name="StoodMinutes">In all, within the range.</param>
/// <param name="Standing">How many had not ended by then.</param>
public sealed record AlarmCount(
    string Alarm, string? Device, bool Stops, long Times, double StoodMinutes, long Standing, DateTimeOffset LastAt);

/// <summary>A time for which entries were lost, because the journal could not be written for too long.</summary>
public sealed record JournalGap(DateTimeOffset From, DateTimeOffset To, long Entries);

/// <param name="Humps">The cuts that it rolled in, the oldest first.</param>
/// <param name="NotHumped">The trains that listed it, but that it has not left.</param>
public sealed record WagonReport(
    string Wagon, string TimeZone, DateTimeOffset? LastWritten, IReadOnlyList<PastCut> Humps, IReadOnlyList<PastTrain> NotHumped,
    IReadOnlyList<JournalGap> Gaps, string? Spare);
