namespace HumpControl.Recordings.Storage.Coding;

/// <summary>
/// A binary arithmetic coder with adaptive odds (Witten, Neal and Cleary 1987, in the form without carries). One class
/// both writes and reads, so that whatever is built on it is written once and the two directions cannot drift apart.
/// </summary>
internal sealed class BitCoder
{
    public const ushort EvenOdds = 1 << 15;

    /// <summary>Odds move a 64th of the way towards each bit seen.</summary>
    private const int Inertia = 6;

    private byte[] bytes = new byte[1 << 16];
    private int length;
    private int place;
    private uint low;
    private uint high;
    private uint seen;
    private bool isReading;

    /// <summary>The bytes written so far.</summary>
    public int Length => place;

    public void BeginWriting() => (place, low, high, isReading) = (0, 0, uint.MaxValue, false);

    public ReadOnlySpan<byte> EndWriting()
    {
        for (int shift = 24; shift >= 0; shift -= 8)
        {
            Put((byte)(low >> shift));
        }

        return bytes.AsSpan(0, place);
    }

    public void BeginReading(ReadOnlySpan<byte> coded)
    {
        bytes = coded.Length > bytes.Length ? new byte[coded.Length] : bytes;
        coded.CopyTo(bytes);
        (length, place, low, high, isReading) = (coded.Length, 0, 0, uint.MaxValue, true);
        for (int count = 0; count < 4; count++)
        {
            seen = seen << 8 | Take();
        }
    }

    /// <summary>Writes <paramref name="bit"/>, or ignores it and reads one. Either way it returns the bit in the file.</summary>
    /// <param name="odds">The chance of a 1, in 65536ths.</param>
    /// <exception cref="InvalidDataException">The bytes have run out.</exception>
    public bool Code(ref ushort odds, bool bit)
    {
        uint middle = low + (uint)((ulong)(high - low) * odds >> 16);
        bit = isReading ? seen <= middle : bit;
        (low, high) = bit ? (low, middle) : (middle + 1, high);
        odds = (ushort)(bit ? odds + (65536 - odds >> Inertia) : odds - (odds >> Inertia));
        while ((low ^ high) >> 24 == 0)
        {
            if (isReading)
            {
                seen = seen << 8 | Take();
            }
            else
            {
                Put((byte)(low >> 24));
            }

            (low, high) = (low << 8, high << 8 | 0xFF);
        }

        return bit;
    }

    /// <summary>The lowest bits of a value, highest first, at even odds.</summary>
    public ulong CodePlain(int bits, ulong value)
    {
        ulong coded = 0;
        while (bits-- > 0)
        {
            ushort odds = EvenOdds;
            coded = coded << 1 | (Code(ref odds, (value >> bits & 1) != 0) ? 1u : 0);
        }

        return coded;
    }

    /// <summary>The lowest bits of a value, highest first, each with the odds that belong to the bits before it.</summary>
    public ulong CodeTree(Span<ushort> odds, int bits, ulong value)
    {
        int node = 1;
        for (int bit = bits - 1; bit >= 0; bit--)
        {
            node = node << 1 | (Code(ref odds[node], (value >> bit & 1) != 0) ? 1 : 0);
        }

        return (ulong)(node - (1 << bits));
    }

    private byte Take() =>
        place < length ? bytes[place++] : throw new InvalidDataException("a block has fewer ticks than it says");

    private void Put(byte value)
    {
        if (place == bytes.Length)
        {
            Array.Resize(ref bytes, 2 * bytes.Length);
        }

        bytes[place++] = value;
    }
}
