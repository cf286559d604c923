using HumpControl.Control.Faults;

namespace HumpControl.Rig.Faults;

public sealed record RowScore(string Row, int Injected = 0, int Detected = 0, int Unsafe = 0, int Unavoidable = 0);

/// <summary>Each figure counts faults. A fault is never both unsafe and unavoidable.</summary>
/// <param name="Rows">The rows of the fault table that were injected, in its order.</param>
public sealed record FaultScore(int Injected, int Detected, int Unsafe, int Unavoidable, IReadOnlyList<RowScore> Rows)
{
    /// <summary>Those that were at work together with another.</summary>
    public int Overlapped { get; init; }
}

/// <summary>Running totals over the faults that have been judged.</summary>
internal sealed class FaultTally
{
    private readonly RowScore[] rows = [.. FaultTable.Rows.Select(row => new RowScore(row.Id))];

    private int overlapped;

    public FaultScore Total => new(
        rows.Sum(row => row.Injected), rows.Sum(row => row.Detected), rows.Sum(row => row.Unsafe),
        rows.Sum(row => row.Unavoidable),
        [.. rows.Where(row => row.Injected > 0)])
    { Overlapped = overlapped };

    public void Add(FaultResult fault)
    {
        overlapped += fault.Overlapped ? 1 : 0;
        ref RowScore row = ref rows[Array.FindIndex(rows, each => each.Row == fault.Injection.Kind.Row)];
        row = new RowScore(
            row.Row,
            row.Injected + 1,
            row.Detected + (fault.Alarm is null ? 0 : 1),
            row.Unsafe + (fault.Verdict == Verdict.Unsafe ? 1 : 0),
            row.Unavoidable + (fault.Verdict == Verdict.Unavoidable ? 1 : 0));
    }
}
