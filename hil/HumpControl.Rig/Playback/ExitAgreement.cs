using HumpControl.Rig.Scoring;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Playback;

/// <summary>How the exit speeds of a recording that was rolled again compare with the recorded ones.</summary>
/// <param name="Cuts">Those with a recorded exit speed.</param>
/// <param name="Compared">Those of them that were cut alike this time, and left the last position.</param>
/// <param name="Agreeing">Those within <see cref="ToleranceMps"/>.</param>
public sealed record ExitAgreement(int Cuts, int Compared, int Agreeing, double? WorstMps)
{
    public const double ToleranceMps = 0.1;

    public static ExitAgreement Of(FittedHump fitted, IEnumerable<CutResult> rolled)
    {
        double[] apartMps =
        [
            .. from cut in rolled
               let recorded = fitted.Trains[cut.Train - 1].CutWith(cut.Planned.FirstWagon)
               where (recorded.FirstWagon, recorded.Wagons) == (cut.Planned.FirstWagon, cut.Planned.Wagons)
               let apart = cut.LastPosition?.ExitMps - recorded.ExitMps
               where apart is not null
               select Math.Abs(apart.Value),
        ];
        return new ExitAgreement(
            fitted.Trains.SelectMany(train => train.Cuts).Count(cut => cut.ExitMps is not null), apartMps.Length,
            apartMps.Count(apart => apart <= ToleranceMps), apartMps.Length == 0 ? null : apartMps.Max());
    }
}
