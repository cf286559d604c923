using System.Collections;
using System.Reflection;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Registers;
using HumpControl.Files;
using HumpControl.Physics.Layout;
using HumpControl.Recordings.Storage;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Formats.Tests;

/// <summary>
/// Recordings of random ticks. Inputs are filled and compared by reflection, so a property that the format forgets fails a test.
/// </summary>
internal static class Tape
{
    public static readonly Yard Yard = YardFile.Load(Repository.PathOf("config/yards/small.yaml"));

    public static readonly RecordingHeader Header = new()
    {
        YardText = Yard.FileText,
        Control = new ControlSettings(),
        Source = RecordingSource.Service,
        Policy = "classic",
        StartedAt = new DateTimeOffset(2026, 3, 1, 8, 30, 0, TimeSpan.Zero),
    };

    private static readonly double[] Odd =
        [double.NaN, -double.NaN, 0.0, -0.0, double.PositiveInfinity, double.Epsilon, double.MaxValue,
            BitConverter.Int64BitsToDouble(0x7FF8_0000_0000_1234)];

    /// <summary>Returns the file, and each tick as <see cref="Describe"/> gives it.</summary>
    public static (byte[] Bytes, List<string> Ticks) Write(
        int ticks, int ticksInBlock, RegisterMap map = null, RecordingHeader header = null)
    {
        (Random random, MemoryStream file, List<string> written) = (new Random(1), new MemoryStream(), []);
        RecordingWriter writer = new(file, header ?? Header, Yard, map ?? RegisterMap.Default(Yard));
        (FieldInputs field, FieldOutputs commands) = (new(Yard), new(Yard));
        HumpList list = HumpListFile.Parse(
            "wagon,type,gross_t,track,cut,handling,axles,tare_t,length_m\n"
            + "Вагон \"1\",tank,71.333,1,a,careful,8,49,21.1\n2,flat,24.9,3,,no-hump,,,\n",
            "Поезд.csv", Yard);
        for (int tick = 1; tick <= ticks; tick++)
        {
            Scramble(field, random);
            Scramble(commands, random);
            field.Train = tick % 7 == 0 ? new Train(tick, list, Revision: tick / 7) : null;
            writer.Append(field, commands, Header.StartedAt.AddMilliseconds(20 * tick));
            written.Add(Describe(field, commands));
            if (tick % ticksInBlock == 0)
            {
                writer.Flush();
            }
        }

        writer.End("the test ended");
        return (file.ToArray(), written);
    }

    public static List<string> Read(byte[] bytes, Action<InputFault> warn = null)
    {
        using RecordingReader reader = new(new MemoryStream(bytes), "tape", warn);
        (FieldInputs field, FieldOutputs commands, List<string> read) = (new(reader.Yard), new(reader.Yard), []);
        while (reader.Read(field, commands))
        {
            read.Add(Describe(field, commands));
        }

        return read;
    }

    /// <summary>Where each block starts, and lastly the file's length, by the layout in docs/recordings.md.</summary>
    public static List<int> BlockStarts(byte[] bytes)
    {
        List<int> starts = [10];
        while (starts[^1] < bytes.Length)
        {
            starts.Add(starts[^1] + 10 + (int)(BitConverter.ToUInt32(bytes, starts[^1]) >> 8));
        }

        return starts;
    }

    public static object Scrambled(Type type, Random random) => type switch
    {
        _ when type == typeof(bool) => random.Next(2) == 0,
        _ when type == typeof(int) => random.Next(2) == 0 ? random.Next(5) : (int)random.NextInt64(),
        _ when type == typeof(long) =>
            random.Next(9) == 0 ? long.MinValue : random.NextInt64(long.MinValue, long.MaxValue) >> random.Next(64),
        _ when type == typeof(double) => random.Next(6) switch
        {
            0 => Odd[random.Next(Odd.Length)],
            1 => random.NextDouble(),
            2 => 0.1 * random.Next(5000),
            3 => 1234.5 / random.Next(1, 60_000),
            4 => 0.5 * random.NextSingle(),
            _ => 0.001 * random.Next(-300, 9000),
        },
        { IsEnum: true } => Enum.GetValues(type).GetValue(random.Next(Enum.GetValues(type).Length)),
        _ => Scramble(Activator.CreateInstance(type), random),
    };

    private static object Scramble(object target, Random random)
    {
        foreach (PropertyInfo property in Recorded(target).Where(property => property.PropertyType != typeof(Train)))
        {
            if (property.GetValue(target) is Array items)
            {
                items.SetValue(Scrambled(items.GetType().GetElementType(), random), random.Next(items.Length));
            }
            else if (random.Next(3) > 0)
            {
                property.SetValue(target, Scrambled(property.PropertyType, random));
            }
        }

        return target;
    }

    private static IEnumerable<PropertyInfo> Recorded(object target) => target.GetType()
        .GetProperties(BindingFlags.Public | BindingFlags.Instance)
        .Where(property => target is FieldOutputs
            ? property.Name is "Steps" or "FallbackSteps" or "AdvisedSpeedMps" or "Stop" or "Mode" or "AcceptsTrain"
            : property.CanWrite || property.PropertyType.IsArray);

    private static string Describe(FieldInputs field, FieldOutputs commands) => Describe(field) + Describe(commands);

    private static string Describe(object value) => value switch
    {
        double real => $"{BitConverter.DoubleToInt64Bits(real):x}",
        null or string or bool or int or long or Enum => $"{value ?? "null"}",
        ListedWagon listed =>
            $"{listed.Number} {listed.Wagon.Type.Name} {Describe(listed.Wagon.MassKg)} {listed.Route.Track} "
            + $"{listed.Handling} {Describe(listed.Cut)} {listed.Stated} {listed.Wagon.Axles} {Describe(listed.Wagon.LengthM)}",
        IEnumerable items => $"[{string.Join(' ', items.Cast<object>().Select(Describe))}]",
        _ => $"({string.Join(' ', Recorded(value).Select(property => $"{property.Name}={Describe(property.GetValue(value))}"))})",
    };
}
