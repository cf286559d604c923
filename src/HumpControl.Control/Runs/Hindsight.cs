using System.Collections.Immutable;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;

namespace HumpControl.Control.Runs;

/// <summary>One place of a run, with the lowest coefficients of any wagon since the place before.</summary>
/// <param name="Step">The highest in force among the retarders that the cut is in.</param>
/// <param name="WheelOnShoe">Null where no wagon was braked.</param>
public readonly record struct CurvePoint(double FrontM, double SpeedMps, int Step, double WheelOnRail, double? WheelOnShoe);

/// <summary>
/// A cut's stability, estimated afterwards: no sensor measures the coefficients, so the coupled cut is rolled again by
/// the model, under the steps that were really in force, and held to the places and speeds that were tracked.
/// </summary>
/// <param name="Samples">Each wagon's coefficients along the run.</param>
/// <param name="BelowLimitS">For how long some wagon was below one of the yard's limits.</param>
public sealed record Hindsight(ImmutableArray<TrialSample> Samples, double BelowLimitS)
{
    public ImmutableArray<CurvePoint> Curve { get; } =
    [
        .. Samples.Select(sample => new CurvePoint(
            sample.FrontM, sample.SpeedMps, sample.Step,
            sample.Wagons.Min(wagon => wagon.WheelOnRail), sample.Wagons.Min(wagon => wagon.WheelOnShoe))),
    ];

    /// <summary>Null for a cut that has not begun to roll.</summary>
    public double? LowestWheelOnRail => Curve.Min(point => (double?)point.WheelOnRail);

    /// <summary>Null for a cut that was never braked.</summary>
    public double? LowestWheelOnShoe => Curve.Min(point => point.WheelOnShoe);

    public static Hindsight Of(Yard yard, CutRun run) => new Rerun(yard, run).Roll();
}
