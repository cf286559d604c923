using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Registers;
using HumpControl.Modbus.Protocol;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;

namespace HumpControl.Field.Tests;

public class CodingTests
{
    private static readonly Yard Yard = YardFile.Reference();
    private static readonly RegisterMap Map = RegisterMap.Default(Yard);

    private readonly RegisterImage image = new(Map);
    private readonly PlcSide plc = new(Map);
    private readonly ControllerSide controller = new(Map);
    private readonly FieldInputs truth = new(Yard);
    private readonly FieldInputs seen = new(Yard);

    [Fact]
    public void Readings_sit_at_the_documented_addresses()
    {
        (truth.ClockMs, truth.PushingSpeedMps, truth.Weather) = (0x0001_0002, 1.4, new Weather(3.25, -90, -20));
        truth.Scale = new ScaleReading(7, 23_000.4);
        truth.RadarMps[1] = 5.4321;
        truth.Retarders[1] = new RetarderReading(3, Healthy: false, Manual: true);
        (truth.Switches[0], truth.Switches[1]) = (SwitchReading.Left, SwitchReading.Right);
        truth.FreeLengthM[1] = 123.46;
        truth.Counters[1] = new CounterReading(-1, 0x0003_0004);

        plc.Write(truth, image);

        Assert.Equal([1, 2, 1400, 325, 2700, 65_536 - 200, 7, 23_000], At(Table.InputRegister, 0, 8));
        Assert.Equal([0x8000, 5432], At(Table.InputRegister, 20, 2));
        Assert.Equal([3, 2], At(Table.InputRegister, 1002, 2));
        Assert.Equal([1, 2, 0], At(Table.InputRegister, 3000, 3));
        Assert.Equal([0xFFFF, 1235], At(Table.InputRegister, 4000, 2));
        Assert.Equal([0xFFFF, 3, 4], At(Table.InputRegister, 5003, 3));
    }

    [Fact]
    public void Commands_sit_at_the_documented_addresses_and_reach_the_plc()
    {
        FieldOutputs commands = new(Yard) { Stop = true, AdvisedSpeedMps = 1.75 };
        commands.BeginTick();
        (commands.Steps[1], commands.FallbackSteps[1], commands.Steps[^1]) = (4, 1, 2);
        PlcCommands heard = new(Yard);

        controller.Write(commands, image);
        plc.Read(image, heard);

        Assert.Equal([1, 1, 1750], At(Table.HoldingRegister, 0, 3));
        Assert.Equal([0, 0, 4, 1], At(Table.HoldingRegister, 10, 4));
        Assert.Equal(commands.Steps, heard.Steps);
        Assert.Equal(commands.FallbackSteps, heard.FallbackSteps);
        Assert.Equal((1, true, 1.75), (heard.Heartbeat, heard.Stop, heard.AdvisedSpeedMps));
    }

    [Fact]
    public void Every_reading_survives_the_registers_through_many_wraps()
    {
        Random random = new(3);
        for (int scan = 0; scan < 200; scan++)
        {
            truth.ClockMs += random.Next(100_000_000);
            truth.Scale = new ScaleReading(truth.Scale.Count + random.Next(9000), random.Next(30_000));
            Fill(truth.Counters, old =>
                random.Next(3) > 0 ? old : new(old.Count + random.Next(-9000, 30_000), truth.ClockMs + random.Next(-99, 9)));
            Fill(truth.RadarMps, _ => random.Next(4) == 0 ? double.NaN : 20 * random.NextDouble() - 5);
            Fill(truth.FreeLengthM, _ => random.Next(4) == 0 ? double.NaN : 1500 * random.NextDouble());
            Fill(truth.Retarders, _ => new(random.Next(9), random.Next(2) == 0, random.Next(2) == 0));
            Fill(truth.Switches, _ => (SwitchReading)random.Next(3));

            Scan();

            Assert.Equal((truth.ClockMs, truth.Scale), (seen.ClockMs, seen.Scale));
            Assert.Equal(truth.Counters, seen.Counters);
            Assert.Equal(truth.Retarders, seen.Retarders);
            Assert.Equal(truth.Switches, seen.Switches);
            Assert.All(truth.RadarMps.Zip(seen.RadarMps), pair => Assert.Equal(pair.First, pair.Second, 0.00051));
            Assert.All(truth.FreeLengthM.Zip(seen.FreeLengthM), pair => Assert.Equal(pair.First, pair.Second, 0.051));
        }

        Assert.True(seen.ClockMs > 2L * uint.MaxValue && seen.Counters[0].Count > 3 * 65_536);
    }

