namespace HumpControl.Control.Tick;

/// <param name="Count">Axles that went down the hump less those that came back, from any start.</param>
/// <param name="LastAxleMs">The PLC's clock at the last axle.</param>
public readonly record struct CounterReading(int Count, long LastAxleMs);

/// <param name="Count">Axles weighed, from any start.</param>
/// <param name="AxleLoadKg">The last of them.</param>
/// <param name="IsStale">The scale is not answering, or the site has none.</param>
public readonly record struct ScaleReading(int Count, double AxleLoadKg, bool IsStale = false);

/// <param name="Step">The step in force. It changes once the shoes have finished moving.</param>
/// <param name="Manual">Its lever is on manual, or the site has not put it live: it does not follow commands.</param>
public readonly record struct RetarderReading(int Step, bool Healthy, bool Manual);

public enum SwitchReading
{
    Moving,
    Left,
    Right,
}

/// <summary>All that a policy knows in one scan. Arrays go by each device's index in the yard.</summary>
public sealed class FieldInputs(Yard yard)
{
    /// <summary>The PLC's clock at this scan, without wrapping. It stands while the readings are stale.</summary>
    public long ClockMs { get; set; }

    /// <summary>How long ago the oldest reading of a counter, radar, retarder or switch was taken; 0 in lockstep.</summary>
    public int AgeMs { get; set; }

    /// <summary>The same for the retarders' steps in force alone.</summary>
    public int RetarderAgeMs { get; set; }

    /// <summary>How long a changed command has lately taken to reach the PLC; 0 in lockstep.</summary>
    public int CommandTripMs { get; set; }

    /// <summary>How long after its deadline this scan began.</summary>
    public int LateMs { get; set; }

    public CounterReading[] Counters { get; private set; } = new CounterReading[yard.Counters.Length];

    /// <summary>NaN for no signal. A radar sees the foremost cut that has any part between its couplers in the zone.</summary>
    public double[] RadarMps { get; private set; } = [.. yard.Radars.Select(_ => double.NaN)];

    /// <summary>How much older than <see cref="ClockMs"/> each radar's reading is; 0 for no signal.</summary>
    public int[] RadarAgeMs { get; private set; } = new int[yard.Radars.Length];

    public ScaleReading Scale { get; set; }

    public RetarderReading[] Retarders { get; private set; } =
        [.. yard.Retarders.Select(_ => new RetarderReading(0, Healthy: true, Manual: false))];

    public SwitchReading[] Switches { get; private set; } = new SwitchReading[yard.Switches.Length];

    /// <summary>The ticket that the yard's route memory last took from <see cref="FieldOutputs.RouteQueue"/>.</summary>
    public int TicketTaken { get; set; }

    /// <summary>
    /// By route index, from <see cref="Route.BowlFromM"/> to the nearest wagon, standing or rolling: about 0 while a cut
    /// lies across that place, and NaN for no signal.
    /// </summary>
    public double[] FreeLengthM { get; private set; } = [.. yard.Routes.Select(_ => double.NaN)];

    /// <summary>By route index: the track's list has a careful or a no-hump wagon.</summary>
    public bool[] HoldsMarkedWagons { get; private set; } = new bool[yard.Routes.Length];

    /// <summary>With the wind as its mean over 10 s.</summary>
    public Weather Weather { get; set; } = Weather.Calm;

    /// <summary>The weather station is not answering, or the site has none.</summary>
    public bool WeatherIsStale { get; set; }

    public double PushingSpeedMps { get; set; }

    /// <summary>The hump signal shows stop, or a field stop button is pressed.</summary>
    public bool StopInput { get; set; }

    public bool LowAir { get; set; }

    /// <summary>What the service must keep on disk cannot be written.</summary>
    public bool StorageFailed { get; set; }

    /// <summary>
    /// Present for one scan only: a list to queue, if <see cref="FieldOutputs.AcceptsTrain"/> was set, or the amended list that
    /// goes with <see cref="Order.Amend"/>.
    /// </summary>
    public Train? Train { get; set; }

    public Train? NewTrain => Order == Order.Amend ? null : Train;

    /// <summary>Present for one scan only.</summary>
    public Order Order { get; set; }

    /// <summary>What <see cref="Order"/> is about, for the orders that need it.</summary>
    public OrderDetail OrderDetail { get; set; }

    /// <summary>One that later ticks leave alone.</summary>
    public FieldInputs Copy()
    {
        var copy = (FieldInputs)MemberwiseClone();
        (copy.Counters, copy.RadarMps, copy.RadarAgeMs) = ([.. Counters], [.. RadarMps], [.. RadarAgeMs]);
        (copy.Retarders, copy.Switches, copy.FreeLengthM) = ([.. Retarders], [.. Switches], [.. FreeLengthM]);
        copy.HoldsMarkedWagons = [.. HoldsMarkedWagons];
        return copy;
    }
}
