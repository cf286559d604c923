using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <summary>Turns the truth into what the counters, the scale, the radars and the free-length gauges show.</summary>
internal sealed class Instruments(TrueSite site, FieldInputs readings)
{
    public const double SlowestSeenMps = 0.3;

    private readonly TrueSensors sensors = site.Sensors;
    private readonly double[] bowlFromM = [.. site.Yard.Routes.Select(route => route.BowlFromM)];
    private readonly double[] nearestM = new double[site.Yard.Routes.Length];
    private readonly double[] gaugedM = new double[site.Yard.Routes.Length];
    private readonly RadarHead[] heads = [.. site.Sensors.Radars.Select(radar => new RadarHead(radar, site.Sensors))];
    private readonly Body?[] foremost = new Body?[site.Yard.Radars.Length];
    private SeededRandom noise = new(site.Seed, Purpose.Readings);
    private SeededRandom scaleNoise = new(site.Seed, Purpose.Scale);
    private SeededRandom counterNoise = new(site.Seed, Purpose.Counts);

    public TrueSensors Sensors => sensors;

    public void Prepare(TrueTrain train)
    {
        SeededRandom For(Purpose purpose) => new(site.Seed, purpose, train.Number);
        (noise, scaleNoise, counterNoise) = (For(Purpose.Readings), For(Purpose.Scale), For(Purpose.Counts));
    }

    /// <summary>How far past a counter it will see one axle.</summary>
    public double DrawSeenLateM() => sensors.AreAsBuilt ? sensors.CounterSdM * counterNoise.Normal() : 0;

    /// <param name="agoMs">How long before the scan's end the axle was seen.</param>
    /// <param name="axles">-1 for an axle that goes up the hump.</param>
    public void Count(AxleCounter counter, double agoMs, int axles = 1)
    {
        double timedMs = sensors.AreAsBuilt ? RoundedDown(agoMs, sensors.CounterScanMs) : Math.Round(agoMs);
        readings.Counters[counter.Index] =
            new CounterReading(readings.Counters[counter.Index].Count + axles, readings.ClockMs - (long)timedMs);
    }

    public void Weigh(in Wagon wagon) => readings.Scale = new ScaleReading(
        readings.Scale.Count + 1,
        wagon.MassKg / wagon.Axles * sensors.ScaleGain * Math.Max(0, 1 + sensors.ScaleSd * scaleNoise.Normal()));

    public void ShowSpeed(Radar radar, double speedMps) =>
        readings.RadarMps[radar.Index] = heads[radar.Index].Measure(speedMps, readings.ClockMs, noise);

    public bool HasSpeedToShow(Radar radar) => heads[radar.Index].HasSpeed;

    public bool GaugeIsDue(int track) => readings.ClockMs % sensors.GaugePeriodMs == sensors.Gauges[track].PhaseMs;

    public void ShowFreeLength(int track, double trueM)
    {
        if (GaugeIsDue(track) || readings.ClockMs == Scan.Ms)
        {
            double gain = sensors.Gauges[track].Gain;
            double readM = double.MaxNative(0, gain * double.MaxNative(0, trueM) + sensors.GaugeSdM * noise.Normal());
            gaugedM[track] = sensors.GaugeStepM > 0 ? RoundedDown(readM, sensors.GaugeStepM) : readM;
        }

        readings.FreeLengthM[track] = gaugedM[track];
    }

    /// <summary>The first radar that shows this body's speed, if any does.</summary>
    public Radar? RadarOn(Body body) => body.Route.Radars
        .FirstOrDefault(radar => foremost[radar.Index] == body && !double.IsNaN(readings.RadarMps[radar.Index]));

    /// <param name="bodies">In humping order, which on any one section is foremost first.</param>
    public void Read(ReadOnlySpan<Body> bodies, Bowl bowl)
    {
        foreach (Route route in site.Yard.Routes)
        {
            nearestM[route.Index] = bowl.StandingAtM(route);
        }

        Array.Clear(foremost);
        for (int radar = 0; radar < heads.Length; radar++)
        {
            readings.RadarMps[radar] = heads[radar].Idle(readings.ClockMs);
        }

        foreach (Body body in bodies)
        {
            int track = body.Route.Index;
            ReadRadars(body, bowl.StandingAtM(body.Route));
            if (body.FrontM > bowlFromM[track])
            {
                nearestM[track] = body.RearM;
            }
        }

        for (int track = 0; track < nearestM.Length; track++)
        {
            ShowFreeLength(track, nearestM[track] - bowlFromM[track]);
        }
    }

    private static double RoundedDown(double value, double step) => step * Math.Floor(value / step);

    private void ReadRadars(Body body, double standingAtM)
    {
        foreach (Radar radar in body.Route.Radars)
        {
            TrueRadar truth = heads[radar.Index].Truth;
            if (body.RearM <= truth.ToM && body.FrontM >= truth.FromM && foremost[radar.Index] is null)
            {
                foremost[radar.Index] = body;
                if (body.SpeedAgoMps(truth.DelayMs) is >= SlowestSeenMps and var speedMps && standingAtM > truth.ToM)
                {
                    ShowSpeed(radar, speedMps);
                }
            }
        }
    }
}
