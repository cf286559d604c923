using System.Collections.Immutable;
using HumpControl.Control.Office;
using HumpControl.Control.Runs;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Service.Journal.Writing;

/// <summary>
/// What the journal keeps of a cut's report. It leaves out the trace, so that hours of cuts can wait for a disk.
/// </summary>
internal sealed record CutEntry(long ClockMs, int Train, int Cut, int FirstWagon, ImmutableArray<ListedWagon> Wagons)
    : Note(ClockMs)
{
    public required int Track { get; init; }

    public required int ListedTrack { get; init; }

    public required CutRecord Record { get; init; }

    public required ImmutableArray<Passage> Passages { get; init; }

    public double PushedS { get; init; }

    public double? ExitErrorMps { get; init; }

    public double? CouplingMps { get; init; }

    public double? GapM { get; init; }

    public bool IsTooFast { get; init; }

    public bool WasLost { get; init; }

    public bool HasEnded { get; init; }

    /// <summary>Only the entry for the end of the braking has them.</summary>
    public (double? WheelOnRail, double? WheelOnShoe, double? BelowLimitS) Lowest { get; init; }

    public static CutEntry Of(long clockMs, CutReport report, Yard yard)
    {
        bool isCareful = report.Wagons.Any(wagon => wagon.Handling == Handling.Careful);
        double limitMps = Math.Min(yard.Limits.CouplingSpeedMps, isCareful ? HumpList.CarefulCouplingSpeedMps : double.MaxValue);
        return new CutEntry(clockMs, report.Train, report.Cut, report.FirstWagon, report.Wagons)
        {
            Track = report.Route.Track,
            ListedTrack = report.ListedTrack,
            Record = report.Record,
            Passages = report.Passages,
            ExitErrorMps =
                report.Passages is [.., { HighestStep: > 0 } last] && last.Position == report.Route.Positions[^1].Number
                    ? last.ExitMps - last.TargetMps
                    : null,

            // Until the cut has ended, these are only forecasts.
            CouplingMps = report.HasEnded ? report.CouplingMps : null,
            GapM = report.HasEnded ? report.GapM : null,
            IsTooFast = report.HasEnded && report.CouplingMps > limitMps,
            WasLost = report.WasLost,
            HasEnded = report.HasEnded,
        };
    }

    public CutEntry With(Hindsight hindsight) =>
        this with { Lowest = (hindsight.LowestWheelOnRail, hindsight.LowestWheelOnShoe, hindsight.BelowLimitS) };
}
