using HumpControl.Office.Stability;
using HumpControl.Office.Trains;

namespace HumpControl.Office.Cuts;

/// <summary>One cut's way through one position, from its first axle in to its last axle out.</summary>
/// <param name="TargetMps">Null if the cut was never regulated there.</param>
/// <param name="HighestStep">The highest in force in a retarder that held one of its axles.</param>
/// <param name="WasLimitedByStability">It was braked at its ceiling, and that was below the top step.</param>
public sealed record Passage(
    int Position, double EntryMps, double ExitMps, double? TargetMps, int HighestStep, bool WasLimitedByStability,
    BrakedBy BrakedBy = BrakedBy.Controller);

/// <summary>All that is known of one cut's run so far. Every speed is the controller's estimate.</summary>
public sealed class CutReport
{
    private readonly Lazy<RunStability> stability;
    private readonly double couplingLimitMps;

    internal CutReport(Yard yard, CutStatus last, CutRun run)
    {
        (Last, Run, couplingLimitMps) = (last, run, yard.Limits.CouplingSpeedMps);
        stability = new Lazy<RunStability>(() => RunStability.Of(yard, run));
    }

    /// <summary>Where it is now, or was last seen.</summary>
    public CutStatus Last { get; }

    public CutRun Run { get; }

    public int Train => Last.Train;

    /// <summary>The two parts of a cut that came apart have one number, and differ in <see cref="FirstWagon"/>.</summary>
    public int Cut => Last.Cut;

    /// <summary>From 1, in the train.</summary>
    public int FirstWagon => Last.FirstWagon;

    /// <summary>As listed. <see cref="Run"/> has them as measured and weighed.</summary>
    public required ImmutableArray<ListedWagon> Wagons { get; init; }

    /// <summary>The route that it really took.</summary>
    public Route Route => Run.Route;

    /// <summary>Where the list, or a retargeting order, sent it.</summary>
    public required int ListedTrack { get; init; }

    /// <summary>The PLC's clock when it left the train; null while it is pushed.</summary>
    public required long? LeftMs { get; init; }

    public required bool HasEnded { get; init; }

    public required CutRecord Record { get; init; }

    public required ImmutableArray<Passage> Passages { get; init; }

    public required BrakedBy BrakedBy { get; init; }

    /// <summary>It has a wagon marked for care, or runs up to one.</summary>
    public required bool NeedsCare { get; init; }

    public double CouplingLimitMps => Math.Min(couplingLimitMps, NeedsCare ? HumpList.CarefulCouplingSpeedMps : double.MaxValue);

    /// <summary>Null unless it was followed past its last retarder: nobody knows how a lost cut met the wagons ahead.</summary>
    public bool? IsTooFast => Last.Stage == CutStage.InBowl && GapM is not null ? CouplingMps > CouplingLimitMps : null;

    /// <summary>The expected speed of its coupling; null if it is expected to stop short, or there is no forecast.</summary>
    public double? CouplingMps => HasForecast && Last.CouplingMps > 0 ? Last.CouplingMps : null;

    /// <summary>The expected gap in front of it; 0 if it couples, and null if there is no forecast.</summary>
    public double? GapM => !HasForecast ? null : Last.CouplingMps > 0 ? 0 : Last.GapM;

    /// <summary>It stalled, or rolled while the controller was blind, so where it ended is a guess.</summary>
    public bool WasLost => Last.IsInDoubt || (HasEnded && Last.Stage != CutStage.InBowl);

    public ImmutableArray<TracePoint> Trace => Run.Trace;

    /// <summary>Worked out on first use, which takes some milliseconds: never ask for it on the scan's thread.</summary>
    public RunStability RunStability => stability.Value;

    /// <summary>Above the bowl, the forecast is of the controller's own braking, which others do not follow.</summary>
    private bool HasForecast => !WasLost && (Last.Stage == CutStage.InBowl || BrakedBy == BrakedBy.Controller);
}
