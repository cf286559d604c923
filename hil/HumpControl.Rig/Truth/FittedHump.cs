namespace HumpControl.Rig.Truth;

/// <param name="FirstWagon">From 1, in the train.</param>
/// <param name="PlanFactors">By place in its route's sections.</param>
/// <param name="Frictions">By the yard's retarder index.</param>
/// <param name="ExitMps">From its last position, as tracked; null if it was lost before that.</param>
internal sealed record FittedCut(int FirstWagon, int Wagons, double[] PlanFactors, double[] Frictions, double? ExitMps);

/// <param name="Shown">What the station said.</param>
/// <param name="Steady">What the cuts' resistances were estimated against. Gusts are part of those estimates already.</param>
/// <param name="PushedM">How far the train had been pushed.</param>
internal readonly record struct FittedSecond(Weather Shown, Weather Steady, double PushingMps, double PushedM);

/// <param name="FreeLengthM">By route index, as its humping began.</param>
/// <param name="Seconds">From when its humping began.</param>
internal sealed record FittedTrain(
    HumpList List, ImmutableArray<TrueWagon> Wagons, ImmutableArray<FittedCut> Cuts, ImmutableArray<double> FreeLengthM,
    ImmutableArray<FittedSecond> Seconds)
{
    /// <summary>The time in which a driver makes up a distance that he has lost or gained.</summary>
    private const double MakingUpS = 4;

    public FittedSecond After(long elapsedMs) => Seconds[(int)Math.Min(elapsedMs / 1000, Seconds.Length - 1)];

    /// <summary>
    /// The speed that keeps the train to its recorded timetable, on which the meetings of cuts in the bowl depend.
    /// </summary>
    public double TimetableMps(long elapsedMs, double pushedM)
    {
        (FittedSecond now, FittedSecond next) = (After(elapsedMs), After(elapsedMs + 1000));
        double dueM = now.PushedM + (next.PushedM - now.PushedM) * (elapsedMs % 1000) / 1000;
        return now.PushedM < Seconds[^1].PushedM
            ? Math.Max(0, next.PushingMps + (dueM - pushedM) / MakingUpS)
            : double.PositiveInfinity;
    }

    /// <summary>A plan that cuts the train otherwise gives each cut what its first wagon met.</summary>
    public FittedCut CutWith(int wagon) => Cuts.LastOrDefault(cut => cut.FirstWagon <= wagon) ?? Cuts[0];
}

/// <summary>What a recording showed of its trains and its yard, for the rig to take as the truth.</summary>
public sealed class FittedHump
{
    internal FittedHump(ImmutableArray<FittedTrain> trains, ImmutableArray<TrueRetarder> retarders) =>
        (Trains, Retarders) = (trains, retarders);

    public int TrainCount => Trains.Length;

    internal ImmutableArray<FittedTrain> Trains { get; }

    internal ImmutableArray<TrueRetarder> Retarders { get; }
}
