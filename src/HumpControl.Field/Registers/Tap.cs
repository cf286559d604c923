using System.Runtime.CompilerServices;

namespace HumpControl.Field.Registers;

/// <summary>A point bound to its place in an image, with its coding worked out once.</summary>
internal readonly struct Tap
{
    private const long Never = -1;

    private readonly int low;
    private readonly int high;
    private readonly int bit;
    private readonly int unusedBits;
    private readonly PointType type;
    private readonly double scale;
    private readonly double perScale;
    private readonly double least;
    private readonly double most;
    private readonly long noSignal;
    private readonly uint[]? otherNoSignals;

    public Tap(Point point, int slot)
    {
        bool highFirst = point.WordOrder == WordOrder.HighFirst;
        (high, low) = point.Width == 1 ? (-1, slot) : highFirst ? (slot, slot + 1) : (slot + 1, slot);
        (bit, type, scale, perScale) = (point.Bit, point.Type, point.Scale, 1 / point.Scale);
        unusedBits = point.Width == 1 ? 16 : 0;
        noSignal = point.NoSignal.IsEmpty ? Never : point.NoSignal[0];
        otherNoSignals = point.NoSignal.Length > 1 ? [.. point.NoSignal.Skip(1)] : null;
        (least, most) = type switch
        {
            PointType.I16 => ((double)short.MinValue, (double)short.MaxValue),
            PointType.I32 => (int.MinValue, int.MaxValue),
            PointType.U32 => (0, uint.MaxValue),
            _ => (0, ushort.MaxValue),
        };

        // A value out of range is held at the end of the range, and must not turn into no signal there.
        least += point.NoSignal.Contains(Bits((long)least)) ? 1 : 0;
        most -= point.NoSignal.Contains(Bits((long)most)) ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Raw(ushort[] words) => high < 0 ? words[low] : (uint)words[high] << 16 | words[low];

    /// <summary>Keeps as many low bits as fit, as a counter that wraps does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetRaw(ushort[] words, long value)
    {
        words[low] = (ushort)value;
        if (high >= 0)
        {
            words[high] = (ushort)(value >> 16);
        }
    }

    /// <summary>The shortest way from <paramref name="from"/> to the raw value, round the wrap if need be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Since(ushort[] words, uint from) => (int)(Raw(words) - from) << unusedBits >> unusedBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Flag(ushort[] words) => (words[low] >> bit & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetFlag(ushort[] words, bool on) => words[low] = (ushort)(words[low] & ~(1 << bit) | (on ? 1 : 0) << bit);

    /// <summary>NaN for no signal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(ushort[] words)
    {
        uint raw = Raw(words);
        if (raw == noSignal || (otherNoSignals is not null && otherNoSignals.Contains(raw)))
        {
            return double.NaN;
        }

        return scale * (type == PointType.F32 ? Finite(raw) : least < 0 ? (double)Since(words, 0) : raw);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetValue(ushort[] words, double value)
    {
        if (double.IsNaN(value) && noSignal != Never)
        {
            SetRaw(words, noSignal);
        }
        else if (type == PointType.F32)
        {
            SetRaw(words, BitConverter.SingleToUInt32Bits((float)(value * perScale)));
        }
        else
        {
            double steps = Math.Round(value * perScale);
            SetRaw(words, (long)(steps < least ? least : steps > most ? most : steps));
        }
    }

    private static double Finite(uint raw) =>
        BitConverter.UInt32BitsToSingle(raw) is var value && float.IsFinite(value) ? value : double.NaN;

    private uint Bits(long value) => (uint)value << unusedBits >> unusedBits;
}
