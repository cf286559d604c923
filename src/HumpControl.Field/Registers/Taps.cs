namespace HumpControl.Field.Registers;

/// <summary>A map's points, each bound to its place in an image.</summary>
internal sealed class Taps
{
    public Taps(RegisterMap map)
    {
        Func<Point?, Tap> tap = new RegisterLayout(map).TapOf;
        Clock = tap(map.ClockMs);
        PushingSpeed = tap(map.PushingSpeedMps);
        Weather = map.Weather is { } weather
            ? new(tap(weather.WindMps), tap(weather.WindFromDeg), tap(weather.TemperatureC))
            : null;
        Scale = map.Scale is { } scale ? new(tap(scale.Count), tap(scale.AxleLoadKg)) : null;
        StopInputs = [.. map.StopInputs.Select(tap)];
        LowAir = tap(map.LowAir);
        Radars = [.. map.RadarMps.Select(tap)];
        Retarders = [.. map.Retarders.Select(each => (tap(each.StepInForce), tap(each.Healthy), tap(each.Manual)))];
        Switches = [.. map.Switches.Select(each => (tap(each.Left), tap(each.Right)))];
        FreeLengths = [.. map.FreeLengthM.Select(tap)];
        Counters = [.. map.Counters.Select(each => (tap(each.Count), tap(each.LastAxleMs)))];
        Steps = [.. map.Retarders.Select(each => (tap(each.Step), tap(each.FallbackStep)))];
        IsLive = [.. map.Retarders.Select(each => each.IsLive)];
        Heartbeat = tap(map.Heartbeat);
        Stop = tap(map.Stop);
        AdvisedSpeed = tap(map.AdvisedSpeedMps);
    }

    // Fields, since a property would copy the tap on every use.
    internal readonly Tap Clock;
    internal readonly Tap PushingSpeed;
    internal readonly Tap LowAir;
    internal readonly Tap Heartbeat;
    internal readonly Tap Stop;
    internal readonly Tap AdvisedSpeed;

    public WeatherTaps? Weather { get; }

    public ScaleTaps? Scale { get; }

    public Tap[] StopInputs { get; }

    public Tap[] Radars { get; }

    public (Tap Step, Tap Healthy, Tap Manual)[] Retarders { get; }

    public (Tap Left, Tap Right)[] Switches { get; }

    public Tap[] FreeLengths { get; }

    public (Tap Count, Tap LastAxle)[] Counters { get; }

    public (Tap Live, Tap Fallback)[] Steps { get; }

    public bool[] IsLive { get; }

    internal sealed record WeatherTaps(Tap Wind, Tap WindFrom, Tap Temperature);

    internal sealed record ScaleTaps(Tap Count, Tap AxleLoad);
}
