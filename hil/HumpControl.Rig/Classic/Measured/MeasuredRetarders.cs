using HumpControl.Rig.World;

namespace HumpControl.Rig.Classic.Measured;

/// <summary>What was expected when a retarder was released under a cut.</summary>
/// <param name="SquaredExit">The square of the speed at the position's exit.</param>
/// <param name="SquaredLoss">What the shoes would still take from that square while they opened.</param>
internal sealed record Release(Retarder Retarder, double SquaredExit, double SquaredLoss);

/// <summary>
/// Each retarder's force as it should follow the commands, with running corrections of its strength and its release time.
/// The read-backs are not used, since some only echo the command.
/// </summary>
internal sealed class MeasuredRetarders(Yard yard)
{
    /// <summary>A quarter of the force that the static rule allows is kept in hand.</summary>
    private const double UsedShare = 0.75;

    private const double ReleaseStepS = 0.08;

    /// <summary>The corrections are means of all cuts so far, and then of about this many.</summary>
    private const int RememberedCuts = 20;

    private readonly Shoes[] shoes = new Shoes[yard.Retarders.Length];
    private readonly RunningMean[] strengths = [.. yard.Retarders.Select(_ => new RunningMean(1, 2, RememberedCuts))];

    /// <summary>Of the file's lags. Most of the force goes well before the lag is over.</summary>
    private readonly RunningMean[] lagShares = [.. yard.Retarders.Select(_ => new RunningMean(0.85, 2, RememberedCuts))];

    public double Strength(Retarder retarder) => strengths[retarder.Index].Value;

    public int HighestStep(Retarder retarder, double wheelLoadN) =>
        retarder.Type.StaticStep(wheelLoadN, yard.Limits.WheelOnShoe / UsedShare);

    /// <summary>What each metre of one axle's way through the shoes nominally takes from the square of the cut's speed.</summary>
    public static double SquaredLossPerAxleM(ClassicCut cut, Retarder retarder, double forceN) =>
        2 * (2 * retarder.Type.BrakingPerForce * forceN) / cut.InertiaKg;

    /// <summary>How far the cut's axles run in the retarder, all told, while its front goes from one place to another.</summary>
    public static double AxleM(ClassicCut cut, Retarder retarder, double fromM, double toM)
    {
        double axleM = 0;
        foreach (double offsetM in cut.AxleOffsetsM)
        {
            axleM += Math.Max(0, Math.Min(toM - offsetM, retarder.ToM) - Math.Max(fromM - offsetM, retarder.FromM));
        }

        return axleM;
    }

    /// <summary>What the retarder takes from the square of the cut's speed, on its highest step throughout.</summary>
    public double MostSquaredLoss(MeasuredCut cut, Retarder retarder) =>
        Strength(retarder) * cut.Axles * retarder.Type.LengthM
            * SquaredLossPerAxleM(cut, retarder, retarder.Type.ForceN(HighestStep(retarder, cut.LightestWheelN)));

    public void Follow(int[] steps)
    {
        foreach (Retarder retarder in yard.Retarders)
        {
            shoes[retarder.Index].Advance(Scan.S);
            Command(ref shoes[retarder.Index], retarder, steps[retarder.Index]);
        }
    }

    public (double Mps2, bool ShoesMove) NominalBraking(ClassicCut cut)
    {
        (double mps2, bool move) = (0, false);
        foreach (Retarder retarder in cut.Route.Retarders)
        {
            Shoes now = shoes[retarder.Index];
            if (now.ForceN > 0 && cut.FirstAxleM > retarder.FromM - 0.5 && cut.LastAxleM < retarder.ToM + 0.5)
            {
                double axles = AxleM(cut, retarder, cut.FrontM - 0.5, cut.FrontM + 0.5);
                (mps2, move) = (mps2 + axles * SquaredLossPerAxleM(cut, retarder, now.ForceN) / 2, move || !now.IsSettled);
            }
        }

        return (mps2, move);
    }

    /// <summary>What the retarder would still take from the square of the cut's speed if it were released now.</summary>
    public double SquaredLossOnRelease(MeasuredCut cut, Retarder retarder)
    {
        Shoes opening = shoes[retarder.Index];
        opening.Advance(Scan.S);
        Command(ref opening, retarder, 0);
        double loss = 0, frontM = cut.FrontM;
        for (double stepS = Scan.S; !opening.IsSettled; stepS = ReleaseStepS)
        {
            double stepM = stepS * Math.Sqrt(Math.Max(0, cut.SpeedMps * cut.SpeedMps - loss));
            loss += cut.GripShare * AxleM(cut, retarder, frontM, frontM += stepM)
                * SquaredLossPerAxleM(cut, retarder, opening.Advance(stepS));
        }

        return loss;
    }

    /// <summary>As a cut leaves a position in which it was braked.</summary>
    public void Learn(MeasuredCut cut, BrakingPosition position, double squaredExit)
    {
        if (cut.Release is { SquaredLoss: > 0.3 } release)
        {
            RunningMean lag = lagShares[release.Retarder.Index];
            double longerBy = Math.Clamp((release.SquaredExit - squaredExit) / release.SquaredLoss, -0.5, 0.5);
            lag.Add(Math.Clamp(lag.Value * (1 + longerBy), 0.3, 2));
        }

        foreach (Retarder retarder in cut.Release is null ? [] : position.Retarders)
        {
            strengths[retarder.Index].Add(cut.GripShare);
        }
    }

    private void Command(ref Shoes commanded, Retarder retarder, int step)
    {
        double share = lagShares[retarder.Index].Value;
        commanded.Command(retarder.Type.ForceN(step), share * retarder.Type.ApplyS, share * retarder.Type.ReleaseS);
    }
}
