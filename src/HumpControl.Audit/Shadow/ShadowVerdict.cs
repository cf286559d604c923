namespace HumpControl.Audit.Shadow;

/// <summary>The recorded trains on the simulated yard, under the controller's own braking.</summary>
/// <param name="Failure">Why they could not all be humped, if they could not.</param>
public sealed record RolledAgain(ImmutableArray<CutEnd> Ends, int UnstableWagons, string? Failure);

/// <param name="At">When the controller gave it up.</param>
/// <param name="FirstWagon">From 1, in the train.</param>
/// <param name="LastFollowedM">From the crest.</param>
public sealed record LostCut(
    DateTimeOffset At, string Recording, int Train, int FirstWagon, int Wagons, int Track, double LastFollowedM);

/// <param name="Counts">It blames a device, a link or a list, and so counts against going live.</param>
/// <param name="Stands">Its device was still at fault as the last recording ended.</param>
public sealed record AlarmCount(Alarm Alarm, string? Device, int Times, DateTimeOffset FirstAt, bool Counts, bool Stands);

/// <summary>The result of <c>humpctl shadow</c>.</summary>
public sealed record ShadowVerdict
{
    public bool Passed => Marks.All(mark => mark.Passed);

    public ImmutableArray<PassMark> Marks => PassMarks.For(this);

    public required string Yard { get; init; }

    public required bool Simulated { get; init; }

    public required DateTimeOffset From { get; init; }

    public required DateTimeOffset To { get; init; }

    public required int Recordings { get; init; }

    /// <summary>Those tracked, those lost, and one for each wagon's worth of <see cref="UnexplainedAxles"/>.</summary>
    public required int Cuts { get; init; }

    /// <summary>Followed from the crest into their tracks.</summary>
    public required int Tracked { get; init; }

    public required int UnexplainedAxles { get; init; }

    /// <summary>The site's.</summary>
    public required double OverspeedRisk { get; init; }

    public required SpeedErrors AllRadars { get; init; }

    public required ImmutableArray<SpeedErrors> Radars { get; init; }

    /// <summary>Null for a site without gauges.</summary>
    public required SpeedErrors? Bowl { get; init; }

    public required ImmutableArray<SpeedErrors> Tracks { get; init; }

    /// <summary>Of the tracked cuts; null if there are none.</summary>
    public required Arrivals? Operators { get; init; }

    /// <summary>Null unless most cuts were tracked, since a lost one can be rolled again only as an average cut.</summary>
    public required Arrivals? HumpControl { get; init; }

    public required int HumpControlUnstableWagons { get; init; }

    /// <inheritdoc cref="RolledAgain.Failure"/>
    public required string? HumpControlFailure { get; init; }

    /// <summary>Those that count, and those that would have stopped the humping.</summary>
    public required ImmutableArray<AlarmCount> Alarms { get; init; }

    public required ImmutableArray<LostCut> LostCuts { get; init; }

    /// <summary>In the order of time, for the plots.</summary>
    internal (ImmutableArray<SpeedCheck> AtRadars, ImmutableArray<SpeedCheck> InBowl) Checks { get; init; }
}
