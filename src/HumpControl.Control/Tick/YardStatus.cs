namespace HumpControl.Control.Tick;

public enum CutStage
{
    Pushed,

    /// <summary>Off the train, and not yet past its last retarder.</summary>
    Rolling,

    InBowl,
}

/// <summary>Where a cut is believed to be. The two parts of a cut that has come apart keep its number.</summary>
/// <param name="FirstWagon">From 1, in the train.</param>
/// <param name="Track">Where it is really going.</param>
/// <param name="FrontM">Along its route, from the crest.</param>
public readonly record struct CutStatus(
    int Train, int Cut, int FirstWagon, int Wagons, int Track, CutStage Stage, double FrontM, double LengthM, double SpeedMps,
    bool IsInDoubt)
{
    /// <summary>How hard a pushing locomotive brakes.</summary>
    public const double TrainStoppingMps2 = 0.3;

    private const double ReactionS = 1.5;

    /// <summary>It is off the train, or a stop would now come too late to keep it short of the crest.</summary>
    public bool IsCommitted => Stage != CutStage.Pushed || (SpeedMps > 0 && FrontM > -StoppingM(SpeedMps));

    /// <summary>The expected speed on meeting the standing wagons; 0 if it will stop short, and null until it is aimed.</summary>
    public double? CouplingMps { get; init; }

    /// <summary>The expected gap in front of it; null until it is aimed.</summary>
    public double? GapM { get; init; }

    /// <summary>The closing speed at which it met a cut that was still rolling; 0 if it has met none.</summary>
    public double StruckMps { get; init; }

    /// <summary>What a train takes, with its driver's reaction.</summary>
    public static double StoppingM(double speedMps) => speedMps * (ReactionS + speedMps / (2 * TrainStoppingMps2));

    public bool IsBoundFor(Retarder retarder, Yard yard) =>
        IsCommitted && FrontM - LengthM < retarder.ToM && yard.RouteTo(Track)?.Retarders.Contains(retarder) == true;
}

/// <summary>What has been learnt of a retarder.</summary>
/// <param name="Strength">Its mean friction as a share of its type's.</param>
public readonly record struct RetarderCondition(double Strength, double StrengthSd, double ApplyS, double ReleaseS)
{
    /// <summary>Of the nominal strength that a retarder is taken to have until it has braked a cut.</summary>
    public const double UnlearntSd = 0.125;

    /// <summary>Above this, even an average cut meets more friction than a ceiling allows a nominal retarder's worst.</summary>
    public const double DangerousStrength = 1.3;

    /// <summary>The static rule knows only the file's forces. To a stronger retarder, every wheel is that much lighter.</summary>
    public double AsFeltN(double wheelLoadN) => wheelLoadN / (Strength > DangerousStrength ? Strength : 1);

    /// <summary>Null until a cut has shown it.</summary>
    public double? KnownStrength() => (Strength, StrengthSd) is (1, UnlearntSd) ? null : Strength;
}

/// <summary>The yard as the controller believes it to be in this tick, for the guard and for display.</summary>
public sealed class YardStatus(Yard yard)
{
    private CutStatus[] cuts = new CutStatus[2 * HumpList.MaxWagons];
    private int cutCount;

    /// <summary>Near the crest, on the hump or rolling in the bowl, in humping order.</summary>
    public ReadOnlySpan<CutStatus> Cuts => cuts.AsSpan(0, cutCount);

    /// <summary>By retarder: the highest step that the wagons in it or about to enter allow; its top step with none.</summary>
    public int[] Ceilings { get; private set; } = [.. yard.Retarders.Select(retarder => retarder.Type.TopStep)];

    public RetarderCondition[] Retarders { get; private set; } =
    [
        .. yard.Retarders.Select(
            each => new RetarderCondition(1, RetarderCondition.UnlearntSd, each.Type.ApplyS, each.Type.ReleaseS)),
    ];

    /// <summary>By retarder: it is locked out, but still brakes cuts that were on their way.</summary>
    public bool[] LockoutWaits { get; private set; } = new bool[yard.Retarders.Length];

    /// <inheritdoc cref="ControlSettings.IsShadow"/>
    public bool IsShadow { get; set; }

    /// <summary>By route index, up to the standing wagons; NaN where it is unknown.</summary>
    public double[] FreeLengthM { get; private set; } = [.. yard.Routes.Select(_ => double.NaN)];

    /// <summary>By route index: the speeds forecast along the run of the last cut to have entered that track.</summary>
    public (double FrontM, double SpeedMps)[,] BowlForecasts { get; private set; } = new (double, double)[yard.Routes.Length, 13];

    /// <summary>With the steady wind behind the gusts.</summary>
    public Weather Weather { get; set; } = Weather.Calm;

    /// <summary>A station gives the weather, or it has been typed in.</summary>
    public bool WeatherIsKnown { get; set; }

    public void ClearCuts() => cutCount = 0;

    public void Add(in CutStatus cut) => cuts[cutCount++] = cut;

    /// <summary>One that later ticks leave alone.</summary>
    public YardStatus Copy()
    {
        var copy = (YardStatus)MemberwiseClone();
        (copy.cuts, copy.Ceilings, copy.LockoutWaits) = ([.. Cuts], [.. Ceilings], [.. LockoutWaits]);
        (copy.Retarders, copy.FreeLengthM) = ([.. Retarders], [.. FreeLengthM]);
        copy.BowlForecasts = ((double, double)[,])BowlForecasts.Clone();
        return copy;
    }
}
