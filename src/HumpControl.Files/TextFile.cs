namespace HumpControl.Files;

/// <summary>Turns a user's file into text, however an editor or a spreadsheet encoded it.</summary>
public static class TextFile
{
    public const int MaxBytes = 4 << 20;

    /// <exception cref="InputException">The file cannot be read, or is not text.</exception>
    public static string Read(string path) => Decode(InputFile.Read(path), path);

    /// <summary>Reads UTF-8, UTF-16 or Windows-1251.</summary>
    /// <exception cref="InputException">The bytes are too many, or are not text.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes, string fileName)
    {
        if (bytes.Length > MaxBytes)
        {
            throw InputFile.TooLarge(fileName, MaxBytes);
        }

        if (IsWorkbook(bytes))
        {
            throw new InputException(fileName, 0, "this is a workbook or an archive, where text is wanted");
        }

        using var stream = new MemoryStream(bytes.ToArray());
        return Tidy(TextEncoding.Of(stream, fileName).GetString(bytes));
    }

    /// <summary>By its first bytes, since exports give any content the name of a workbook.</summary>
    public static bool IsWorkbook(ReadOnlySpan<byte> start) =>
        start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>Drops the byte order mark and DOS's end-of-file mark, and makes line ends and no-break spaces plain.</summary>
    public static string Tidy(string text) => text.TrimStart('\uFEFF').TrimEnd('\u001A')
        .Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').Replace('\u00A0', ' ').Replace('\u202F', ' ');

    /// <summary>A file that is embedded in the assembly of <paramref name="holder"/>.</summary>
    public static string BuiltIn(Type holder, string name)
    {
        using StreamReader reader = new(holder.Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{name} is not built in."));
        return reader.ReadToEnd();
    }
}
