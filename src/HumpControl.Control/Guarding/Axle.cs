namespace HumpControl.Control.Guarding;

/// <param name="Run">
/// Its train, and the first of the neighbouring wagons for its track. However a run is cut, its axles are never closer
/// together than when coupled.
/// </param>
/// <param name="OffsetM">The least that it is behind the first axle of its run.</param>
/// <param name="ListedN">The load on one wheel, by the list.</param>
internal readonly record struct Axle(Route Route, (int Train, int Wagon) Run, double OffsetM, double ListedN)
{
    /// <summary>The load on one wheel that the guard goes by.</summary>
    public double LoadN { get; init; }

    /// <summary>Its wagon has other axles than listed, so the list says little of its load.</summary>
    public bool IsMislisted { get; init; }

    public bool IsWeighed { get; init; }

    /// <summary>How many of its route's counters it has passed.</summary>
    public int Passed { get; init; }

    /// <summary>It passed the last of them no earlier than this.</summary>
    public double PassedMs { get; init; }

    public AxleCounter LastCounter => Route.Counters[Passed - 1];
}
