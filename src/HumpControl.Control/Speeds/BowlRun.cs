using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;
using HumpControl.Physics;

namespace HumpControl.Control.Speeds;

/// <summary>What a run in the bowl is expected to come to.</summary>
/// <param name="CostM">The expected gap, plus the price of the chance of coupling too fast.</param>
/// <param name="Energy">On meeting the standing wagons, in J/kg; negative by as much as it falls short.</param>
internal readonly record struct Outcome(double CostM, double Energy, double EnergySd, double GapM, double GapSdM);

/// <summary>
/// Forecasts one cut's run from its last retarder to the wagons ahead, standing or rolling, for any exit speed. The
/// error in its energy grows along the way, which gives both the chance of stopping short and that of arriving too fast.
/// </summary>
internal sealed class BowlRun(double overspeedPriceM)
{
    /// <summary>The error of the closing speed between two rolling cuts, whose meeting place is itself in doubt.</summary>
    private const double ClosingSdMps = 0.2;

    /// <summary>Over the whole of an empty track, large errors come oftener than a normal distribution has them.</summary>
    private const double OpenEndSpread = 1.25;

    /// <summary>The error of the distance between them as the second leaves its retarder.</summary>
    private const double ApartSdM = 2;

    /// <summary>A cut that has joined another is sheltered by it.</summary>
    private const double ShelteredDragShare = 0.4;

    private readonly double[] steadyMps2 = new double[Arrival.Legs];
    private Cut? ahead;
    private double fromS;
    private double meetingSdM;
    private RunEnd end;
    private double ownShare;

    public double ExitSdMps { get; set; }

    /// <summary>Sets the scene, and writes it to the arrival.</summary>
    public void Prepare(
        Cut cut, Arrival arrival, Cut? rollingAhead, in RunEnd runEnd, double fromM, double startS, WindEstimate wind)
    {
        (ahead, fromS, end, Estimate standingM) = (rollingAhead, startS, runEnd, runEnd.AtM);
        ownShare = cut.Consist.InertiaKg / (cut.Consist.InertiaKg + (ahead?.Consist.InertiaKg ?? 0));
        meetingSdM = Sum(standingM.Sd, 1 + (ahead?.Arrival.EndSdM ?? 0));
        arrival.MeetingM = ahead is null ? standingM.Mean : ahead.Arrival.EndM - ahead.Consist.LengthM;
        (arrival.FromM, arrival.LegM) = (fromM, Math.Max(arrival.MeetingM - fromM, 0.1) / Arrival.Legs);

        double middleM = fromM + arrival.LegM * Arrival.Legs / 2, usualMps = 0.6 + (arrival.IsAimed ? arrival.ExitMps : 2) / 2;
        arrival.Drag = DragCurve.Fit(cut.Consist, wind, cut.Route.Alignment.HeadingRad(middleM), usualMps, 0.6 * usualMps);
        double usualDragMps2 = arrival.Drag.Mps2(usualMps), toM = fromM + arrival.LegM * Arrival.Legs;
        (double resistanceNPerKn, double sdNPerKn) = cut.Filter.BowlResistanceNPerKn(fromM, toM, usualMps, usualDragMps2);
        if (cut.FrontM < cut.EntryM(cut.LastPosition) / 2)
        {
            // By the time it matters, the cut's own rolling will have told its resistance.
            sdNPerKn = Math.Min(sdNPerKn, cut.Filter.BowlResistanceNPerKn(fromM, toM, usualMps, 0, ownShare: 0).Sd + 0.03);
        }

        // The mean has the stretches in it already, so each leg takes only its own difference from that.
        (double meanStretch, arrival.SteadyMps2) = (0, 0);
        for (int leg = 0; leg < Arrival.Legs; leg++)
        {
            meanStretch += StretchNPerKn(cut, arrival, leg) / Arrival.Legs;
        }

        for (int leg = 0; leg < Arrival.Legs; leg++)
        {
            double fallPermille = MeanFallPermille(cut, fromM + leg * arrival.LegM, arrival.LegM);
            steadyMps2[leg] =
                cut.Consist.Mps2PerPermille * (fallPermille - resistanceNPerKn - StretchNPerKn(cut, arrival, leg) + meanStretch);
            arrival.SteadyMps2 += steadyMps2[leg] / Arrival.Legs;
        }

        double gustShare = WindEstimate.SdShareOver(arrival.LegM * Arrival.Legs / usualMps);
        double windSdMps2 = arrival.Drag.PerWindMps2 * Math.Sqrt(gustShare * gustShare + wind.SdShare * wind.SdShare);
        arrival.AccelerationSdMps2 = Sum(sdNPerKn * cut.Consist.Mps2PerPermille, windSdMps2);
    }

