using HumpControl.Control.Ceilings;
using HumpControl.Physics.Rolling;

namespace HumpControl.Audit.Design;

/// <summary>
/// A cut of equal runners pushed over the crest and rolled as one body. Its retarders have nominal friction and no lag,
/// and never go above the controller's ceilings.
/// </summary>
internal sealed class RunnerRoll(Yard yard, Route route, Runner runner, Weather weather, int wagons = 1)
{
    // As in the regulator, shoes let go rather than slow a cut below these.
    private const double SlowestOnHumpMps = 1.2;
    private const double SlowestInLastMps = 0.45;

    private const double StandingMps = 0.02;

    // One wagon's step is a quarter of a metre or a tenth of a second. More axles smooth the forces and allow a longer one.
    private readonly double strideM = 0.25 * Math.Min(wagons, 5);
    private readonly double longestStepS = 0.1 * Math.Min(wagons, 5);

    private ImmutableArray<PositionCeiling>? ceilings;

    public Runner Runner => runner;

    /// <summary>By place in the route's positions.</summary>
    public ImmutableArray<PositionCeiling> Ceilings =>
        ceilings ??= CeilingQuery.For(yard, route, [.. Enumerable.Repeat(runner.Wagon, wagons)], weather);

    /// <summary>The head that the whole route could take off at the ceilings.</summary>
    public double PowerM => route.Positions.Zip(Ceilings)
        .Sum(pair => pair.First.Retarders.Sum(retarder => runner.HeadM(retarder.Type, pair.Second.Step)));

    /// <summary>Where the front is as the last axle leaves the last retarder.</summary>
    public double ExitM => route.Positions[^1].ToM + (wagons - 1) * runner.LengthM + runner.Wagon.AxleOffsetsM[^1];

    /// <param name="extraHeadM">Given to the cut as it parts from the train, as a higher crest would.</param>
    public Trace Unbraked(double humpingMps, double toM, double extraHeadM = 0) => Roll(humpingMps, toM, [], extraHeadM, 0);

    /// <param name="shares">Of each position's ceiling force, from the top. Those left out are released.</param>
    public Trace Braked(double humpingMps, double toM, double[] shares) => Roll(humpingMps, toM, shares, 0, 0);

    /// <summary>
    /// As slowly as the ceilings allow, to <see cref="ExitM"/>. Braking that would stall the cut is taken as withheld.
    /// </summary>
    public Trace BrakedHard(double humpingMps) => Roll(humpingMps, ExitM, [.. route.Positions.Select(_ => 1.0)], 0, SlowestMps());

    private double SlowestMps() => Math.Min(SlowestInLastMps, yard.Limits.CouplingSpeedMps / 2);

    private Trace Roll(double humpingMps, double toM, double[] shares, double extraHeadM, double leastMps)
    {
        double[] shoeForceN = new double[yard.Retarders.Length];
        RollingWagon[] cut = Pushed(humpingMps, shoeForceN);
        List<TracePoint> points = [new(0, humpingMps, 0), new(cut[0].FrontM, humpingMps, cut[0].FrontM / humpingMps)];
        double speedMps = Math.Sqrt(humpingMps * humpingMps + extraHeadM / runner.HeadM(1));
        while (cut[0].FrontM < toM && speedMps > StandingMps)
        {
            foreach (RollingWagon wagon in cut)
            {
                wagon.SpeedMps = speedMps;
            }

            SetShoes(shares, speedMps, humpingMps, shoeForceN);
            double stepS = Math.Min(longestStepS, strideM / speedMps);
            Roller.RollRigid(cut, yard.Condition, weather, shoeForceN, stepS);
            speedMps = Math.Max(leastMps, cut[0].SpeedMps);
            points.Add(new TracePoint(cut[0].FrontM, speedMps, points[^1].TimeS + stepS));
        }

        return new Trace(points);
    }

    /// <summary>The cut where it begins to outrun the train, or failing that where the locomotive reaches the crest.</summary>
    private RollingWagon[] Pushed(double humpingMps, double[] releasedN)
    {
        RollingWagon[] cut =
        [
            .. Enumerable.Range(0, wagons).Select(index => new RollingWagon(runner.Wagon, route)
            {
                FrontM = -index * runner.LengthM,
                SpeedMps = humpingMps,
                ResistanceNPerKn = runner.ResistanceNPerKn,
            }),
        ];
        do
        {
            Array.ForEach(cut, wagon => wagon.FrontM += strideM);
        }
        while (cut[^1].RearM < 0 && Roller.AccelerationMps2(cut, weather, releasedN) <= 0);
        return cut;
    }

    private void SetShoes(double[] shares, double speedMps, double humpingMps, double[] shoeForceN)
    {
        for (int position = 0; position < shares.Length; position++)
        {
            // On the hump, a cut slower than the train would be run into.
            double slowestMps = position == route.Positions.Length - 1 ? SlowestMps() : Math.Max(SlowestOnHumpMps, humpingMps);
            foreach (Retarder retarder in route.Positions[position].Retarders)
            {
                double ceilingN = retarder.Type.ForceN(Math.Min(Ceilings[position].Step, retarder.Type.TopStep));
                shoeForceN[retarder.Index] = speedMps > slowestMps ? shares[position] * ceilingN : 0;
            }
        }
    }
}
