namespace HumpControl.Control.Estimation;

/// <summary>
/// Digests of the yard file's figures that each learnt figure corrects. One is stored with what was learnt, which lapses
/// when the digest no longer matches.
/// </summary>
public static class YardDigest
{
    /// <summary>What a retarder's strength is a share of.</summary>
    public static string OfForces(Retarder retarder) =>
        Of([retarder.FromM, retarder.ToM, retarder.Type.BrakingPerForce, .. retarder.Type.StepForceN]);

    public static string OfLags(Retarder retarder) => Of([retarder.Type.ApplyS, retarder.Type.ReleaseS]);

    /// <summary>A track's resistance is learnt against the cut's own on the hump, so it corrects the whole route.</summary>
    internal static string OfTrack(Route route) => Of(Figures(route, inBowlToo: true));

    /// <summary>The weight classes' resistance takes up any error in the hump's grades and curves, and in the drag.</summary>
    internal static string OfRolling(Yard yard) => Of(
    [
        .. yard.Routes.SelectMany(route => Figures(route, inBowlToo: false)),
        .. yard.WagonTypes.SelectMany(type => (double[])[type.FrontAreaM2, type.AxleInertiaKg, .. type.Cx, .. type.Cxx]),
    ]);

    private static IEnumerable<double> Figures(Route route, bool inBowlToo) => route.Alignment.Stretches.ToArray()
        .Where(stretch => inBowlToo || !stretch.InBowl)
        .SelectMany(stretch => (double[])[stretch.FromM, stretch.FallPermille, stretch.PlanLoss, stretch.HeadingRad]);

    /// <summary>FNV-1a over the figures in single precision, so that a release that rounds otherwise forgets nothing.</summary>
    private static string Of(IEnumerable<double> figures)
    {
        ulong digest = figures.Aggregate(
            0xcbf29ce484222325, (sum, figure) => (sum ^ BitConverter.SingleToUInt32Bits((float)figure)) * 0x100000001b3);
        return $"{digest:x16}";
    }
}