    /// <summary>Forecasts the run, and leaves its timetable in the cut's <see cref="Arrival"/>.</summary>
    public Outcome Roll(Arrival arrival, double exitMps)
    {
        Outcome alone = Roll(arrival, exitMps, mayJoin: false);
        double surestSds = 0;
        for (int leg = 0; ahead is not null && leg < Arrival.Legs; leg++)
        {
            surestSds = Catches(arrival, leg) is ( > 0, var sds) ? Math.Max(surestSds, sds) : surestSds;
        }

        if (surestSds == 0)
        {
            return alone;
        }

        // The gentlest meeting is one that only just happens, and a cut that misses it may stop far short.
        Outcome joined = Roll(arrival, exitMps, mayJoin: true);
        return joined with { CostM = joined.CostM + Portable.NormalTail(surestSds) * Math.Max(0, alone.CostM - joined.CostM) };
    }

    public static double SpeedOf(double energy) => Math.Sqrt(2 * Math.Max(energy, 0));

    private Outcome Roll(Arrival arrival, double exitMps, bool mayJoin)
    {
        double energy = exitMps * exitMps / 2, fromExitSd = exitMps * ExitSdMps, fromResistanceSd = 0, sd = fromExitSd;
        double safety = energy / sd, gapM = 0, gapM2 = 0, costM = ahead?.Arrival.CostM ?? 0, accelerationMps2 = 0, blocking = 0;
        Arrival? joined = null;
        (arrival.TimesS[0], arrival.SpeedsMps[0]) = (fromS, exitMps);
        for (int leg = 0; leg < Arrival.Legs; leg++)
        {
            double speedMps = SpeedOf(energy);
            if (mayJoin && joined is null && Catches(arrival, leg) is ( > 0 and var closingMps, > 0))
            {
                joined = ahead!.Arrival;
                costM = overspeedPriceM * RiskOf(closingMps, ClosingSdMps);
                speedMps -= (1 - ownShare) * closingMps;
                energy = speedMps * speedMps / 2;
                fromResistanceSd =
                    Sum(ownShare * fromResistanceSd, (1 - ownShare) * joined.AccelerationSdMps2 * leg * arrival.LegM);
            }

            double middleMps = SpeedOf(energy + AccelerationMps2(arrival, joined, leg, speedMps) * arrival.LegM / 2);
            accelerationMps2 = AccelerationMps2(arrival, joined, leg, middleMps);
            energy += accelerationMps2 * arrival.LegM;

            // Drag grows with speed, so it wears down any error in the energy.
            double kept = Math.Clamp(
                1 - arrival.LegM * (arrival.Drag.PerMps + 2 * arrival.Drag.PerMpsSquared * middleMps) / Math.Max(middleMps, 0.8),
                0.5, 1);
            double accelerationSd = joined is null
                ? arrival.AccelerationSdMps2
                : Sum(ownShare * arrival.AccelerationSdMps2, (1 - ownShare) * joined.AccelerationSdMps2);
            (fromExitSd, fromResistanceSd) = (fromExitSd * kept, fromResistanceSd * kept + accelerationSd * arrival.LegM);
            sd = Sum(fromExitSd, fromResistanceSd);

            double nextSafety = Math.Min(safety, energy / sd);
            double stoppedM = arrival.LegM * MeanTail(safety, nextSafety);
            double neededShare = (end.NeededM - arrival.FromM) / arrival.LegM - leg;
            blocking = neededShare > 0 ? Portable.NormalTail(safety + Math.Min(neededShare, 1) * (nextSafety - safety))
                : blocking;
            (gapM, gapM2, safety) =
                (gapM + stoppedM, gapM2 + 2 * stoppedM * (Arrival.Legs - leg - 0.5) * arrival.LegM, nextSafety);
            (arrival.TimesS[leg + 1], arrival.SpeedsMps[leg + 1]) =
                (arrival.TimesS[leg] + arrival.LegM / Math.Max(middleMps, 0.1), SpeedOf(energy));
        }

        energy += joined is null ? 0 : accelerationMps2 * (joined.MeetingM - joined.EndM);
        sd = Sum(sd, accelerationMps2 * (joined is null ? meetingSdM : 1));
        double accidentSd = (end.IsOpen ? OpenEndSpread : 1) * sd;
        double risk = end.LimitPrice * Portable.NormalTail((end.LimitMps * end.LimitMps / 2 - energy) / sd)
            + end.AccidentPrice * Portable.NormalTail((end.AccidentMps * end.AccidentMps / 2 - energy) / accidentSd)
            + RunEnd.BlockingPrice * blocking;
        return new Outcome(costM + gapM + overspeedPriceM * risk, energy, sd, gapM, Math.Sqrt(Math.Max(0, gapM2 - gapM * gapM)));
    }

