using System.Buffers;

namespace HumpControl.Service.Restart;

/// <summary>
/// A file that can be replaced on a full disk. It and a spare are padded with blanks, and take turns: the spare is overwritten
/// where it lies and then takes the file's name, so no block is ever given back or asked for.
/// </summary>
internal static class ReservedFile
{
    /// <summary>Room for a dozen more hump lists.</summary>
    private const int RoomBytes = 256 << 10;

    private const byte Blank = (byte)' ';

    /// <summary>A power cut leaves the old file or the new one, never a part of either.</summary>
    public static void Write(string path, byte[] text)
    {
        (string draft, string spare) = ($"{path}.new", $"{path}.spare");
        PrivateFile.MakeFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        if (!File.Exists(path))
        {
            Fill(draft, text);
            File.Move(draft, path);
        }

        // If a draft is left, the last turn was broken off, and the spare may be only a second name of the file itself.
        if (!Path.Exists(draft) && File.Exists(spare))
        {
            File.Move(spare, draft);
        }

        Fill(draft, text);
        PrivateFile.Restrict(path);
        File.Replace(draft, path, spare);

        // .NET cannot sync a folder. On journalling file systems, syncing the renamed file commits its new name too.
        using FileStream renamed = PrivateFile.Open(path, FileMode.OpenOrCreate);
        renamed.Flush(flushToDisk: true);
    }

    private static void Fill(string path, byte[] text)
    {
        PrivateFile.Restrict(path);
        using FileStream file = PrivateFile.Open(path, FileMode.OpenOrCreate);
        using IMemoryOwner<byte> pooled = MemoryPool<byte>.Shared.Rent((int)file.Length);
        Span<byte> old = pooled.Memory.Span[..(int)file.Length];
        file.ReadExactly(old);
        file.Position = 0;
        file.Write(text);
        file.Write(Blanks(old.TrimEnd(Blank).Length - text.Length));
        try
        {
            file.Seek(0, SeekOrigin.End);
            file.Write(Blanks(file.Length < text.Length + RoomBytes / 2 ? text.Length + RoomBytes - (int)file.Length : 0));
        }
        catch (Exception failed) when (PrivateFile.IsFailure(failed))
        {
            // The text is whole. More room is taken when there is some.
        }

        file.Flush(flushToDisk: true);
    }

    private static byte[] Blanks(int count) => [.. Enumerable.Repeat(Blank, Math.Max(0, count))];
}
