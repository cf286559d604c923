using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace HumpControl.Tables.Reading;

/// <summary>The container of an xls file, as [MS-CFB] lays it out. A damaged one throws whatever it runs into.</summary>
internal static class CompoundFile
{
    private const int SectorBytes = 512, MiniSectorBytes = 64, EntryBytes = 128, LeastFullStreamBytes = 4096;

    /// <summary>The first stream that has one of these names; null if none has.</summary>
    public static byte[]? Stream(byte[] file, params string[] names)
    {
        // ExcelDataReader sizes its tables by the sector size and the count of index sectors, however large those are.
        if (file.AsSpan(30, 4) is not [9, 0, 6, 0]
            || ReadUInt32LittleEndian(file.AsSpan(72)) > 1 + file.Length / (SectorBytes * 128 * 127))
        {
            throw new InvalidDataException("The compound file's header is damaged.");
        }

        // The header lists the first 109 sectors of the allocation table, and a chain of index sectors lists the others.
        byte[][] sectors = [.. file.Chunk(SectorBytes).Skip(1)];
        List<int> tableSectors = [.. Numbers(file[76..SectorBytes])];
        for (int left = Number(file, 72), next = Number(file, 68); left > 0; left--)
        {
            tableSectors.AddRange(Numbers(sectors[next]).SkipLast(1));
            next = Numbers(sectors[next]).Last();
        }

        int[] table = [.. tableSectors.Take(Number(file, 44)).SelectMany(sector => Numbers(sectors[sector]))];
        byte[][] entries = [.. Chain(sectors, table, Number(file, 48)).Chunk(EntryBytes)];
        if (names.Select(name => Array.Find(entries, each => IsNamed(each, name))).OfType<byte[]>().FirstOrDefault()
            is not { } entry)
        {
            return null;
        }

        (int first, int length) = (Number(entry, 116), Number(entry, 120));
        return length >= LeastFullStreamBytes ? Chain(sectors, table, first)[..length] : Chain(
            [.. Chain(sectors, table, Number(entries[0], 116)).Chunk(MiniSectorBytes)],
            [.. Numbers(Chain(sectors, table, Number(file, 60)))],
            first)[..length];
    }

    private static bool IsNamed(byte[] entry, string name) =>
        Encoding.Unicode.GetString(entry, 0, 64).StartsWith(name + '\0', StringComparison.OrdinalIgnoreCase);

    private static int Number(byte[] bytes, int at) => ReadInt32LittleEndian(bytes.AsSpan(at));

    private static IEnumerable<int> Numbers(byte[] bytes) =>
        Enumerable.Range(0, bytes.Length / 4).Select(index => Number(bytes, 4 * index));

    private static byte[] Chain(byte[][] sectors, int[] table, int first)
    {
        using var bytes = new MemoryStream();
        for (int sector = first, count = 0; sector >= 0; sector = table[sector])
        {
            bytes.Write(++count <= sectors.Length ? sectors[sector] : throw new InvalidDataException("A chain is a loop."));
        }

        return bytes.ToArray();
    }
}
