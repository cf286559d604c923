namespace HumpControl.Audit.Design;

/// <summary>
/// The hump's plan against the figures of Ivankova and others (2021), and the 2015 paper's retarder after a curve.
/// </summary>
internal sealed class PlanCheck(Yard yard, Wagon empty)
{
    private const double RecommendedRadiusM = 200;
    private const double LeastRadiusM = 180;
    private const double LeastRadiusPastSwitchesM = 150;
    private const double LeastStraightM = 20;

    private readonly AllowedPressure pressure = new(yard, empty);

    public IEnumerable<Finding> Judge() =>
        [.. Curves(), .. FirstSwitch(), .. yard.Retarders.Select(AfterCurve).OfType<Finding>()];

    /// <summary>Of the curves that a wagon can be in while it is braked, the sharpest; 0 if there is none.</summary>
    public double CurvatureAbovePerM(Retarder retarder) =>
        CurvesAbove(retarder).Select(curve => 1 / curve.RadiusM).DefaultIfEmpty().Max();

    private double WheelbaseM => empty.AxleOffsetsM[^1] - empty.AxleOffsetsM[0];

    private IEnumerable<Finding> Curves() =>
        from section in yard.Sections
        let isPastSwitches = yard.Routes.Where(route => route.Sections.Contains(section))
            .All(route => route.Sections.SkipWhile(each => each != section).All(each => each.Switch is null))
        from curve in section.Curves
        where curve.RadiusM < RecommendedRadiusM
        select Finding.AtLeast(
            Check.CurveRadius, curve.RadiusM, isPastSwitches ? LeastRadiusPastSwitchesM : LeastRadiusM, "m",
            $"section {section.Id}, curve at {curve.FromM:0.#} m",
            $"Below the recommended {RecommendedRadiusM} m, {(isPastSwitches ? "after" : "before")} the last switch.");

    private IEnumerable<Finding> FirstSwitch()
    {
        if (yard.Routes[0] is { Turnouts: [{ Switch: var first }, ..] } route)
        {
            double straightM = CurvesOf(route).Where(curve => curve.ToM > 0).Select(curve => Math.Max(0, curve.FromM))
                .Append(first.LockedFromM).Min();
            yield return Finding.AtLeast(
                Check.FirstSwitch, straightM, LeastStraightM, "m", $"switch {first.Id} at {first.LockedFromM:0.#} m",
                $"The straight from the crest ends at {(straightM < first.LockedFromM ? "a curve" : "its locked zone")}.");
        }
    }

    /// <summary>A braked bogie must be out of any curve, and the whole wagon out of one sharper than is recommended.</summary>
    private Finding? AfterCurve(Retarder retarder) => CurvesAbove(retarder)
        .Select(curve => Finding.AtLeast(
            Check.RetarderAfterCurve, Math.Max(0, retarder.FromM - curve.ToM),
            curve.RadiusM < RecommendedRadiusM ? WheelbaseM : empty.Geometry.BogieLengthM / 2, "m",
            $"retarder {retarder.Id} at {retarder.FromM:0.#} m", Cost(retarder.Type, curve.RadiusM)))
        .MinBy(finding => finding.Margin());

    private string Cost(RetarderType type, double radiusM)
    {
        double staticN = pressure.StaticN(type), curvedN = pressure.MovingN(type, 1 / radiusM);
        return $"In the {radiusM:0.#} m curve at {type.MaxEntrySpeedMps} m/s, an empty wagon takes {curvedN / 1000:F1} kN: "
            + $"{100 * (1 - curvedN / staticN):F1}% below the static rule's {staticN / 1000:F1} kN, "
            + $"against {100 * (1 - pressure.MovingN(type, 0) / staticN):F1}% on the straight.";
    }

    private IEnumerable<Curve> CurvesAbove(Retarder retarder) =>
        CurvesOf(yard.Routes.First(route => route.Retarders.Contains(retarder)))
            .Where(curve => curve.FromM < retarder.ToM && retarder.FromM - curve.ToM < WheelbaseM);

    private static IEnumerable<Curve> CurvesOf(Route route) => route.Sections.SelectMany(section => section.Curves);
}
