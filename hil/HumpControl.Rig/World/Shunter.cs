namespace HumpControl.Rig.World;

/// <summary>A six-axle locomotive that runs light over the clear hump into a track, and back.</summary>
internal sealed class Shunter(Yard yard, Instruments instruments, Beams beams, double[] freeLengthM)
{
    private const double LengthM = 17;
    private const double AxleLoadKg = 20_000;
    private const double SpeedMps = 3;
    private const double StartM = -15;
    private static readonly double[] AxleOffsetsM = [2.2, 4.2, 6.2, 10.8, 12.8, 14.8];

    private Route? route;
    private double frontM;
    private double turnAtM;
    private int direction;

    public bool IsOut => route is not null;

    public int Trips { get; private set; }

    /// <summary>Some retarder's shoes have pressed on its wheels.</summary>
    public bool WasBraked { get; private set; }

    /// <summary>It turns back once it is wholly in the track, or at the wagons that stand there.</summary>
    public void Send(Route into, double standingAtM) =>
        (route, frontM, turnAtM, direction) = (into, StartM, Math.Min(standingAtM, into.BowlFromM + 2 * LengthM), 1);

    /// <summary>Call it after the instruments have been read for the cuts.</summary>
    public void Advance()
    {
        if (route is null)
        {
            return;
        }

        double beforeM = frontM;
        frontM += direction * SpeedMps * Scan.S;
        foreach (double offsetM in AxleOffsetsM)
        {
            MoveAxle(route, beforeM - offsetM, frontM - offsetM);
        }

        foreach (Radar radar in route.Radars.Where(IsInZone))
        {
            instruments.ShowSpeed(radar, SpeedMps);
        }

        if (frontM > route.BowlFromM && instruments.Sensors.AreAsBuilt)
        {
            instruments.ShowFreeLength(route.Index, frontM - LengthM - route.BowlFromM);
        }
        else if (frontM > route.BowlFromM)
        {
            freeLengthM[route.Index] = Math.Max(0, frontM - LengthM - route.BowlFromM);
        }

        direction = frontM >= turnAtM ? -1 : direction;
        (route, Trips) = frontM <= StartM ? (null, Trips + 1) : (route, Trips);
    }

    private bool IsInZone(Radar radar) =>
        instruments.Sensors.Radars[radar.Index] is var zone && frontM >= zone.FromM && frontM - LengthM <= zone.ToM;

    private void MoveAxle(Route way, double fromM, double toM)
    {
        bool Passes(double atM) => fromM < atM != toM < atM;
        double[] counterAtM = instruments.Sensors.CounterAtM;
        foreach (AxleCounter counter in way.Counters.Where(counter => Passes(counterAtM[counter.Index])))
        {
            instruments.Count(counter, 1000 * Math.Abs(toM - counterAtM[counter.Index]) / SpeedMps, direction);
        }

        if (yard.Scale is { } scale && Passes(scale.AtM))
        {
            instruments.Weigh(new Wagon(WagonType.Gondola, AxleLoadKg * WagonType.Gondola.Geometry.Axles));
        }

        WasBraked |= way.Retarders.Any(
            retarder => toM >= retarder.FromM && toM < retarder.ToM && beams.ForceN[retarder.Index] > 0);
    }
}