    private static double Sum(double firstSd, double secondSd) => Math.Sqrt(firstSd * firstSd + secondSd * secondSd);

    /// <summary>The mean of the normal tail as its argument falls evenly from one value to another.</summary>
    private static double MeanTail(double from, double to)
    {
        static double Excess(double z) => z > 6 ? 0 : Portable.NormalDensity(z) - z * Portable.NormalTail(z);
        return to > 6 ? 0 : from - to < 0.01 ? Portable.NormalTail(to) : (Excess(to) - Excess(from)) / (from - to);
    }

    private static double StretchNPerKn(Cut cut, Arrival arrival, int leg) =>
        cut.Filter.StretchNPerKn(arrival.FromM + (leg + 0.5) * arrival.LegM - cut.Consist.LengthM / 2);

    private static double MeanFallPermille(Cut cut, double fromM, double lengthM)
    {
        const int samples = 6;
        double sum = 0;
        for (int sample = 0; sample < samples; sample++)
        {
            double share = (sample + 0.5) / samples;
            sum += cut.Route.Alignment.At(fromM + share * lengthM - (1 - share) * cut.Consist.LengthM).FallPermille;
        }

        return sum / samples;
    }

    private double RiskOf(double closingMps, double sdMps) =>
        end.LimitPrice * Portable.NormalTail((end.LimitMps - closingMps) / sdMps)
        + end.AccidentPrice * Portable.NormalTail((end.AccidentMps - closingMps) / sdMps);

    /// <summary>
    /// Half way through a leg: the closing speed, and by how many standard deviations the cut ahead has not yet left that place.
    /// </summary>
    private (double ClosingMps, double Sds) Catches(Arrival arrival, int leg)
    {
        (double aheadS, double aheadMps) = ahead!.Arrival.At(arrival.FromM + (leg + 0.5) * arrival.LegM + ahead.Consist.LengthM);
        double speedMps = arrival.SpeedsMps[leg], atS = arrival.TimesS[leg] + arrival.LegM / 2 / Math.Max(speedMps, 0.01);
        double rolledS = atS - fromS, accelerationSd = Sum(arrival.AccelerationSdMps2, ahead.Arrival.AccelerationSdMps2);
        double apartSdM = Sum(ApartSdM + ExitSdMps * rolledS, accelerationSd * rolledS * rolledS / 2);
        return (speedMps - aheadMps, (aheadS - atS) * Math.Max(aheadMps, 0.1) / apartSdM);
    }

    private double AccelerationMps2(Arrival arrival, Arrival? joined, int leg, double speedMps) =>
        joined is null
            ? steadyMps2[leg] - arrival.Drag.Mps2(speedMps)
            : ownShare * (steadyMps2[leg] - ShelteredDragShare * arrival.Drag.Mps2(speedMps))
                + (1 - ownShare) * (joined.SteadyMps2 - joined.Drag.Mps2(speedMps));
}
