namespace HumpControl.Rig.Classic.Measured;

/// <param name="FreeM">What a cut will find in its track.</param>
/// <param name="SpareM">What will be left after it and the train's later cuts for that track.</param>
/// <param name="IsFollowed">One of those is close behind, and will need the retarder.</param>
internal readonly record struct TrackRoom(double FreeM, double SpareM, bool IsFollowed);

/// <summary>Works back from the standing wagons to the speed at which a cut should leave each position.</summary>
internal sealed class ExitSpeeds(Yard yard, MeasuredRetarders retarders, OverspeedMargin margin)
{
    private const double ExitSdMps = 0.06;
    private const double SlowestMps = 0.8;
    private const double TrialStepMps = 0.02;

    /// <summary>A gap that leaves no room for later cuts stops the humping, which counts as this much more gap.</summary>
    private const double FullTrackM = 200;

    /// <summary>A position is left this share of what it could take, so that it manages a cut with poor grip.</summary>
    private const double WorkShare = 0.65, EntrySpeedShare = 0.8;

    /// <summary>A cut that entered the switches below this share of the last retarder's entry limit would be run down.</summary>
    private const double SlowestOnHumpShare = 0.65;

    /// <summary>
    /// The speed out of the last position for which the expected gap and the price of the chance of an overspeed are least.
    /// </summary>
    public double LastMps(MeasuredCut cut, BowlForecast forecast, in TrackRoom room, in Weather weather)
    {
        double exitM = ClassicBraking.ExitFrontM(cut, cut.Route.Positions[^1]), limitMps = yard.Limits.CouplingSpeedMps;
        double wayM = Math.Max(1, cut.Route.BowlFromM + room.FreeM - exitM);

        // In squares of the exit speed: what couples at the limit, what just arrives, and the doubt of both.
        double fast = cut.SquaredSpeedAt(exitM, exitM + wayM, limitMps, weather, forecast.ExtraNPerKn);
        double arriving = cut.SquaredSpeedAt(exitM, exitM + wayM, 0, weather, forecast.ExtraNPerKn);
        double sd = double.Hypot(
            2 * cut.Mps2PerNPerKn * forecast.SdNPerKn * wayM, 2 * ExitSdMps * Math.Sqrt(Math.Max(fast, 1)));

        double slowestMps = room.IsFollowed ? limitMps - 3 * ExitSdMps : SlowestMps;
        (double bestMps, double leastCostM) = (slowestMps, double.PositiveInfinity);
        for (double mps = slowestMps; mps * mps < fast; mps += TrialStepMps)
        {
            double costM = margin.PriceM * Normal.Above((fast - mps * mps) / sd);
            foreach ((double sds, double share) in Normal.Slices)
            {
                double needed = arriving + sds * sd, gapM = needed > mps * mps ? wayM * (1 - mps * mps / needed) : 0;
                costM += share * (gapM > Math.Max(0, room.SpareM) ? gapM + FullTrackM : gapM);
            }

            (bestMps, leastCostM) = costM < leastCostM ? (mps, costM) : (bestMps, leastCostM);
        }

        return bestMps;
    }

    /// <param name="position">The place in the route's positions.</param>
    /// <param name="lastMps">The speed wanted out of the last position.</param>
    public double AtMps(MeasuredCut cut, int position, double lastMps, double extraNPerKn, in Weather weather)
    {
        double targetMps = lastMps;
        double slowestMps = SlowestOnHumpShare * cut.Route.Retarders[^1].Type.MaxEntrySpeedMps;
        for (int index = cut.Route.Positions.Length - 1; index > position; index--)
        {
            BrakingPosition next = cut.Route.Positions[index];
            double entryM = next.FromM + cut.AxleOffsetsM[0];
            double squared = cut.SquaredSpeedAt(entryM, ClassicBraking.ExitFrontM(cut, next), targetMps, weather, extraNPerKn)
                + WorkShare * cut.WheelGrip * next.Retarders.Sum(retarder => retarders.MostSquaredLoss(cut, retarder));
            double entryMps =
                Math.Min(Math.Sqrt(Math.Max(squared, 0)), EntrySpeedShare * next.Retarders[0].Type.MaxEntrySpeedMps);
            double exitM = Math.Min(entryM, ClassicBraking.ExitFrontM(cut, cut.Route.Positions[index - 1]));
            squared = cut.SquaredSpeedAt(exitM, entryM, entryMps, weather, extraNPerKn);
            targetMps = Math.Max(Math.Sqrt(Math.Max(squared, 0)), slowestMps);
        }

        return targetMps;
    }
}
