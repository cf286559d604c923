using HumpControl.Physics.Rolling;

namespace HumpControl.Rig.Truth;

/// <param name="ExtraFallPermille">How much more it falls than is drawn.</param>
internal readonly record struct GradePiece(double FromM, double ToM, double ExtraFallPermille, bool InBowl);

/// <summary>How a yard's grades, curves and rolling resistance depart from its drawings.</summary>
internal sealed class TrueLine
{
    /// <summary>The speed at which a wagon has just its w0.</summary>
    public const double NominalAtMps = 3;

    private const double PieceM = 25;

    /// <summary>The drawn loss in a curve of 1 m radius, in N/kN for each (m/s)²: 0.23 for each degree turned.</summary>
    private const double DrawnCurveLoss = 0.23 * 180 / Math.PI;

    private readonly Dictionary<Section, double[]> curveFactors;
    private readonly Func<double, Departure>[] byRoute;

    public TrueLine(Yard yard, Departures draw)
    {
        (ResistanceNPerKnPerMps, BowlNPerKn) = (draw.Uniform(0, 0, 0.06), draw.Normal(0.2));
        (CurveSpeedShare, CurveNmPerKn) = (Math.Max(0, draw.Scaled(1, 0.6)), draw.Scaled(0, 250));
        curveFactors = yard.Sections.ToDictionary(
            section => section, section => section.Curves.Select(_ => draw.UniformFactor(0.7, 1.3)).ToArray());
        Pieces = yard.Sections.ToDictionary(
            section => section,
            section => PiecesOf(yard, section)
                .Select(piece => piece with { ExtraFallPermille = draw.Normal(piece.InBowl ? 0.25 : 0.4) }).ToArray());
        byRoute = [.. yard.Routes.Select(Survey)];
    }

    public double ResistanceNPerKnPerMps { get; }

    /// <summary>What all tracks add past their last retarders.</summary>
    public double BowlNPerKn { get; }

    /// <summary>What is left of a curve's drawn loss.</summary>
    public double CurveSpeedShare { get; }

    /// <summary>A curve's resistance at any speed, times its radius.</summary>
    public double CurveNmPerKn { get; }

    public Dictionary<Section, GradePiece[]> Pieces { get; }

    public Func<double, Departure> Along(Route route) => byRoute[route.Index];

    /// <summary>They start afresh with each section, and at the end of a route's last retarder.</summary>
    public static IEnumerable<GradePiece> PiecesOf(Yard yard, Section section)
    {
        double bowlFromM = yard.Routes.Where(route => route.Sections.Contains(section)).Max(route => route.Retarders[^1].ToM);
        for (double fromM = section.FromM, toM; fromM < section.ToM; fromM = toM)
        {
            toM = Math.Min(Math.Min(fromM + PieceM, section.ToM), fromM < bowlFromM ? bowlFromM : double.MaxValue);
            yield return new GradePiece(fromM, toM, 0, InBowl: fromM >= bowlFromM);
        }
    }

    private Func<double, Departure> Survey(Route route)
    {
        GradePiece[] pieces = [.. route.Sections.SelectMany(section => Pieces[section])];
        (Curve Curve, double Factor)[] curves = [.. route.Sections.SelectMany(each => each.Curves.Zip(curveFactors[each]))];
        double[] edgesM =
        [
            .. pieces.Select(piece => piece.ToM).Concat(curves.SelectMany(each => (double[])[each.Curve.FromM, each.Curve.ToM]))
                .Distinct().Order(),
            double.MaxValue,
        ];
        Departure UpTo(double toM)
        {
            var here = curves.Where(each => each.Curve.FromM < toM && toM <= each.Curve.ToM).ToList();
            return new Departure(
                toM,
                pieces.FirstOrDefault(piece => toM <= piece.ToM).ExtraFallPermille,
                -ResistanceNPerKnPerMps * NominalAtMps,
                here.Sum(each => (each.Factor * CurveSpeedShare - 1) * DrawnCurveLoss / each.Curve.RadiusM),
                here.Sum(each => each.Factor * CurveNmPerKn / each.Curve.RadiusM));
        }

        Departure[] departures = [.. edgesM.Select(UpTo)];
        return placeM => departures[Array.BinarySearch(edgesM, placeM) is var found && found >= 0 ? found + 1 : ~found];
    }
}
