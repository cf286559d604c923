using HumpControl.Office.Cuts;
using HumpControl.Office.Events;
using HumpControl.Office.Stability;
using HumpControl.Office.Trains;

namespace HumpControl.Journal.Writing;

/// <summary>
/// What the journal keeps of a cut's report. It leaves out the trace, so that hours of cuts can wait for a disk.
/// </summary>
internal sealed record CutEntry(long ClockMs, int Train, int Cut, int FirstWagon, ImmutableArray<ListedWagon> Wagons)
    : OfficeEvent(ClockMs)
{
    public required int Track { get; init; }

    public required int ListedTrack { get; init; }

    public required CutRecord Record { get; init; }

    public required ImmutableArray<Passage> Passages { get; init; }

    public BrakedBy BrakedBy { get; init; }

    public double PushedS { get; init; }

    public double? ExitErrorMps { get; init; }

    public double? CouplingMps { get; init; }

    public double? GapM { get; init; }

    public bool IsTooFast { get; init; }

    public bool WasLost { get; init; }

    public bool HasEnded { get; init; }

    /// <summary>Only the entry for the end of the braking has them, and only if its stability is known.</summary>
    public (double? WheelOnRail, double? WheelOnShoe, double? BelowLimitS) Lowest { get; init; }

    public static CutEntry Of(long clockMs, CutReport report) =>
        new(clockMs, report.Train, report.Cut, report.FirstWagon, report.Wagons)
        {
            Track = report.Route.Track,
            ListedTrack = report.ListedTrack,
            Record = report.Record,
            Passages = report.Passages,
            BrakedBy = report.BrakedBy,
            ExitErrorMps = report is { BrakedBy: BrakedBy.Controller, Passages: [.., { HighestStep: > 0 } last] }
                && last.Position == report.Route.Positions[^1].Number
                    ? last.ExitMps - last.TargetMps
                    : null,

            // Until the braking is over, these are only hopes. With neither, the coupling is unknown.
            CouplingMps = report.IsTooFast is null ? null : report.CouplingMps,
            GapM = report.IsTooFast is null ? null : report.GapM,
            IsTooFast = report.IsTooFast == true,
            WasLost = report.WasLost,
            HasEnded = report.HasEnded,
        };

    public CutEntry With(RunStability stability) => stability.WasBelowLimit is null
        ? this
        : this with { Lowest = (stability.LowestWheelOnRail, stability.LowestWheelOnShoe, stability.BelowLimitS) };
}
