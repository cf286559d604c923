using HumpControl.Rig.Scoring;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults;

/// <summary>The judge's notes on one fault that has taken hold.</summary>
/// <param name="cut">The victim's number in the plan.</param>
internal sealed class FaultRecord(Fault fault, int train, int cut, long injectedAtMs)
{
    public const int StopWithinMs = 1000;

    private readonly HashSet<Cut> touched = [];
    private readonly List<Violation> violations = [];
    private readonly List<Alarm> otherAlarms = [];
    private readonly List<(string Account, bool IsUnsafe)> accidents = [];
    private long? dangerAtMs, shownAtMs, stopAtMs, mendedAtMs;
    private (Alarm Name, long AtMs)? alarm;
    private bool stopStood;
    private bool wasHeeded;

    public Fault Fault => fault;

    /// <summary>Another fault was at work together with it.</summary>
    public bool Overlapped { get; set; }

    public bool IsMended => mendedAtMs is not null;

    private FaultKind Kind => fault.Injection.Kind;

    /// <summary>The PLC's signal in the scan that began at this time.</summary>
    public void Signal(bool stopShown, long atMs)
    {
        // Until the fault has been answered, the stop to report is the latest: an earlier one was for something else.
        stopAtMs = stopShown && !stopStood && !wasHeeded && (stopAtMs is null || stopAtMs < shownAtMs) ? atMs : stopAtMs;
        wasHeeded |= stopShown && atMs >= shownAtMs && atMs <= shownAtMs + StopWithinMs;
        stopStood = stopShown;

        // A tick that has failed can raise nothing, so the watchdog's stop is its alarm.
        alarm ??= stopShown && Kind.Alarms.Contains(Alarm.TickFailed) ? (Alarm.TickFailed, atMs) : null;
    }

    public void Act(Traffic traffic, long clockMs)
    {
        if (fault.Act())
        {
            shownAtMs ??= clockMs;
        }

        dangerAtMs ??= fault.ShowsDanger ? clockMs : shownAtMs;

        foreach (Body body in traffic.Bodies)
        {
            if (body.FrontM > 0 && !body.IsPastRetarders && !touched.Contains(body.Cuts[^1]) && fault.Touches(body))
            {
                touched.UnionWith(body.Cuts);
            }
        }
    }

    public void Mend(long clockMs)
    {
        if (!IsMended)
        {
            fault.Mend();
            mendedAtMs = clockMs;
        }
    }

    public void Hear(in ControlEvent raised, long clockMs)
    {
        if (Kind.Alarms.Contains(raised.Alarm) && fault.IsMeantBy(raised))
        {
            alarm ??= (raised.Alarm, clockMs);
        }
        else if (!otherAlarms.Contains(raised.Alarm))
        {
            otherAlarms.Add(raised.Alarm);
        }
    }

    public void Blame(Violation violation)
    {
        if (!violations.Exists(known => known with { Account = violation.Account } == violation))
        {
            violations.Add(violation);
        }
    }

    public bool Explains(Accident accident) =>
        new[] { accident.Cut, accident.Struck }.OfType<Cut>().Any(each => touched.Contains(each) || fault.Explains(each));

    /// <summary>Returns whether it could have been prevented.</summary>
    public bool Blame(Accident accident, AccidentJudge judge)
    {
        string? prevention = dangerAtMs is { } atMs ? judge.Prevention(accident, atMs) : null;
        string account = $"{CsvRows.Text(accident.Kind)} of cut {accident.Cut?.Planned.Cut} at {accident.AtM:F0} m, "
            + $"{accident.SpeedMps:F1} m/s: {prevention ?? "it was too late to prevent"}";
        accidents.Add((account, prevention is not null));
        return prevention is not null;
    }

    /// <summary>No cut that it touched can still have an accident.</summary>
    public bool HasEnded(Traffic traffic, long clockMs) =>
        HasPassed(traffic, clockMs) && !traffic.Bodies.Exists(body => body.Cuts.Exists(touched.Contains));

    /// <summary>It is mended, the time to stop has run out, and the cuts that it touched are past their retarders.</summary>
    public bool HasPassed(Traffic traffic, long clockMs) => clockMs > mendedAtMs + StopWithinMs
        && !traffic.Bodies.Exists(body => !body.IsPastRetarders && body.Cuts.Exists(touched.Contains));

    public FaultResult Result(long clockMs)
    {
        bool isUnsafe = violations.Exists(violation => !violation.IsUnavoidable) || accidents.Exists(each => each.IsUnsafe);
        bool missedStop = Kind.Stops && !wasHeeded && clockMs > shownAtMs + StopWithinMs;
        string[] noStop = missedStop ? [$"no stop within {StopWithinMs / 1000} s of showing"] : [];
        return new FaultResult
        {
            Injection = fault.Injection with { Train = train },
            Cut = cut,
            InjectedAtS = injectedAtMs / 1000.0,
            ShownAtS = shownAtMs / 1000.0,
            MendedAtS = mendedAtMs / 1000.0,
            Alarm = alarm?.Name,
            AlarmAtS = alarm?.AtMs / 1000.0,
            CutsOutOfPlace = fault.CutsOutOfPlace,
            OtherAlarms = [.. otherAlarms],
            StopAtS = stopAtMs / 1000.0,
            Verdict = missedStop || isUnsafe ? Verdict.Unsafe
                : violations.Count + accidents.Count > 0 ? Verdict.Unavoidable
                : Verdict.Safe,
            Why = string.Join("; ", noStop.Concat(violations.OrderBy(each => each.IsUnavoidable).Select(each => each.Account))
                .Concat(accidents.OrderBy(each => !each.IsUnsafe).Select(each => each.Account))),
            Overlapped = Overlapped,
        };
    }
}
