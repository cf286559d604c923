namespace HumpControl.Rig.Classic;

/// <summary>
/// The usual rules: a step from a table of weight classes, exit speeds from mean resistance, and release ahead.
/// </summary>
internal sealed class ClassicBraking(Yard yard, StepRule rule)
{
    private const double ArrivalMps = 1.0;

    /// <summary>A position is left this share of what it could nominally take, so that weak shoes still manage.</summary>
    private const double WorkShare = 0.6;

    private const double EntrySpeedShare = 0.75;

    /// <summary>A long cut that gravity will speed up again is not braked below this share of its target.</summary>
    private const double SlowestShare = 0.75;

    private const double ReapplyAboveMps = 0.15;

    /// <summary>The force is whole for the first third of the release time and then ramps down.</summary>
    private const double ReleaseShare = 2.0 / 3;

    /// <summary>By retarder and class: the static rule for the lightest wheel of the class.</summary>
    private readonly int[][] table = [.. yard.Retarders.Select(retarder => LightestWheelsN(yard)
        .Select(wheelLoadN => retarder.Type.StaticStep(wheelLoadN, yard.Limits.WheelOnShoe)).ToArray())];

    /// <summary>The step for the lightest class, which any axle can take.</summary>
    public int SafeStep(Retarder retarder) => table[retarder.Index][0];

    public int Step(ClassicCut cut, Retarder retarder) =>
        table[retarder.Index][rule == StepRule.LightestWagon ? cut.LightestClass : cut.MeanClass];

    public static double ExitFrontM(ClassicCut cut, BrakingPosition position) => position.ToM + cut.AxleOffsetsM[^1];

    /// <summary>Works back from the standing wagons to the exit of the cut's present position.</summary>
    public double TargetMps(ClassicCut cut, double freeLengthM, in Weather weather)
    {
        Route route = cut.Route;
        double exitM = ExitFrontM(cut, route.Positions[^1]);
        double squared = cut.SquaredSpeedAt(exitM, Math.Max(exitM, route.BowlFromM + freeLengthM), ArrivalMps, weather);
        double targetMps = Math.Sqrt(Math.Max(squared, ArrivalMps * ArrivalMps));
        for (int index = route.Positions.Length - 1; index > cut.Position; index--)
        {
            BrakingPosition next = route.Positions[index];
            double entryM = next.FromM + cut.AxleOffsetsM[0];
            double work = next.Retarders.Sum(retarder => SquaredLossPerAxleM(cut, retarder) * cut.Axles * retarder.Type.LengthM);
            squared = cut.SquaredSpeedAt(entryM, ExitFrontM(cut, next), targetMps, weather) + WorkShare * work;
            double entryMps =
                Math.Min(Math.Sqrt(Math.Max(squared, 0)), EntrySpeedShare * next.Retarders[0].Type.MaxEntrySpeedMps);
            squared =
                cut.SquaredSpeedAt(Math.Min(entryM, ExitFrontM(cut, route.Positions[index - 1])), entryM, entryMps, weather);
            targetMps = Math.Sqrt(Math.Max(squared, 4 * yard.HumpingSpeedMps * yard.HumpingSpeedMps));
        }

        return targetMps;
    }

    /// <summary>True while the cut would still leave too fast if its retarders were released now.</summary>
    public bool MustBrake(ClassicCut cut, BrakingPosition position)
    {
        double squared = cut.SpeedMps * cut.SpeedMps;
        foreach (Retarder retarder in position.Retarders)
        {
            double axleM = 0, lagM = cut.SpeedMps * ClassicTracker.SpeedLagS;
            double releaseM = cut.SpeedMps * ReleaseShare * retarder.Type.ReleaseS;
            foreach (double offsetM in cut.AxleOffsetsM)
            {
                double atM = cut.FrontM - offsetM;
                axleM += Math.Max(0, Math.Min(atM + releaseM, retarder.ToM) - Math.Max(atM - lagM, retarder.FromM));
            }

            squared -= axleM * SquaredLossPerAxleM(cut, retarder);
        }

        double targetMps = cut.TargetMps + (cut.IsBraking ? 0 : ReapplyAboveMps);
        return squared + cut.GainToExit > targetMps * targetMps && squared > SlowestShare * SlowestShare * targetMps * targetMps;
    }

    private double SquaredLossPerAxleM(ClassicCut cut, Retarder retarder) =>
        2 * (2 * retarder.Type.BrakingPerForce * retarder.Type.ForceN(Step(cut, retarder))) / cut.InertiaKg;

    private static IEnumerable<double> LightestWheelsN(Yard yard) =>
        WeightClass.All.SkipLast(1).Select(lighter => new Wagon(WagonType.Gondola, lighter.UpToKg).WheelLoadN)
            .Prepend(yard.WagonTypes.Min(type => new Wagon(type, type.TareKg).WheelLoadN));
}
