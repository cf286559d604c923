using HumpControl.Physics;

namespace HumpControl.Securing.Shunting;

/// <param name="ImpactSpeedMps">0 if the group stops short.</param>
/// <param name="StopsAfterM">Null if the group arrives.</param>
/// <param name="MovingEnergyMj">The blow above which the standing group moves, at <paramref name="MovingSpeedMps"/>.</param>
/// <param name="CommonSpeedMps">Of both groups together, were all the momentum kept.</param>
/// <param name="JumpSpeedMps">The common speed that carries the wheels over the shoes.</param>
public sealed record ImpactResult(
    double ImpactSpeedMps, double? StopsAfterM, double EnergyMj, int DraftGears, double GearCapacityMj, double MovingEnergyMj,
    double MovingSpeedMps, double CommonSpeedMps, double LiftForceKn, double JumpSpeedMps)
{
    public bool GearsAbsorb => EnergyMj <= MovingEnergyMj;

    public bool JumpPossible => !GearsAbsorb && CommonSpeedMps > JumpSpeedMps;

    public double EntryLimitMps { get; } = BrakeShoe.EntryLimitMps;

    public bool EntryLimitHolds => ImpactSpeedMps <= EntryLimitMps;
}

/// <summary>
/// A group of equal four-axle wagons that rolls into a standing one, after Smirnov and Vidyushenkov (2025). The defaults
/// are that paper's example.
/// </summary>
public sealed record Impact
{
    private const int WagonAxles = 4;
    private const double AxleInertiaKg = 925;

    /// <summary>
    /// The share of a blow that reaches the draft gears; the rest shakes the wagons, their loads and the track.
    /// </summary>
    private const double GearsShare = 0.9;
    private const int Steps = 2000;

    public int MovingWagons { get; init; } = 25;

    public int StandingWagons { get; init; } = 41;

    public double WagonKg { get; init; } = 76_600;

    public double StartMps { get; init; } = 1.5;

    public double FallPermille { get; init; } = 2;

    public double DistanceM { get; init; } = 65;

    public double ResistanceNPerKn { get; init; } = 1;

    public double WindMps { get; init; } = 5;

    /// <summary>0 from straight behind, 180 from straight ahead.</summary>
    public double WindAngleDeg { get; init; } = 20;

    public double TemperatureC { get; init; } = 17;

    /// <summary>Cx·S. The paper takes it in full for every wagon, with no shelter.</summary>
    public double DragAreaM2 { get; init; } = 0.96 * 9.8;

    public double DraftGearKj { get; init; } = 70;

    public int Shoes { get; init; } = 5;

    public BrakeShoe Shoe { get; init; } = new(wheelRadiusM: 0.5, heightM: 0.1);

    /// <summary>The shoes lie two to a wagon.</summary>
    public int WagonsOnShoes => (Shoes + 1) / 2;

    public ImpactResult Result()
    {
        (double speedMps, double? stopsAfterM) = Approach();
        double movingKg = MovingWagons * WagonKg;
        int gears = 2 * StandingWagons - 1, wagons = MovingWagons + StandingWagons;
        double capacityJ = gears * DraftGearKj * 1000;
        return new ImpactResult(
            speedMps,
            stopsAfterM,
            EnergyMj: movingKg * speedMps * speedMps / 2 / 1e6,
            gears,
            GearCapacityMj: capacityJ / 1e6,
            MovingEnergyMj: capacityJ / GearsShare / 1e6,
            MovingSpeedMps: Math.Sqrt(2 * capacityJ / GearsShare / movingKg),
            CommonSpeedMps: speedMps * MovingWagons / wagons,
            LiftForceKn: Shoe.LiftKn(WagonKg * Wagon.GravityMps2 / (2 * WagonAxles) / 1000),
            JumpSpeedMps: Math.Sqrt(WagonsOnShoes * Wagon.GravityMps2 * Shoe.HeightM / wagons));
    }

    /// <summary>The paper's equation 1, for V²/2 over distance, by the midpoint rule.</summary>
    private (double SpeedMps, double? StopsAfterM) Approach()
    {
        double gravityMps2 = Wagon.GravityMps2 * WagonKg / (WagonKg + WagonAxles * AxleInertiaKg);
        double dragPerM = new Weather(0, 0, TemperatureC).AirDensityKgPerM3 / 2 * DragAreaM2 / WagonKg;
        double tailwindMps = WindMps * Portable.SinCos(WindAngleDeg * Portable.RadiansPerDegree).Cos;
        double AccelerationMps2(double energyJPerKg)
        {
            double airMps = Math.Sqrt(2 * Math.Max(0, energyJPerKg)) - tailwindMps;
            return gravityMps2 * (FallPermille - ResistanceNPerKn) / 1000 - dragPerM * airMps * Math.Abs(airMps);
        }

        double stepM = DistanceM / Steps, energy = StartMps * StartMps / 2;
        for (int step = 0; step < Steps; step++)
        {
            double next = energy + stepM * AccelerationMps2(energy + stepM / 2 * AccelerationMps2(energy));
            if (next < 0)
            {
                return (0, stepM * (step + energy / (energy - next)));
            }

            energy = next;
        }

        return (Math.Sqrt(2 * energy), null);
    }
}
