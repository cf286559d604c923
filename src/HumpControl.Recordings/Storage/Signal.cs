using HumpControl.Field.Registers;

namespace HumpControl.Recordings.Storage;

/// <summary>What the 64 bits of a signal's value mean.</summary>
public enum SignalKind
{
    Whole,

    /// <summary>0 or 1.</summary>
    Flag,

    /// <summary>A place in the signal's list of words.</summary>
    Word,

    /// <summary>An IEEE 754 double.</summary>
    Real,
}

/// <summary>One thing that a recording keeps of each of some devices, and its place in a tick's inputs or commands.</summary>
internal sealed record Signal(
    string Name, SignalKind Kind, Func<Yard, IEnumerable<string>> Devices, Func<Scan, int, long> Get, Action<Scan, int, long> Set)
{
    public ImmutableArray<string> Words { get; init; } = [];

    /// <summary>The register that a real value was read from, whose scaling lets it be stored as a whole number.</summary>
    public Func<RegisterMap, int, Point?>? Point { get; init; }

    public bool IsCommand { get; init; }

    public bool IsSensor { get; init; }

    /// <summary>The controller takes it by <see cref="Gauge.WholeM"/>.</summary>
    public bool IsGauge { get; init; }
}

/// <summary>One tick's inputs and commands.</summary>
internal readonly record struct Scan(FieldInputs Field, FieldOutputs Commands);
