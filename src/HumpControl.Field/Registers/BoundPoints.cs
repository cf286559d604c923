namespace HumpControl.Field.Registers;

/// <summary>A map's points, each bound to its place in an image.</summary>
internal sealed class BoundPoints
{
    public BoundPoints(RegisterMap map)
    {
        Func<Point?, BoundPoint> bound = new RegisterLayout(map).TapOf;
        Clock = bound(map.ClockMs);
        PushingSpeed = bound(map.PushingSpeedMps);
        Weather = map.Weather is { } weather
            ? new(bound(weather.WindMps), bound(weather.WindFromDeg), bound(weather.TemperatureC))
            : null;
        Scale = map.Scale is { } scale ? new(bound(scale.Count), bound(scale.AxleLoadKg)) : null;
        StopInputs = [.. map.StopInputs.Select(bound)];
        LowAir = bound(map.LowAir);
        Radars = [.. map.RadarMps.Select(bound)];
        Retarders = [.. map.Retarders.Select(each => (bound(each.StepInForce), bound(each.Healthy), bound(each.Manual)))];
        Switches = [.. map.Switches.Select(each => (bound(each.Left), bound(each.Right)))];
        FreeLengths = [.. map.FreeLengthM.Select(bound)];
        Counters = [.. map.Counters.Select(each => (bound(each.Count), bound(each.LastAxleMs)))];
        Steps = [.. map.Retarders.Select(each => (bound(each.Step), bound(each.FallbackStep)))];
        IsLive = [.. map.Retarders.Select(each => each.IsLive)];
        Requests = [.. map.Switches.Select(each => each.Request).OfType<Point>().Select(bound)];
        Queue = [.. map.RouteQueue?.Places.Select(each => (bound(each.Ticket), bound(each.Cut), bound(each.Track))) ?? []];
        (TicketTaken, QueueIsValid) = (bound(map.RouteQueue?.TicketTaken), bound(map.RouteQueue?.IsValid));
        Heartbeat = bound(map.Heartbeat);
        (Stop, Siren) = (bound(map.Stop), bound(map.Siren));
        AdvisedSpeed = bound(map.AdvisedSpeedMps);
    }

    // Fields, since a property would copy the tap on every use.
    internal readonly BoundPoint Clock;
    internal readonly BoundPoint PushingSpeed;
    internal readonly BoundPoint LowAir;
    internal readonly BoundPoint TicketTaken;
    internal readonly BoundPoint QueueIsValid;
    internal readonly BoundPoint Heartbeat;
    internal readonly BoundPoint Stop;
    internal readonly BoundPoint Siren;
    internal readonly BoundPoint AdvisedSpeed;

    public WeatherTaps? Weather { get; }

    public ScaleTaps? Scale { get; }

    public BoundPoint[] StopInputs { get; }

    public BoundPoint[] Radars { get; }

    public (BoundPoint Step, BoundPoint Healthy, BoundPoint Manual)[] Retarders { get; }

    public (BoundPoint Left, BoundPoint Right)[] Switches { get; }

    public BoundPoint[] FreeLengths { get; }

    public (BoundPoint Count, BoundPoint LastAxle)[] Counters { get; }

    public (BoundPoint Live, BoundPoint Fallback)[] Steps { get; }

    /// <summary>For every switch, or for none.</summary>
    public BoundPoint[] Requests { get; }

    public (BoundPoint Ticket, BoundPoint Cut, BoundPoint Track)[] Queue { get; }

    public bool[] IsLive { get; }

    internal sealed record WeatherTaps(BoundPoint Wind, BoundPoint WindFrom, BoundPoint Temperature);

    internal sealed record ScaleTaps(BoundPoint Count, BoundPoint AxleLoad);
}
