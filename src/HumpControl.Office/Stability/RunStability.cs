using HumpControl.Control.Estimation;
using HumpControl.Physics.Rolling;

namespace HumpControl.Office.Stability;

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
/// <param name="IsWhole">The samples cover all of its braking.</param>
public sealed record RunStability(ImmutableArray<TrialSample> Samples, double BelowLimitS, bool IsWhole = true)
{
    /// <summary>A run lasts for many gusts, and the hardest of them counts.</summary>
    private const double GustSds = 3;

    /// <summary>Null if it is unknown: a part of a run can show a violation, but cannot rule one out.</summary>
    public bool? WasBelowLimit => BelowLimitS > 0 ? true : IsWhole && !Samples.IsEmpty ? false : null;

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

    /// <summary>
    /// Braking by hand keeps to no ceiling, so its estimate errs low: the friction is fitted with a margin, and the worst of
    /// several rolls is taken, since nobody saw the gusts, or where the slack was as the shoes closed.
    /// </summary>
    public static RunStability Of(Yard yard, CutRun run)
    {
        if (run.OnManual.IsEmpty)
        {
            return new RunSimulation(yard, run).Roll();
        }

        CutRun fitted = LeverFriction.Refitted(yard, run);
        fitted = fitted with { IsWhole = run.IsWhole && !LeverFriction.WasBrakedUnread(yard, fitted) };
        Weather gust = run.Weather with { WindMps = run.Weather.WindMps * (1 + GustSds * Priors.GustSdShare) };
        List<(CutRun Run, double? Bunching)> rolls = [(fitted with { Weather = gust }, null)];
        if (run.Wagons.Length > 1)
        {
            CutRun evenlyGripped = fitted with { Grips = [.. fitted.Grips.Select(_ => 1.0)] };
            rolls.AddRange((fitted, null), (fitted, 1), (fitted, -1), (evenlyGripped, 0), (run, null), (run, -1));
        }

        return rolls.Select(each => new RunSimulation(yard, each.Run) { BunchingWhileFree = each.Bunching }.Roll())
            .Aggregate(Worse);
    }

    private static RunStability Worse(RunStability one, RunStability other) => new(
        [
            .. one.Samples.Zip(other.Samples, (first, second) => first with
            {
                Wagons =
                [
                    .. first.Wagons.Zip(second.Wagons, (a, b) => new Coefficients(
                        Math.Min(a.WheelOnRail, b.WheelOnRail), new[] { a.WheelOnShoe, b.WheelOnShoe }.Min())),
                ],
            }),
        ],
        Math.Max(one.BelowLimitS, other.BelowLimitS), one.IsWhole);
}
