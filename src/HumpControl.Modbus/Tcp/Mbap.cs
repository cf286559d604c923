using HumpControl.Modbus.Protocol;

namespace HumpControl.Modbus.Tcp;

/// <summary>Modbus TCP's framing: writes its header, and cuts a stream into frames however the bytes arrive.</summary>
internal sealed class Mbap
{
    public const int HeaderBytes = 7;
    public const int LongestFrameBytes = HeaderBytes + Pdu.LongestBytes;

    private readonly byte[] received = new byte[2 * LongestFrameBytes];
    private int start;
    private int end;

    /// <summary>
    /// Puts the header before a unit that is already at <see cref="HeaderBytes"/>, and returns the whole frame.
    /// </summary>
    public static ReadOnlySpan<byte> Seal(Span<byte> frame, ushort transaction, byte unit, int pduBytes)
    {
        Pdu.PutWord(frame, 0, transaction);
        Pdu.PutWord(frame, 2, 0);
        Pdu.PutWord(frame, 4, 1 + pduBytes);
        frame[6] = unit;
        return frame[..(HeaderBytes + pduBytes)];
    }

    /// <summary>Where to receive into once no whole frame is left. It overwrites the frames already taken.</summary>
    public Span<byte> Room()
    {
        received.AsSpan(start..end).CopyTo(received);
        (start, end) = (0, end - start);
        return received.AsSpan(end);
    }

    public void Received(int bytes) => end += bytes;

    /// <exception cref="IOException">The stream is not Modbus, and nothing marks where a frame might start again.</exception>
    public bool TryTake(out ushort transaction, out byte unit, out ReadOnlySpan<byte> pdu)
    {
        ReadOnlySpan<byte> waiting = received.AsSpan(start..end);
        (transaction, unit) = (0, 0);
        pdu = default;
        if (waiting.Length < HeaderBytes)
        {
            return false;
        }

        int pduBytes = Pdu.WordAt(waiting, 4) - 1;
        if (Pdu.WordAt(waiting, 2) != 0 || pduBytes is < 1 or > Pdu.LongestBytes)
        {
            throw new IOException($"{Convert.ToHexString(waiting[..HeaderBytes])} is not a Modbus TCP header");
        }

        if (waiting.Length < HeaderBytes + pduBytes)
        {
            return false;
        }

        (transaction, unit) = (Pdu.WordAt(waiting, 0), waiting[6]);
        pdu = waiting.Slice(HeaderBytes, pduBytes);
        start += HeaderBytes + pduBytes;
        return true;
    }
}
