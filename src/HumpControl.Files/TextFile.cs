using System.Text;
using ExcelDataReader;

namespace HumpControl.Files;

/// <summary>Turns a user's file into text, however an editor or a spreadsheet encoded it.</summary>
public static class TextFile
{
    public const int MaxBytes = 4 << 20;

    // ExcelDataReader asks for code pages by their numbers.
    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Encoding Windows1251 => Encoding.GetEncoding(1251);

    /// <exception cref="InputException">The file cannot be read, or is not text.</exception>
    public static string Read(string path) => Decode(InputFile.Read(path), path);

    /// <exception cref="InputException">The bytes are too many, or are not text.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes, string fileName) =>
        bytes.Length > MaxBytes ? throw InputFile.TooLarge(fileName, MaxBytes)
        : IsWorkbook(bytes) ? throw new InputException(fileName, 0, Message.Of("file.archive"))
        : Tidy(string.Join('\n', Lines(new MemoryStream(bytes.ToArray()), fileName)));

    /// <summary>Reads UTF-8, UTF-16 or Windows-1251. With no separator and no quote, the library's row is a whole line.</summary>
    /// <exception cref="InputException">The bytes are not text.</exception>
    public static IEnumerable<string> Lines(Stream stream, string fileName)
    {
        using IExcelDataReader lines = Open(stream, fileName);
        for (int line = 1; lines.Read(); line++)
        {
            yield return lines.GetString(0) is var text && !text.Contains('\0') && (lines.FieldCount == 1 || lines.IsDBNull(1))
                ? text
                : throw new InputException(fileName, line, Message.Of("file.not_text"));
        }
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

    private static IExcelDataReader Open(Stream stream, string fileName)
    {
        try
        {
            return ExcelReaderFactory.CreateCsvReader(stream, new ExcelReaderConfiguration
            {
                FallbackEncoding = Windows1251,

                // The library must have a separator. Unicode keeps this one out of all text.
                AutodetectSeparators = ['\uFFFF'],
                QuoteChar = null,
                TrimWhiteSpace = false,
                LeaveOpen = true,
            });
        }
        catch (DecoderFallbackException)
        {
            throw new InputException(fileName, 0, Message.Of("file.damaged"));
        }
    }
}
