using HumpControl.Control.Estimation;

namespace HumpControl.Control.Cuts;

/// <summary>The friction that a plan expects of a position, and the friction that it must still work with.</summary>
internal static class FrictionMargin
{
    /// <summary>Wheels that have shown less grip than this are taken to be greasy.</summary>
    private const double SuspectGrip = 0.87;

    /// <summary>The regulator loses a little at each end of a passage.</summary>
    private const double UsableShare = 0.92;

    /// <summary>What is counted on later while the air is going, or oil is spreading ahead of the cut.</summary>
    private const double LosingShare = 0.4;

    public static double ExpectedFriction(Cut cut, int position)
    {
        double sum = 0, weights = 0;
        foreach (Retarder retarder in cut.Route.Positions[position].Retarders)
        {
            double weight = Math.Clamp(retarder.ToM + cut.Consist.LastAxleM - cut.FrontM, 0.01, retarder.Type.LengthM);
            sum += weight * cut.Filter.Friction(cut.Route.Retarders.IndexOf(retarder));
            weights += weight;
        }

        return sum / weights * cut.Filter.MeanGrip;
    }

    /// <summary>
    /// As a share of the expected friction. Until braking has shown otherwise, one wagon may be greasy, and the cut as
    /// heavy as the heavier of its list and its weighing.
    /// </summary>
    public static double WeakShare(Cut cut)
    {
        double greasyShare = GripWithOneGreasy(cut.Consist), grip = cut.Filter.MeanGrip;
        double doubt = HasShownFriction(cut)
            ? grip < 1 - (1 - SuspectGrip) / cut.Consist.Count ? Math.Min(1, greasyShare / grip) : 1
            : greasyShare * cut.Consist.InertiaKg / (cut.Consist.InertiaKg + cut.Mass.UnseenKg);
        return UsableShare * Priors.LowestFriction * doubt * (cut.Progress.MayLoseBraking ? LosingShare : 1);
    }

    public static double GripWithOneGreasy(Consist consist) => 1 - (1 - Priors.GreasyGrip) / consist.Count;

    private static bool HasShownFriction(Cut cut)
    {
        foreach (double brakedMps in cut.Progress.BrakedMps)
        {
            if (brakedMps > Progress.TellingBrakingMps)
            {
                return true;
            }
        }

        return false;
    }
}
