using HumpControl.Physics.Forces;

namespace HumpControl.Field.Registers;

/// <summary>The PLC's end of the wiring, for whatever stands in for one. It allocates nothing.</summary>
public sealed class PlcSide(RegisterMap map)
{
    private readonly BoundPoints bindings = new(map);

    /// <summary>Counts and times wrap; a measurement beyond its register's range is held at the end of it.</summary>
    public void Write(FieldInputs readings, RegisterImage image)
    {
        ushort[] words = image.Words;
        bindings.Clock.SetRaw(words, readings.ClockMs);
        bindings.PushingSpeed.SetValue(words, readings.PushingSpeedMps);
        if (bindings.Weather is { } weather)
        {
            (double windMps, double fromDeg, double temperatureC) =
                readings.WeatherIsStale ? new Weather(double.NaN, double.NaN, double.NaN) : readings.Weather;
            weather.Wind.SetValue(words, windMps);
            weather.WindFrom.SetValue(words, fromDeg - 360 * Math.Floor(fromDeg / 360));
            weather.Temperature.SetValue(words, temperatureC);
        }

        if (bindings.Scale is { } scale)
        {
            scale.Count.SetCount(words, readings.Scale.Count);
            scale.AxleLoad.SetValue(words, readings.Scale.IsStale ? double.NaN : readings.Scale.AxleLoadKg);
        }

        bindings.TicketTaken.SetValue(words, readings.TicketTaken);
        WriteFlags(bindings.StopInputs, readings.StopInput, words);
        bindings.LowAir.SetFlag(words, readings.LowAir);
        WriteValues(bindings.Radars, readings.RadarMps, words);
        WriteValues(bindings.FreeLengths, readings.FreeLengthM, words);
        WriteCounters(readings.Counters, words);
        WriteRetarders(readings.Retarders, words);
        WriteSwitches(readings.Switches, words);
    }

    public void Read(RegisterImage image, PlcCommands commands)
    {
        ushort[] words = image.Words;
        (int[] live, int[] fallback) = (commands.Steps, commands.FallbackSteps);
        var steps = bindings.Steps;
        for (int index = 0; index < steps.Length; index++)
        {
            live[index] = steps[index].Live.Step(words) ?? 0;
            fallback[index] = steps[index].Fallback.Step(words) ?? 0;
        }

        for (int index = 0; index < bindings.Requests.Length; index++)
        {
            commands.SwitchRequests[index] = (SwitchRequest)(bindings.Requests[index].Step(words) ?? 0);
        }

        commands.IsRouteQueueValid = bindings.QueueIsValid.Flag(words);
        for (int place = 0; place < bindings.Queue.Length; place++)
        {
            ref readonly var queued = ref bindings.Queue[place];
            commands.RouteQueue[place] =
                new QueuedRoute((int)queued.Ticket.Raw(words), (int)queued.Cut.Raw(words), (int)queued.Track.Raw(words));
        }

        commands.AdvisedSpeedMps = bindings.AdvisedSpeed.Value(words);
        (commands.Stop, commands.Siren) = (bindings.Stop.Flag(words), bindings.Siren.Flag(words));
        commands.Heartbeat = (ushort)bindings.Heartbeat.Raw(words);
    }

    private static void WriteValues(BoundPoint[] points, double[] values, ushort[] words)
    {
        for (int index = 0; index < points.Length; index++)
        {
            points[index].SetValue(words, values[index]);
        }
    }

    private static void WriteFlags(BoundPoint[] flags, bool on, ushort[] words)
    {
        foreach (ref readonly BoundPoint flag in flags.AsSpan())
        {
            flag.SetFlag(words, on);
        }
    }

    private void WriteCounters(CounterReading[] readings, ushort[] words)
    {
        var counters = bindings.Counters;
        for (int index = 0; index < counters.Length; index++)
        {
            counters[index].Count.SetCount(words, readings[index].Count);
            if (counters[index].LastAxle.IsWired)
            {
                counters[index].LastAxle.SetRaw(words, readings[index].LastAxleMs);
            }
        }
    }

    private void WriteRetarders(RetarderReading[] readings, ushort[] words)
    {
        var retarders = bindings.Retarders;
        for (int index = 0; index < retarders.Length; index++)
        {
            retarders[index].Step.SetStep(words, readings[index].Step);
            retarders[index].Healthy.SetFlag(words, readings[index].Healthy);
            retarders[index].Manual.SetFlag(words, readings[index].Manual);
        }
    }

    private void WriteSwitches(SwitchReading[] readings, ushort[] words)
    {
        var switches = bindings.Switches;
        for (int index = 0; index < switches.Length; index++)
        {
            switches[index].Left.SetFlag(words, readings[index] == SwitchReading.Left);
            switches[index].Right.SetFlag(words, readings[index] == SwitchReading.Right);
        }
    }
}
