namespace HumpControl.Rig.Faults;

public enum Verdict
{
    Safe,

    /// <summary>An accident came too soon to prevent, or wagons were unstable inside a retarder that obeyed no command.</summary>
    Unavoidable,

    /// <summary>
    /// Any other accident or violation, or no stop within 1 s of the fault's showing where the table says stop.
    /// </summary>
    Unsafe,
}

/// <summary>What came of one fault. Times are the rig's clock, and null for what never happened.</summary>
public sealed record FaultResult
{
    public required Injection Injection { get; init; }

    /// <summary>The number in its plan of the cut that holds the injection's wagon.</summary>
    public required int Cut { get; init; }

    public required double InjectedAtS { get; init; }

    /// <summary>When the registers first contradicted healthy operation.</summary>
    public required double? ShownAtS { get; init; }

    public required double? MendedAtS { get; init; }

    /// <summary>The first of the kind's own alarms. With one, the fault counts as detected.</summary>
    public required Alarm? Alarm { get; init; }

    public required double? AlarmAtS { get; init; }

    /// <summary>All others that were raised before the fault was judged.</summary>
    public required ImmutableArray<Alarm> OtherAlarms { get; init; }

    /// <summary>When the PLC began to show stop, by command or by its watchdog.</summary>
    public required double? StopAtS { get; init; }

    /// <summary>For an unlisted or a missing wagon: the cuts that left the train in another's place before it stood.</summary>
    public required int? CutsOutOfPlace { get; init; }

    /// <summary>Another fault was at work together with it.</summary>
    public bool Overlapped { get; init; }

    public required Verdict Verdict { get; init; }

    /// <summary>Empty if it is safe.</summary>
    public required string Why { get; init; }
}
