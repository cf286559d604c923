using HumpControl.Physics.Forces;

namespace HumpControl.Field.Registers;

/// <summary>
/// The controller's end of the wiring. It remembers the last reading in order to unwrap counts and the clock, so it
/// serves one PLC and one <see cref="FieldInputs"/>. It allocates nothing.
/// </summary>
public sealed class ControllerSide(RegisterMap map)
{
    private readonly BoundPoints bindings = new(map);
    private readonly uint[] rawAxleTimes = new uint[map.Counters.Length];
    private uint? rawClock;

    /// <summary>Fills all but the age, the train and the order.</summary>
    public void Read(RegisterImage image, FieldInputs field)
    {
        ushort[] words = image.Words;
        uint clock = bindings.Clock.Raw(words);

        // A PLC that restarts sets its clock back, and the controller's time must not follow it.
        field.ClockMs = rawClock is { } last ? field.ClockMs + Math.Max(0, bindings.Clock.Since(words, last)) : clock;
        rawClock = clock;
        field.PushingSpeedMps = bindings.PushingSpeed.Value(words);
        (field.StopInput, field.LowAir) = (AnyIsSet(bindings.StopInputs, words), bindings.LowAir.Flag(words));
        field.TicketTaken = bindings.TicketTaken.IsWired ? (int)bindings.TicketTaken.Raw(words) : 0;
        ReadWeather(words, field);
        ReadScale(words, field);
        ReadValues(bindings.Radars, words, field.RadarMps);
        ReadValues(bindings.FreeLengths, words, field.FreeLengthM);
        ReadCounters(words, clock, field);
        ReadRetarders(words, field.Retarders);
        ReadSwitches(words, field.Switches);
    }

    public void Write(FieldOutputs commands, RegisterImage image)
    {
        ushort[] words = image.Words;
        (int[] live, int[] fallback) = (commands.Steps, commands.FallbackSteps);
        var steps = bindings.Steps;
        for (int index = 0; index < steps.Length; index++)
        {
            if (bindings.IsLive[index])
            {
                steps[index].Live.SetStep(words, live[index]);
                steps[index].Fallback.SetStep(words, fallback[index]);
            }
        }

        WriteRoutes(commands, words);
        bindings.AdvisedSpeed.SetValue(words, commands.AdvisedSpeedMps);
        bindings.Stop.SetFlag(words, commands.Stop);
        bindings.Siren.SetFlag(words, commands.Siren);
        bindings.Heartbeat.SetRaw(words, commands.Heartbeat);
    }

    internal uint RawClock(RegisterImage image) => bindings.Clock.Raw(image.Words);

    private static void ReadValues(BoundPoint[] points, ushort[] words, double[] values)
    {
        for (int index = 0; index < points.Length; index++)
        {
            values[index] = points[index].Value(words);
        }
    }

    private static bool AnyIsSet(BoundPoint[] flags, ushort[] words)
    {
        bool any = false;
        foreach (ref readonly BoundPoint flag in flags.AsSpan())
        {
            any |= flag.Flag(words);
        }

        return any;
    }

    private void WriteRoutes(FieldOutputs commands, ushort[] words)
    {
        for (int index = 0; index < bindings.Requests.Length; index++)
        {
            bindings.Requests[index].SetStep(words, (int)commands.SwitchRequests[index]);
        }

        bindings.QueueIsValid.SetFlag(words, commands.IsRouteQueueValid);
        for (int place = 0; place < bindings.Queue.Length; place++)
        {
            bindings.Queue[place].Ticket.SetRaw(words, commands.RouteQueue[place].Ticket);
            bindings.Queue[place].Cut.SetRaw(words, commands.RouteQueue[place].Cut);
            bindings.Queue[place].Track.SetRaw(words, commands.RouteQueue[place].Track);
        }
    }

    /// <summary>Stale weather keeps its last good value.</summary>
    private void ReadWeather(ushort[] words, FieldInputs field)
    {
        field.WeatherIsStale = true;
        if (bindings.Weather is { } weather)
        {
            (double windMps, double fromDeg) = (weather.Wind.Value(words), weather.WindFrom.Value(words));
            double temperatureC = weather.Temperature.Value(words);
            field.WeatherIsStale = double.IsNaN(windMps + fromDeg + temperatureC);
            field.Weather = field.WeatherIsStale ? field.Weather : new Weather(windMps, fromDeg, temperatureC);
        }
    }

    private void ReadScale(ushort[] words, FieldInputs field)
    {
        ScaleReading last = field.Scale;
        field.Scale = bindings.Scale is { } scale && scale.AxleLoad.Value(words) is var loadKg && !double.IsNaN(loadKg)
            ? new ScaleReading(last.Count + scale.Count.CountedSince(words, last.Count), loadKg)
            : last with { IsStale = true };
    }

    private void ReadCounters(ushort[] words, uint clock, FieldInputs field)
    {
        var counters = bindings.Counters;
        CounterReading[] readings = field.Counters;
        for (int index = 0; index < counters.Length; index++)
        {
            ref readonly var counter = ref counters[index];
            int axles = counter.Count.CountedSince(words, readings[index].Count);
            uint rawTime = counter.LastAxle.IsWired ? counter.LastAxle.Raw(words) : 0;

            // A time is unwrapped only when it is new: an idle counter's may be older than half the clock's range.
            if (axles != 0 || rawTime != rawAxleTimes[index])
            {
                rawAxleTimes[index] = rawTime;
                int agoMs = counter.LastAxle.IsWired ? -counter.LastAxle.Since(words, clock) : IPolicy.ScanMs / 2;
                readings[index] = new CounterReading(readings[index].Count + axles, field.ClockMs - agoMs);
            }
        }
    }

    private void ReadRetarders(ushort[] words, RetarderReading[] readings)
    {
        var retarders = bindings.Retarders;
        for (int index = 0; index < retarders.Length; index++)
        {
            ref readonly var retarder = ref retarders[index];
            readings[index] = new RetarderReading(
                retarder.Step.Step(words) ?? readings[index].Step,
                Healthy: !retarder.Healthy.IsWired || retarder.Healthy.Flag(words),
                Manual: !bindings.IsLive[index] || retarder.Manual.Flag(words));
        }
    }

    private void ReadSwitches(ushort[] words, SwitchReading[] readings)
    {
        var switches = bindings.Switches;
        for (int index = 0; index < switches.Length; index++)
        {
            bool left = switches[index].Left.Flag(words);
            readings[index] = left == switches[index].Right.Flag(words) ? SwitchReading.Moving
                : left ? SwitchReading.Left : SwitchReading.Right;
        }
    }
}