    [Fact]
    public void Stop_low_air_and_silent_instruments_sit_at_the_documented_addresses_and_reach_the_controller()
    {
        (truth.Weather, truth.Scale) = (new Weather(2, 90, 10), new ScaleReading(3, 6000));
        Scan();
        Assert.Equal((false, false, false, false), (seen.StopInput, seen.LowAir, seen.WeatherIsStale, seen.Scale.IsStale));

        (truth.StopInput, truth.LowAir, truth.WeatherIsStale, truth.Scale) = (true, true, true, new ScaleReading(3, 0, IsStale: true));
        Scan();

        Assert.Equal([0xFFFF, 0xFFFF, 0x8000, 3, 0xFFFF, 0b111], At(Table.InputRegister, 3, 6));
        Assert.Equal((true, true, true), (seen.StopInput, seen.LowAir, seen.WeatherIsStale));
        Assert.Equal((new Weather(2, 90, 10), new ScaleReading(3, 6000, IsStale: true)), (seen.Weather, seen.Scale));
    }

    [Fact]
    public void Idle_counter_keeps_its_time_while_the_clock_wraps()
    {
        (truth.ClockMs, truth.Counters[0]) = (1000, new CounterReading(4, 990));
        for (int day = 0; day < 120; day++, truth.ClockMs += 86_400_000)
        {
            Scan();
            Assert.Equal(new CounterReading(4, 990), seen.Counters[0]);
        }
    }

    [Fact]
    public void Time_does_not_run_back_when_the_plc_restarts()
    {
        foreach (long clockMs in (long[])[500_000, 40, 60])
        {
            truth.ClockMs = clockMs;
            Scan();
        }

        Assert.Equal(500_020, seen.ClockMs);
    }

    [Fact]
    public void Value_out_of_range_is_held_at_the_end_and_is_not_no_signal()
    {
        (truth.FreeLengthM[0], truth.FreeLengthM[1], truth.RadarMps[0]) = (9000, -2, -99);
        Scan();
        Assert.Equal(6553.4, seen.FreeLengthM[0], 6);
        Assert.Equal(0, seen.FreeLengthM[1]);
        Assert.Equal(-32.767, seen.RadarMps[0], 6);
    }

    [Theory]
    [InlineData(PointType.F32, WordOrder.HighFirst, 1, 1.5, 0x3FC0, 0x0000)]
    [InlineData(PointType.F32, WordOrder.LowFirst, 1, -2.5, 0x0000, 0xC020)]
    [InlineData(PointType.U32, WordOrder.LowFirst, 0.5, 1_073_741_824.5, 0x0001, 0x8000)]
    [InlineData(PointType.I32, WordOrder.HighFirst, 0.25, -0.5, 0xFFFF, 0xFFFE)]
    public void Wide_point_follows_its_type_word_order_and_scale(
        PointType type, WordOrder order, double scale, double value, int first, int second)
    {
        BoundPoint bound = new(new Point("V", "speed_mps", Table.InputRegister, 0, type) { WordOrder = order, Scale = scale }, 0);
        ushort[] words = new ushort[2];
        bound.SetValue(words, value);
        Assert.Equal([(ushort)first, (ushort)second], words);
        Assert.Equal(value, bound.Value(words));
    }

    [Fact]
    public void Point_may_have_several_no_signal_values()
    {
        BoundPoint bound = new(new Point("V", "speed_mps", Table.InputRegister, 0, PointType.U16) { NoSignal = [0, 0xFFFF] }, 0);
        Assert.Equal([double.NaN, double.NaN, 40_000], [bound.Value([0]), bound.Value([0xFFFF]), bound.Value([40_000])]);
    }

    [Fact]
    public void Coding_allocates_nothing()
    {
        (FieldOutputs commands, PlcCommands heard) = (new(Yard), new(Yard));
        long before = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            before = GC.GetAllocatedBytesForCurrentThread();
            Scan();
            controller.Write(commands, image);
            plc.Read(image, heard);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static void Fill<T>(T[] readings, Func<T, T> next) => readings.Select(next).ToArray().CopyTo(readings, 0);

    private void Scan()
    {
        plc.Write(truth, image);
        controller.Read(image, seen);
    }

    private ushort[] At(Table table, ushort address, int count)
    {
        ushort[] values = new ushort[count];
        Assert.Equal(ExceptionCode.None, new ImageUnits(image).Read(1, table, address, values));
        return values;
    }
}
