namespace HumpControl.Field.Registers;

/// <summary>The wiring: a point for each signal. Arrays go by each device's index in the yard.</summary>
public sealed record RegisterMap
{
    public required Point ClockMs { get; init; }

    public required Point PushingSpeedMps { get; init; }

    public required WeatherPoints? Weather { get; init; }

    public required ScalePoints? Scale { get; init; }

    /// <summary>Any one of them stops the humping.</summary>
    public required ImmutableArray<Point> StopInputs { get; init; }

    public required Point? LowAir { get; init; }

    public required ImmutableArray<Point> RadarMps { get; init; }

    public required ImmutableArray<RetarderPoints> Retarders { get; init; }

    public required ImmutableArray<SwitchPoints> Switches { get; init; }

    /// <summary>Null for a track without a gauge.</summary>
    public required ImmutableArray<Point?> FreeLengthM { get; init; }

    public required ImmutableArray<CounterPoints> Counters { get; init; }

    /// <summary>Null unless the site routes by tracks.</summary>
    public required RouteQueuePoints? RouteQueue { get; init; }

    public required Point Heartbeat { get; init; }

    public required Point Stop { get; init; }

    public required Point AdvisedSpeedMps { get; init; }

    /// <summary>Null if the PLC has none.</summary>
    public Point? Siren { get; init; }

    /// <summary>Written as 0, so that the commands on either side share a request.</summary>
    public ImmutableArray<Point> Reserved { get; init; } = [];

    /// <summary>The commands are read back this many addresses above those to which they are written.</summary>
    public int ReadBackOffset { get; init; }

    /// <summary>By link, how many unused addresses a read may span. Many devices refuse any that they do not define.</summary>
    public required ImmutableArray<int> LongestGaps { get; init; }

    /// <summary>Every point that the controller reads, the clock first.</summary>
    public IEnumerable<Point> Inputs => Wired(
    [
        ClockMs, PushingSpeedMps, Weather?.WindMps, Weather?.WindFromDeg, Weather?.TemperatureC, Scale?.Count, Scale?.AxleLoadKg,
        .. StopInputs, LowAir, RouteQueue?.TicketTaken, .. RadarMps, .. RetarderInputs, .. SwitchInputs, .. FreeLengthM,
        .. CounterInputs,
    ]);

    /// <summary>Every point that the controller writes before the heartbeat.</summary>
    public IEnumerable<Point> Commands =>
        [Stop, AdvisedSpeedMps, .. Wired([Siren]), .. Reserved, .. StepsOf(live: true), .. RouteRequests];

    public IEnumerable<Point> RouteRequests => Wired([.. Switches.Select(each => each.Request), .. RouteQueue?.Commands ?? []]);

    /// <summary>The commands of the retarders that are not live.</summary>
    public IEnumerable<Point> Unwritten => StepsOf(live: false);

    /// <summary>
    /// The inputs that humping cannot go on without. It can do without any one radar, but not without their link.
    /// </summary>
    internal IEnumerable<Point> VitalInputs => Wired(
    [
        ClockMs, PushingSpeedMps, .. StopInputs, LowAir, RouteQueue?.TicketTaken, .. RetarderInputs, .. SwitchInputs,
        .. CounterInputs,
    ]);

    private IEnumerable<Point?> RetarderInputs =>
        Retarders.SelectMany(each => new[] { each.StepInForce, each.Healthy, each.Manual });

    private IEnumerable<Point> SwitchInputs => Switches.SelectMany(each => new[] { each.Left, each.Right });

    private IEnumerable<Point?> CounterInputs => Counters.SelectMany(each => new[] { each.Count, each.LastAxleMs });

    /// <exception cref="NotSupportedException">The yard has more devices of one kind than the map has room for.</exception>
    public static RegisterMap Default(Yard yard, Routing routing = Routing.None) => DefaultMap.For(yard).Routed(routing);

    /// <summary>The same wiring, without the points of other routings.</summary>
    public RegisterMap Routed(Routing routing) => this with
    {
        Switches = routing == Routing.Switches ? Switches : [.. Switches.Select(each => each with { Request = null })],
        RouteQueue = routing == Routing.Tracks ? RouteQueue : null,
    };

    /// <summary>The same wiring, with every retarder live.</summary>
    public RegisterMap AllLive() => this with { Retarders = [.. Retarders.Select(each => each with { IsLive = true })] };

    private static IEnumerable<Point> Wired(Point?[] points) => points.OfType<Point>();

    private IEnumerable<Point> StepsOf(bool live) =>
        Retarders.Where(each => each.IsLive == live).SelectMany(each => new[] { each.Step, each.FallbackStep });
}
