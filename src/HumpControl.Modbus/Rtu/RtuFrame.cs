using System.Buffers.Binary;
using HumpControl.Modbus.Protocol;

namespace HumpControl.Modbus.Rtu;

/// <summary>Modbus RTU's frame: a unit, a protocol data unit, and a CRC with its low byte first.</summary>
internal static class RtuFrame
{
    public const int OverheadBytes = 3;
    public const int LongestBytes = Pdu.LongestBytes + OverheadBytes;

    /// <summary>Wraps a protocol data unit that is already at index 1, and returns the whole frame.</summary>
    public static ReadOnlySpan<byte> Seal(Span<byte> frame, byte unit, int pduBytes)
    {
        frame[0] = unit;
        BinaryPrimitives.WriteUInt16LittleEndian(frame[(1 + pduBytes)..], Crc(frame[..(1 + pduBytes)]));
        return frame[..(pduBytes + OverheadBytes)];
    }

    public static bool IsIntact(ReadOnlySpan<byte> frame) =>
        frame.Length > OverheadBytes && Crc(frame[..^2]) == BinaryPrimitives.ReadUInt16LittleEndian(frame[^2..]);

    public static ReadOnlySpan<byte> PduOf(ReadOnlySpan<byte> frame) => frame[1..^2];

    private static ushort Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0xFFFF;
        foreach (byte next in bytes)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
            }
        }

        return (ushort)crc;
    }
}
