namespace HumpControl.Rig.Faults;

/// <summary>One fault to inject, and when.</summary>
/// <param name="Wagon">
/// From 1 in the train's list. The cut that holds it is the one that the fault is timed by, or strikes.
/// </param>
public sealed record Injection(FaultKind Kind, int Wagon)
{
    /// <summary>From 1 in the run.</summary>
    public int Train { get; init; } = 1;

    /// <summary>Of the type that <see cref="FaultKind.DeviceType"/> names, if it names one.</summary>
    public Device? Device { get; init; }

    /// <summary>The fault waits until the cut's front is here. Null for the kind's own place.</summary>
    public double? AtM { get; init; }

    /// <summary>In the kind's own unit.</summary>
    public double Amount { get; init; } = (Kind.Amount.Least + Kind.Amount.Most) / 2;

    /// <summary>For a kind that does not end by itself. Null lasts until the next stop is over, or else the train.</summary>
    public double? LastsS { get; init; }

    internal T DeviceAs<T>()
        where T : Device => Device as T ?? throw new InvalidOperationException($"{Kind.Name} needs a {typeof(T).Name}.");
}
