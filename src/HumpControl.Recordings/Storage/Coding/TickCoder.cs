using System.Numerics;

namespace HumpControl.Recordings.Storage.Coding;

/// <summary>
/// Codes each tick against those before it, as docs/recordings.md lays down. The gauges' noise is most of a recording and
/// has no repeats for a general compressor to find; and since the odds carry over, a block can be short at little cost.
/// </summary>
internal sealed class TickCoder
{
    /// <summary>.NET's NaN, which has its sign bit set.</summary>
    private const long NoSignal = unchecked((long)0xFFF8_0000_0000_0000);

    /// <summary>A reading further than this from its running mean is a jump, and the mean starts again from it.</summary>
    private const long LargestNoise = 255;

    private const int MeanShift = 3;
    private const int LengthBits = 7;
    private const int LearntBits = 5;

    private readonly BitCoder bits;
    private readonly History[] histories;

    public TickCoder(ImmutableArray<Column> columns, BitCoder bits)
    {
        Dictionary<string, Odds> odds =
            columns.Select(column => column.Signal).Distinct().ToDictionary(name => name, _ => new Odds());
        this.bits = bits;
        histories = [.. columns.Select(column => new History(odds[column.Signal], column.Kind == SignalKind.Real, column.Grid))];
    }

    /// <summary>Writes the values, or overwrites them with those read.</summary>
    /// <exception cref="InvalidDataException">What was read makes no sense.</exception>
    public void Code(Span<long> values)
    {
        for (int column = 0; column < histories.Length; column++)
        {
            ref History history = ref histories[column];
            Odds odds = history.Odds;
            long value = values[column];
            history.HasChanged =
                bits.Code(ref history.HasChanged ? ref odds.ChangesAgain : ref odds.Changes, value != history.Last);
            if (history.HasChanged)
            {
                history.Last =
                    history.IsReal ? CodeReal(ref history, value) : history.Last + CodeNumber(odds, value - history.Last);
            }

            values[column] = history.Last;
        }
    }

    private long CodeReal(ref History history, long value)
    {
        if (!bits.Code(ref history.Odds.IsOnGrid, history.Grid.TryPlace(value, out long place)))
        {
            return bits.Code(ref history.Odds.IsNoSignal, value == NoSignal) ? NoSignal : (long)bits.CodePlain(64, (ulong)value);
        }

        long expected = history.Sum >> MeanShift;
        long off = CodeNumber(history.Odds, place - expected);
        history.Sum = off is >= -LargestNoise and <= LargestNoise ? history.Sum + off : expected + off << MeanShift;
        return history.Grid.ValueAt(expected + off);
    }

    /// <summary>Elias's gamma code of the number's zigzag form, with learnt odds for its length and its first bits.</summary>
    private long CodeNumber(Odds odds, long number)
    {
        ulong zigzag = (ulong)(number << 1 ^ number >> 63);
        int length = (int)bits.CodeTree(odds.Length, LengthBits, (ulong)(64 - BitOperations.LeadingZeroCount(zigzag)));
        if (length is 0 or > 64)
        {
            return length == 0 ? 0 : throw new InvalidDataException("a number is longer than 64 bits");
        }

        int learnt = Math.Min(length - 1, LearntBits), plain = length - 1 - learnt;
        ulong first = 1UL << learnt | bits.CodeTree(odds.FirstBits.AsSpan(length << LearntBits), learnt, zigzag >> plain);
        zigzag = first << plain | bits.CodePlain(plain, zigzag);
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    private record struct History(Odds Odds, bool IsReal, Grid Grid)
    {
        public long Last;
        public bool HasChanged;

        /// <summary>Eight times the running mean of the places on the grid.</summary>
        public long Sum;
    }

    /// <summary>All the devices that have a signal share its odds, and so learn them quickly.</summary>
    private sealed class Odds
    {
        public readonly ushort[] Length = [.. Enumerable.Repeat(BitCoder.EvenOdds, 1 << LengthBits)];
        public readonly ushort[] FirstBits = [.. Enumerable.Repeat(BitCoder.EvenOdds, 65 << LearntBits)];
        public ushort Changes = BitCoder.EvenOdds;
        public ushort ChangesAgain = BitCoder.EvenOdds;
        public ushort IsOnGrid = BitCoder.EvenOdds;
        public ushort IsNoSignal = BitCoder.EvenOdds;
    }
}
