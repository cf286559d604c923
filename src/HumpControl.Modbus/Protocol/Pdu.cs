using System.Buffers.Binary;

namespace HumpControl.Modbus.Protocol;

internal enum Function : byte
{
    ReadCoils = 1,
    ReadDiscreteInputs = 2,
    ReadHoldingRegisters = 3,
    ReadInputRegisters = 4,
    WriteSingleCoil = 5,
    WriteSingleRegister = 6,
    WriteMultipleCoils = 15,
    WriteMultipleRegisters = 16,
    ReadWriteMultipleRegisters = 23,
}

/// <summary>The coding of a protocol data unit, which every framing shares.</summary>
internal static class Pdu
{
    public const int LongestBytes = 253;
    public const byte Broadcast = 0;
    public const byte ExceptionFlag = 0x80;
    public const ushort CoilOn = 0xFF00;
    public const int Addresses = 0x10000;

    /// <summary>A function code, an address, and a count or value: how every request starts.</summary>
    public const int HeadBytes = 5;

    public static ushort WordAt(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16BigEndian(bytes[at..]);

    public static void PutWord(Span<byte> bytes, int at, int word) =>
        BinaryPrimitives.WriteUInt16BigEndian(bytes[at..], (ushort)word);

    public static bool HoldsBits(this Table table) => table is Table.Coil or Table.DiscreteInput;

    /// <summary>The size of a byte count followed by this many values.</summary>
    public static int DataBytes(Table table, int count) => 1 + (table.HoldsBits() ? (count + 7) / 8 : 2 * count);

    /// <summary>Writes a byte count and the values, bits from the least significant up, and returns their size.</summary>
    public static int PutData(Table table, ReadOnlySpan<ushort> values, Span<byte> data)
    {
        int size = DataBytes(table, values.Length);
        data[..size].Clear();
        data[0] = (byte)(size - 1);
        for (int index = 0; index < values.Length; index++)
        {
            if (!table.HoldsBits())
            {
                PutWord(data, 1 + 2 * index, values[index]);
            }
            else if (values[index] != 0)
            {
                data[1 + index / 8] |= (byte)(1 << index % 8);
            }
        }

        return size;
    }

    /// <summary>False unless the data is a byte count and exactly as many values as are asked for.</summary>
    public static bool TryTakeData(Table table, ReadOnlySpan<byte> data, Span<ushort> values)
    {
        if (data.Length != DataBytes(table, values.Length) || data[0] != data.Length - 1)
        {
            return false;
        }

        for (int index = 0; index < values.Length; index++)
        {
            values[index] = table.HoldsBits() ? (ushort)(data[1 + index / 8] >> index % 8 & 1) : WordAt(data, 1 + 2 * index);
        }

        return true;
    }
}
