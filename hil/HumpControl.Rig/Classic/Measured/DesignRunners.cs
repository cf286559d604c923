using HumpControl.Rig.InProcess;

namespace HumpControl.Rig.Classic.Measured;

/// <summary>
/// Finds the humping speed as hump designers do: a good runner follows a bad one down every route, and each switch must
/// have time to throw between them.
/// </summary>
internal sealed class DesignRunners(Yard yard, ExitSpeeds exitSpeeds)
{
    /// <summary>
    /// For the throw, and for pairs that are worse than this one. Simulation puts misroutes at 1 in 1,000 with it.
    /// </summary>
    private const double ReserveS = 2.45;

    /// <summary>Each runner's resistance, in σ from the mean of its class.</summary>
    private const double BadSds = 2, GoodSds = -1;

    private const double StepM = 2;
    private const double SlowestMps = 0.8;

    public double HumpingSpeedMps(in Weather weather)
    {
        WagonType shortest = yard.WagonTypes.MinBy(type => type.Geometry.LengthM)!;
        Wagon empty = new(shortest, shortest.TareKg), loaded = new(shortest, shortest.TareKg + 0.9 * shortest.PayloadKg);
        double sumMps = 0;
        foreach (Route route in yard.Routes)
        {
            sumMps += FastestMps(Roll(route, empty, BadSds, weather), Roll(route, loaded, GoodSds, weather));
        }

        return Math.Min(yard.MaxHumpingSpeedMps, Math.Max(sumMps / yard.Routes.Length, SlowestMps));
    }

    private static double FastestMps(Run first, Run second)
    {
        double headwayS = ReserveS;
        foreach ((RailSwitch railSwitch, _) in first.Cut.Route.Turnouts)
        {
            double clearS = first.TimeS(railSwitch.LockedToM + first.Cut.AxleOffsetsM[^1]);
            headwayS = Math.Max(headwayS, clearS + ReserveS - second.TimeS(railSwitch.LockedFromM + second.Cut.AxleOffsetsM[0]));
        }

        return first.Cut.LengthM / headwayS;
    }

    private Run Roll(Route route, Wagon wagon, double sds, in Weather weather)
    {
        // The runners' intervals depend only a little on the speed at which they start.
        double humpingMps = yard.HumpingSpeedMps;
        var cut = new MeasuredCut(yard, 0, 0, [new ListedWagon("", wagon, route)]);
        double extraNPerKn = sds * cut.Tabled.SdNPerKn, squared = humpingMps * humpingMps, lossPerM = 0;
        double endM = route.Turnouts.Select(turnout => turnout.Switch.LockedToM).DefaultIfEmpty().Max() + cut.LengthM;
        List<double> timesS = [0];
        int position = 0;
        for (double frontM = 0, brakedToM = 0; frontM < endM; frontM += StepM)
        {
            if (position < route.Positions.Length && frontM > route.Positions[position].FromM + cut.AxleOffsetsM[0])
            {
                brakedToM = ClassicBraking.ExitFrontM(cut, route.Positions[position]);
                double targetMps = exitSpeeds.AtMps(cut, position++, yard.Limits.CouplingSpeedMps, extraNPerKn, weather);
                double free = cut.SquaredSpeedAt(brakedToM, frontM, Math.Sqrt(squared), weather, extraNPerKn);
                lossPerM = Math.Max(0, free - targetMps * targetMps) / (brakedToM - frontM);
            }

            double fromMps = Math.Sqrt(squared), leastMps = frontM < cut.LengthM ? humpingMps : 0.1;
            squared = cut.SquaredSpeedAt(frontM + StepM, frontM, fromMps, weather, extraNPerKn);
            squared = Math.Max(squared - (frontM < brakedToM ? lossPerM * StepM : 0), leastMps * leastMps);
            timesS.Add(timesS[^1] + 2 * StepM / (fromMps + Math.Sqrt(squared)));
        }

        return new Run(cut, timesS);
    }

    /// <param name="TimesS">When its front passes each step from the crest.</param>
    private sealed record Run(MeasuredCut Cut, List<double> TimesS)
    {
        public double TimeS(double frontM)
        {
            double steps = Math.Max(0, frontM / StepM);
            int step = Math.Min((int)steps, TimesS.Count - 2);
            return double.Lerp(TimesS[step], TimesS[step + 1], steps - step);
        }
    }
}
