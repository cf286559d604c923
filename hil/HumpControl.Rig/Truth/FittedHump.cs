using System.Collections.Immutable;
using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;

namespace HumpControl.Rig.Truth;

/// <param name="FirstWagon">From 1, in the train.</param>
/// <param name="PlanFactors">By place in its route's sections.</param>
/// <param name="Frictions">By the yard's retarder index.</param>
/// <param name="ExitMps">From its last position, as tracked; null if it was lost before that.</param>
internal sealed record FittedCut(int FirstWagon, int Wagons, double[] PlanFactors, double[] Frictions, double? ExitMps);

/// <param name="Shown">What the station said.</param>
/// <param name="Steady">What the cuts' resistances were estimated against. Gusts are part of those estimates already.</param>
internal readonly record struct FittedWeather(Weather Shown, Weather Steady);

/// <param name="FreeLengthM">By route index, as its humping began.</param>
/// <param name="WeatherBySecond">From when its humping began.</param>
internal sealed record FittedTrain(
    HumpList List, ImmutableArray<TrueWagon> Wagons, ImmutableArray<FittedCut> Cuts, ImmutableArray<double> FreeLengthM,
    ImmutableArray<FittedWeather> WeatherBySecond)
{
    public FittedWeather WeatherAfter(long elapsedMs) => WeatherBySecond[(int)Math.Min(elapsedMs / 1000, WeatherBySecond.Length - 1)];

    /// <summary>A plan that cuts the train otherwise gives each cut what its first wagon met.</summary>
    public FittedCut CutWith(int wagon) => Cuts.LastOrDefault(cut => cut.FirstWagon <= wagon) ?? Cuts[0];
}

/// <summary>What a recording showed of its trains and its yard, for the rig to take as the truth.</summary>
public sealed class FittedHump
{
    internal FittedHump(ImmutableArray<FittedTrain> trains, ImmutableArray<TrueRetarder> retarders) => (Trains, Retarders) = (trains, retarders);

    public int TrainCount => Trains.Length;

    internal ImmutableArray<FittedTrain> Trains { get; }

    internal ImmutableArray<TrueRetarder> Retarders { get; }
}
