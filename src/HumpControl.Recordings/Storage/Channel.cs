using System.Globalization;

namespace HumpControl.Recordings.Storage;

/// <summary>One signal of one device. Its value is always 64 bits, so that equal values are equal to the last bit.</summary>
public sealed class Channel
{
    private Channel(Signal signal, string device, int index) => (Of, Device, Index) = (signal, device, index);

    public string Device { get; }

    /// <summary>The device's place among those of its kind.</summary>
    public int Index { get; }

    public string Signal => Of.Name;

    public SignalKind Kind => Of.Kind;

    /// <summary>A step, a fallback step, the advised speed, the stop, the mode or a route request.</summary>
    public bool IsCommand => Of.IsCommand;

    /// <summary>It comes from the yard, and not from the service, its operator or its clock.</summary>
    public bool IsSensor => Of.IsSensor;

    internal Signal Of { get; }

    /// <summary>Everything that is recorded of a tick in this yard, but a hump list.</summary>
    public static ImmutableArray<Channel> AllOf(Yard yard) =>
        [.. Signals.All.SelectMany(signal => signal.Devices(yard).Select((device, index) => new Channel(signal, device, index)))];

    public static bool HaveSameDevices(Yard one, Yard other) =>
        AllOf(one).Select(channel => channel.Device).SequenceEqual(AllOf(other).Select(channel => channel.Device));

    public static void GetAll(ImmutableArray<Channel> channels, FieldInputs field, FieldOutputs commands, Span<long> values)
    {
        for (int index = 0; index < channels.Length; index++)
        {
            values[index] = channels[index].Get(field, commands);
        }
    }

    public long Get(FieldInputs field, FieldOutputs commands) => Of.Get(new Scan(field, commands), Index);

    public void Set(FieldInputs field, FieldOutputs commands, long value) => Of.Set(new Scan(field, commands), Index, value);

    /// <summary>Text that parses back to the same value. A reading with no signal is <c>none</c>.</summary>
    public string Text(long value) => Kind switch
    {
        SignalKind.Word => Of.Words[(int)value],
        SignalKind.Real => BitConverter.Int64BitsToDouble(value) is var real && double.IsNaN(real)
            ? "none"
            : real.ToString(CultureInfo.InvariantCulture),
        _ => value.ToString(CultureInfo.InvariantCulture),
    };
}
