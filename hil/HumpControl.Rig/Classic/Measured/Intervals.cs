namespace HumpControl.Rig.Classic.Measured;

/// <summary>Interval braking: the last position on the hump holds a cut back from slower ones ahead of it.</summary>
internal static class Intervals
{
    private const double ReserveS = 1.5;

    /// <summary>A cut that is held back too far only passes the trouble to the next.</summary>
    private const double MostSlowerMps = 1.0;

    /// <summary>It should still come to the last position this much faster than it must leave.</summary>
    private const double InHandMps = 0.5;

    private const double StepMps = 0.05;

    /// <summary>
    /// The cut's target, lowered until those ahead will have cleared its way, if it can still reach its wagons.
    /// </summary>
    public static double KeptMps(MeasuredCut cut, List<MeasuredCut> rolling, in Weather weather)
    {
        BrakingPosition last = cut.Route.Positions[^1];
        double exitM = ClassicBraking.ExitFrontM(cut, cut.Route.Positions[cut.Position]), targetMps = cut.TargetMps;
        double needed =
            cut.SquaredSpeedAt(exitM, ClassicBraking.ExitFrontM(cut, last), cut.LastMps + InHandMps, weather, cut.ExtraNPerKn);
        double leastMps = Math.Max(Math.Sqrt(Math.Max(needed, 0)), targetMps - MostSlowerMps);
        foreach (MeasuredCut ahead in rolling.TakeWhile(other => other != cut))
        {
            RailSwitch? dividing = cut.Route.DividingSwitch(ahead.Route);
            double reachM = (dividing?.LockedFromM ?? last.FromM) + cut.AxleOffsetsM[0];
            double clearM = (dividing?.LockedToM ?? last.ToM) + ahead.AxleOffsetsM[^1];
            if (reachM > exitM && ahead.FrontM < clearM)
            {
                double clearS = TimeS(ahead, ahead.TargetMps, clearM, weather) + ReserveS;
                while (targetMps > leastMps && TimeS(cut, targetMps, reachM, weather) < clearS)
                {
                    targetMps -= StepMps;
                }
            }
        }

        return targetMps;
    }

    /// <summary>Until its front is at a place, if it leaves its present position at the target and the last as planned.</summary>
    private static double TimeS(MeasuredCut cut, double targetMps, double toM, in Weather weather)
    {
        (double atM, double speedMps, double timeS) = (cut.FrontM, cut.SpeedMps, 0);
        for (int index = cut.Position; index <= cut.Route.Positions.Length && atM < toM; index++)
        {
            BrakingPosition? position = cut.Route.Positions.ElementAtOrDefault(index);
            Run(Math.Min(toM, position?.FromM + cut.AxleOffsetsM[0] ?? toM), double.PositiveInfinity, weather);
            if (position is not null)
            {
                bool isAimed = index == cut.Position && !double.IsNaN(targetMps);
                Run(Math.Min(toM, ClassicBraking.ExitFrontM(cut, position)), isAimed ? targetMps : cut.LastMps, weather);
            }
        }

        return timeS;

        // Most of the braking comes early, so a braked stretch is run at nearer its exit speed.
        void Run(double endM, double mostMps, in Weather air)
        {
            if (endM > atM)
            {
                double freeMps = Math.Sqrt(Math.Max(cut.SquaredSpeedAt(endM, atM, speedMps, air, cut.ExtraNPerKn), 0.25));
                double endMps = Math.Min(freeMps, mostMps);
                timeS += (endM - atM) / double.Lerp(speedMps, endMps, endMps < freeMps ? 0.65 : 0.5);
                (atM, speedMps) = (endM, endMps);
            }
        }
    }
}
