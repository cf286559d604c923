using System.Text;

namespace HumpControl.Formats.Reading;

/// <summary>Turns a user's file into text, however an editor or a spreadsheet encoded it.</summary>
public static class TextFile
{
    public const int MaxBytes = 4 << 20;

    /// <exception cref="InputException">The file cannot be read, or is not text.</exception>
    public static string Read(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException(path, 0, "this is a folder, not a file");
        }

        try
        {
            // A pipe has no length to ask for, and a spreadsheet may still hold the file open.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            byte[] buffer = GC.AllocateUninitializedArray<byte>(MaxBytes + 1);
            return Decode(buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)), path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(path, 0, "no such file");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, 0, $"cannot be read: {error.Message}");
        }
    }

    /// <summary>Reads UTF-8 or UTF-16. Any other encoding is refused, since a code page can only be guessed.</summary>
    /// <exception cref="InputException">The bytes are too many, or are not text.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes, string fileName)
    {
        if (bytes.Length > MaxBytes)
        {
            throw new InputException(fileName, 0, $"the file is larger than {MaxBytes >> 20} MB");
        }

        Encoding encoding = bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
                throw new InputException(fileName, 0, "this is a workbook or an archive; save the table as CSV"),
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        string text = Tidy(encoding.GetString(bytes));
        int garbled = text.AsSpan().IndexOfAny('\uFFFD', '\0');
        return garbled < 0
            ? text
            : throw new InputException(
                fileName, text.AsSpan(0, garbled).Count('\n') + 1, "this is not UTF-8 or UTF-16 text; save it as UTF-8");
    }

    /// <summary>Drops the byte order mark and DOS's end-of-file mark, and makes line ends and no-break spaces plain.</summary>
    internal static string Tidy(string text) => text.TrimStart('\uFEFF').TrimEnd('\u001A')
        .Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').Replace('\u00A0', ' ').Replace('\u202F', ' ');

    internal static string BuiltIn(string name)
    {
        using Stream stream = typeof(TextFile).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{name} is not built in.");
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
