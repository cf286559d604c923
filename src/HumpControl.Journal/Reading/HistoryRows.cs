namespace HumpControl.Journal.Reading;

/// <summary>The newest first.</summary>
/// <param name="Next">The <c>before</c> that gives the next page; null on the last.</param>
public sealed record HistoryPage<T>(IReadOnlyList<T> Items, string? Next);

/// <param name="Cuts">Those that have left it.</param>
public sealed record PastTrain(
    long Train, string Name, int Revision, DateTimeOffset ListedAt, DateTimeOffset? StartedAt, DateTimeOffset? HumpedAt,
    int Wagons, int Cuts, bool Simulated);

/// <param name="Place">From 1, in the train.</param>
/// <param name="LengthM">Null, as its tare is, unless the list stated it.</param>
public sealed record PastWagon(
    int Place, string Wagon, string Type, int Axles, double GrossT, int ListedTrack, string Handling, double? LengthM = null,
    double? TareT = null);

/// <summary>What fails at the step above the ceiling.</summary>
/// <param name="Wagon">From 1, in the cut.</param>
public sealed record CeilingReason(int Wagon, string Mode);

public sealed record PastPosition(
    int Position, int? Ceiling, CeilingReason? LimitedBy, IReadOnlyList<CeilingSpan> Spans, double? TargetMps, double? EntryMps,
    double? ExitMps, int? HighestStep, bool LimitedByStability);

/// <summary>Speeds, masses and coefficients are the controller's estimates.</summary>
/// <param name="TooFast">Null if its coupling is unknown.</param>
/// <param name="BelowLimitS">Null, like both coefficients, if its stability is unknown.</param>
/// <param name="BrakedBy">controller, hand or shadow; unknown where the first release did not record it.</param>
public sealed record PastCut(
    long Train, int FirstWagon, int Cut, string TrainName, DateTimeOffset LeftAt, DateTimeOffset? EndedAt, int Track,
    int ListedTrack, double? MassT, double? ResistanceNPerKn, double? ExitErrorMps, double? CouplingMps, double? GapM,
    bool? TooFast, bool Lost, double? LowestWheelOnRail, double? LowestWheelOnShoe, double? BelowLimitS, bool Simulated,
    string BrakedBy, IReadOnlyList<PastWagon> Wagons, IReadOnlyList<PastPosition> Positions);

/// <param name="OutlastedRun">It still stood when the service stopped, which is then its end.</param>
public sealed record PastAlarm(
    string Alarm, bool Stops, DateTimeOffset RaisedAt, DateTimeOffset? EndedAt, bool OutlastedRun, string? Device,
    long? Train, int? Cut, int? Wagon, int? Track, double? Value);

public sealed record PastOrder(
    DateTimeOffset At, string Order, string Detail, string? By, string? Reason, string Outcome, string? Cause);

public sealed record PastMode(DateTimeOffset At, string Mode);
