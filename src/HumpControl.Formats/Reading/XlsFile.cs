using System.Buffers.Binary;

namespace HumpControl.Formats.Reading;

/// <summary>
/// What must be known of an xls file beyond what ExcelDataReader tells. The layouts are [MS-CFB]'s and [MS-XLS]'s.
/// </summary>
internal static class XlsFile
{
    private const int SectorBytes = 512;

    /// <summary>
    /// The library reads #N/A and its kin as empty, and an empty handling cell means an ordinary wagon. So the records of such
    /// cells are searched for in the file's bytes, on whichever sheet they lie.
    /// </summary>
    public static HashSet<(int Row, int Column)> ErrorCells(Stream stream, FaultList faults)
    {
        byte[] bytes = stream.Length <= Workbook.MaxUnpackedBytes ? new byte[stream.Length] : throw Workbook.TooLarge(faults);
        stream.ReadExactly(bytes);
        stream.Position = 0;
        CheckHeader(bytes);

        HashSet<(int Row, int Column)> cells = [];
        for (int at = SectorBytes; at < bytes.Length; at++)
        {
            // A BoolErr record with its error flag, or a Formula record whose last result is an error.
            if (bytes.AsSpan(at) is [0x05, 0x02, 8, 0, _, _, _, 0, _, _, _, 1, ..]
                or [0x06, 0, _, _, _, _, _, 0, _, _, 2, _, _, _, _, _, 0xFF, 0xFF, ..])
            {
                cells.Add((BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at + 4)), bytes[at + 6]));
            }
        }

        return cells;
    }

    /// <summary>
    /// The library sizes its tables by the sector size and the count of index sectors, however large those are.
    /// </summary>
    private static void CheckHeader(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < SectorBytes || bytes[30..34] is not [9, 0, 6, 0]
            || BinaryPrimitives.ReadUInt32LittleEndian(bytes[72..]) > 1 + bytes.Length / (SectorBytes * 128 * 127))
        {
            throw new InvalidDataException("The compound file's header is damaged.");
        }
    }
}
