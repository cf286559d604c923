namespace HumpControl.Control.Figures;

/// <summary>
/// Digests of the yard file's figures that each learnt figure corrects. One is stored with what was learnt, which lapses
/// when the digest no longer matches.
/// </summary>
public static class YardDigest
{
    public static string OfForces(Retarder retarder) => Of(Forces(retarder));

    public static string OfLags(Retarder retarder) => Of([retarder.Type.ApplyS, retarder.Type.ReleaseS]);

    /// <summary>What a retarder's strength is a share of.</summary>
    internal static double[] Forces(Retarder retarder) =>
        [retarder.FromM, retarder.ToM, retarder.Type.BrakingPerForce, .. retarder.Type.StepForceN];

    /// <summary>The weight classes' resistance takes up any error in the hump's grades and curves, and in the drag.</summary>
    internal static string OfRolling(Yard yard) => Of(
    [
        .. yard.Routes.SelectMany(Figures),
        .. yard.WagonTypes.SelectMany(type => (double[])[type.FrontAreaM2, type.AxleInertiaKg, .. type.Cx, .. type.Cxx]),
    ]);

    private static IEnumerable<double> Figures(Route route) => route.Alignment.Stretches.ToArray()
        .Where(stretch => !stretch.InBowl)
        .SelectMany(stretch => (double[])[stretch.FromM, stretch.FallPermille, stretch.PlanLoss, stretch.HeadingRad]);

    /// <summary>FNV-1a over the figures in single precision, so that a release that rounds otherwise forgets nothing.</summary>
    internal static string Of(IEnumerable<double> figures)
    {
        ulong digest = figures.Aggregate(
            0xcbf29ce484222325, (sum, figure) => (sum ^ BitConverter.SingleToUInt32Bits((float)figure)) * 0x100000001b3);
        return $"{digest:x16}";
    }
}
