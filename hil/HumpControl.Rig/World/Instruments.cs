using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <summary>Turns the truth into what the counters, the scale, the radars and the free-length gauges show.</summary>
internal sealed class Instruments(TrueSite site, FieldInputs readings)
{
    public const double SlowestSeenMps = 0.3;

    private const double RadarSdMps = 0.03;
    private const double ScaleSd = 0.03;
    private const double FreeLengthSdM = 3;

    private readonly double spread = site.Day.Spread;
    private readonly double[] bowlFromM = [.. site.Yard.Routes.Select(route => route.BowlFromM)];
    private readonly Body?[] foremost = new Body?[site.Yard.Radars.Length];
    private SeededRandom noise = new(site.Seed, Purpose.Readings);
    private SeededRandom scaleNoise = new(site.Seed, Purpose.Scale);

    public void Prepare(TrueTrain train) =>
        (noise, scaleNoise) = (new(site.Seed, Purpose.Readings, train.Number), new(site.Seed, Purpose.Scale, train.Number));

    /// <param name="axles">-1 for an axle that goes up the hump.</param>
    public void Count(AxleCounter counter, long atMs, int axles = 1) =>
        readings.Counters[counter.Index] = new CounterReading(readings.Counters[counter.Index].Count + axles, atMs);

    public void Weigh(in Wagon wagon) => readings.Scale =
        new ScaleReading(
            readings.Scale.Count + 1, wagon.MassKg / wagon.Axles * (1 + spread * ScaleSd * scaleNoise.Normal()));

    public void ShowSpeed(Radar radar, double speedMps) =>
        readings.RadarMps[radar.Index] = speedMps + spread * RadarSdMps * noise.Normal();

    /// <summary>Some radar shows this body's speed.</summary>
    public bool Sees(Body body) =>
        body.Route.Radars.Any(radar => foremost[radar.Index] == body && !double.IsNaN(readings.RadarMps[radar.Index]));

    /// <param name="bodies">In humping order, which on any one section is foremost first.</param>
    public void Read(ReadOnlySpan<Body> bodies, Bowl bowl)
    {
        double[] freeLengthM = readings.FreeLengthM;
        bowl.StandingAtM.CopyTo(freeLengthM, 0);
        Array.Fill(readings.RadarMps, double.NaN);
        Array.Clear(foremost);
        foreach (Body body in bodies)
        {
            int track = body.Route.Index;
            ReadRadars(body, bowl.StandingAtM[track]);
            if (body.FrontM > bowlFromM[track])
            {
                freeLengthM[track] = body.RearM;
            }
        }

        for (int track = 0; track < freeLengthM.Length; track++)
        {
            double trueM = double.MaxNative(0, freeLengthM[track] - bowlFromM[track]);
            freeLengthM[track] = double.MaxNative(0, trueM + spread * FreeLengthSdM * noise.Normal());
        }
    }

    private void ReadRadars(Body body, double standingAtM)
    {
        foreach (Radar radar in body.Route.Radars)
        {
            if (body.RearM <= radar.ToM && body.FrontM >= radar.FromM && foremost[radar.Index] is null)
            {
                foremost[radar.Index] = body;
                if (body.LateSpeedMps >= SlowestSeenMps && standingAtM > radar.ToM)
                {
                    ShowSpeed(radar, body.LateSpeedMps);
                }
            }
        }
    }
}
