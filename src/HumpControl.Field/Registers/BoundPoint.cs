using System.Runtime.CompilerServices;

namespace HumpControl.Field.Registers;

/// <summary>A point bound to its place in an image, with its coding worked out once. The default is a point not wired.</summary>
internal readonly struct BoundPoint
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
    private readonly bool inverted;
    private readonly double periodK;
    private readonly int wrapsAt;
    private readonly int firstStep;

    /// <summary>For one-hot, by step.</summary>
    private readonly (int Slot, int Bit)[]? stepBits;

    public BoundPoint(Point point, int slot)
    {
        bool highFirst = point.WordOrder == WordOrder.HighFirst;
        (high, low) = point.Width == 1 ? (-1, slot) : highFirst ? (slot, slot + 1) : (slot + 1, slot);
        (bit, type, scale, perScale) = (point.Bit, point.Type, point.Scale, 1 / point.Scale);
        (IsWired, inverted, periodK, wrapsAt) = (true, point.Inverted, point.PeriodK ?? 0, point.WrapsAt ?? 0);
        stepBits = point.Type == PointType.OneHot
            ? [.. point.StepBits.Select(each => point.IsInBitTable ? (slot + each, 0) : (slot, each))]
            : null;
        (unusedBits, firstStep) = (point.Width == 1 ? 16 : 0, point.FirstStep);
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

    public bool IsWired { get; }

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

    /// <summary>As <see cref="Since"/>, for a count that may wrap before its type is full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CountedSince(ushort[] words, int count) =>
        wrapsAt == 0 ? Since(words, (uint)count) : Wrapped(Raw(words) - count + wrapsAt / 2) - wrapsAt / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetCount(ushort[] words, int count) => SetRaw(words, wrapsAt == 0 ? count : Wrapped(count));

    /// <summary>Of several one-hot bits the highest step counts, and none gives null if 0 has a bit of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int? Step(ushort[] words) => stepBits is null ? (int)Raw(words) : HighestBit(words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetStep(ushort[] words, int step)
    {
        if (stepBits is null)
        {
            SetRaw(words, step);
            return;
        }

        for (int each = 0; each < stepBits.Length; each++)
        {
            SetBit(ref words[stepBits[each].Slot], stepBits[each].Bit, firstStep + each == step);
        }
    }

    /// <summary>False if it is not wired.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Flag(ushort[] words) => IsWired && (words[low] >> bit & 1) != 0 != inverted;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetFlag(ushort[] words, bool on)
    {
        if (IsWired)
        {
            SetBit(ref words[low], bit, on != inverted);
        }
    }

    /// <summary>NaN for no signal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Value(ushort[] words)
    {
        uint raw = Raw(words);
        if (!IsWired || raw == noSignal || (otherNoSignals is not null && otherNoSignals.Contains(raw)))
        {
            return double.NaN;
        }

        double steps = type == PointType.F32 ? Finite(raw) : least < 0 ? (double)Since(words, 0) : raw;
        return periodK == 0 ? scale * steps : steps == 0 ? double.NaN : periodK / steps;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetValue(ushort[] words, double value)
    {
        if (!IsWired)
        {
            return;
        }

        double steps = periodK == 0 ? value * perScale : periodK / Math.Abs(value);

        // A period too long for its register is a wagon too slow to be seen.
        if ((double.IsNaN(value) || (periodK != 0 && steps > most)) && noSignal != Never)
        {
            SetRaw(words, noSignal);
        }
        else if (type == PointType.F32)
        {
            SetRaw(words, BitConverter.SingleToUInt32Bits((float)steps));
        }
        else
        {
            steps = Math.Round(steps);
            SetRaw(words, (long)(steps < least ? least : steps > most ? most : steps));
        }
    }

    private static void SetBit(ref ushort word, int bit, bool on) => word = (ushort)(word & ~(1 << bit) | (on ? 1 : 0) << bit);

    private static double Finite(uint raw) =>
        BitConverter.UInt32BitsToSingle(raw) is var value && float.IsFinite(value) ? value : double.NaN;

    private int Wrapped(long count) => (int)((count % wrapsAt + wrapsAt) % wrapsAt);

    private int? HighestBit(ushort[] words)
    {
        for (int step = stepBits!.Length - 1; step >= 0; step--)
        {
            if ((words[stepBits[step].Slot] >> stepBits[step].Bit & 1) != 0)
            {
                return firstStep + step;
            }
        }

        return firstStep > 0 ? 0 : null;
    }

    private uint Bits(long value) => (uint)value << unusedBits >> unusedBits;
}
