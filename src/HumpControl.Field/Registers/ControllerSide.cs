using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;

namespace HumpControl.Field.Registers;

/// <summary>
/// The controller's end of the wiring. It remembers the last reading in order to unwrap counts and the clock, so it
/// serves one PLC and one <see cref="FieldInputs"/>. It allocates nothing.
/// </summary>
public sealed class ControllerSide(RegisterMap map)
{
    private readonly Taps taps = new(map);
    private readonly uint[] rawAxleTimes = new uint[map.Counters.Length];
    private uint? rawClock;

    /// <summary>Fills all but the age, the train and the order.</summary>
    public void Read(RegisterImage image, FieldInputs field)
    {
        ushort[] words = image.Words;
        uint clock = taps.Clock.Raw(words);

        // A PLC that restarts sets its clock back, and the controller's time must not follow it.
        field.ClockMs = rawClock is { } last ? field.ClockMs + Math.Max(0, taps.Clock.Since(words, last)) : clock;
        rawClock = clock;
        field.PushingSpeedMps = taps.PushingSpeed.Value(words);
        if (taps.Weather is { } weather)
        {
            field.Weather = new Weather(weather.Wind.Value(words), weather.WindFrom.Value(words), weather.Temperature.Value(words));
        }

        if (taps.Scale is { } scale)
        {
            int weighed = field.Scale.Count;
            field.Scale = new ScaleReading(weighed + scale.Count.Since(words, (uint)weighed), scale.AxleLoad.Value(words));
        }

        ReadValues(taps.Radars, words, field.RadarMps);
        ReadValues(taps.FreeLengths, words, field.FreeLengthM);
        ReadCounters(words, clock, field);
        ReadRetarders(words, field.Retarders);
        ReadSwitches(words, field.Switches);
    }

    public void Write(FieldOutputs commands, RegisterImage image)
    {
        ushort[] words = image.Words;
        (int[] live, int[] fallback) = (commands.Steps, commands.FallbackSteps);
        var steps = taps.Steps;
        for (int index = 0; index < steps.Length; index++)
        {
            steps[index].Live.SetRaw(words, live[index]);
            steps[index].Fallback.SetRaw(words, fallback[index]);
        }

        taps.AdvisedSpeed.SetValue(words, commands.AdvisedSpeedMps);
        taps.Stop.SetFlag(words, commands.Stop);
        taps.Heartbeat.SetRaw(words, commands.Heartbeat);
    }

    internal uint RawClock(RegisterImage image) => taps.Clock.Raw(image.Words);

    private static void ReadValues(Tap[] points, ushort[] words, double[] values)
    {
        for (int index = 0; index < points.Length; index++)
        {
            values[index] = points[index].Value(words);
        }
    }

    private void ReadCounters(ushort[] words, uint clock, FieldInputs field)
    {
        var counters = taps.Counters;
        CounterReading[] readings = field.Counters;
        for (int index = 0; index < counters.Length; index++)
        {
            ref readonly var counter = ref counters[index];
            int axles = counter.Count.Since(words, (uint)readings[index].Count);
            uint rawTime = counter.LastAxle.Raw(words);

            // A time is unwrapped only when it is new: an idle counter's may be older than half the clock's range.
            if (axles != 0 || rawTime != rawAxleTimes[index])
            {
                rawAxleTimes[index] = rawTime;
                readings[index] = new CounterReading(readings[index].Count + axles, field.ClockMs + counter.LastAxle.Since(words, clock));
            }
        }
    }

    private void ReadRetarders(ushort[] words, RetarderReading[] readings)
    {
        var retarders = taps.Retarders;
        for (int index = 0; index < retarders.Length; index++)
        {
            ref readonly var retarder = ref retarders[index];
            readings[index] = new RetarderReading((int)retarder.Step.Raw(words), retarder.Healthy.Flag(words), retarder.Manual.Flag(words));
        }
    }

    private void ReadSwitches(ushort[] words, SwitchReading[] readings)
    {
        var switches = taps.Switches;
        for (int index = 0; index < switches.Length; index++)
        {
            bool left = switches[index].Left.Flag(words);
            readings[index] = left == switches[index].Right.Flag(words) ? SwitchReading.Moving
                : left ? SwitchReading.Left : SwitchReading.Right;
        }
    }
}
