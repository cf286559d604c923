using System.Text;

namespace HumpControl.Formats.Reading;

/// <summary>Tells UTF-8, UTF-16 and Windows-1251 apart, by the whole of a file.</summary>
internal static class TextEncoding
{
    private const string Advice = "save it as UTF-8";

    private static readonly Encoding Cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;

    /// <exception cref="InputException">The bytes are not text in one of them.</exception>
    public static Encoding Of(Stream stream, string fileName)
    {
        Span<byte> start = stackalloc byte[256];
        stream.Position = 0;
        start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        Encoding unicode = start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,

            // Without a mark, UTF-16 shows in the high bytes of its Latin and Cyrillic letters, which are 0 and 4.
            _ when HighBytes(start, 1) > start.Length / 4 => Encoding.Unicode,
            _ when HighBytes(start, 0) > start.Length / 4 => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        Survey survey = Survey.Of(stream, unicode);
        if (survey.FirstGarbledLine == 0)
        {
            return unicode;
        }

        // Text in Windows-1251 hardly ever forms a letter of UTF-8, so a file with such letters is damaged or pieced together.
        if (unicode != Encoding.UTF8 || start is [0xEF, 0xBB, 0xBF, ..] || survey.Foreign * 10 > survey.Garbled)
        {
            throw new InputException(fileName, survey.FirstGarbledLine, $"the text is damaged here, or changes its encoding; {Advice}");
        }

        Survey other = Survey.Of(stream, Cyrillic);
        return other.FirstGarbledLine == 0 && other.Odd * 2 <= other.Foreign ? Cyrillic : throw new InputException(
            fileName, survey.FirstGarbledLine, $"this is not text in UTF-8, UTF-16 or Windows-1251; {Advice}");
    }

    private static int HighBytes(ReadOnlySpan<byte> bytes, int first)
    {
        int count = 0;
        for (int at = first; at < bytes.Length; at += 2)
        {
            count += bytes[at] is 0 or 4 ? 1 : 0;
        }

        return count;
    }

    /// <summary>What a file looks like in one encoding.</summary>
    private sealed class Survey
    {
        private int line = 1;
        private char before;

        /// <summary>0 if nothing is garbled.</summary>
        public int FirstGarbledLine { get; private set; }

        public long Garbled { get; private set; }

        /// <summary>Characters beyond ASCII.</summary>
        public long Foreign { get; private set; }

        /// <summary>Those of them that Russian text would not have there, as when a DOS or a western code page is misread.</summary>
        public long Odd { get; private set; }

        public static Survey Of(Stream stream, Encoding encoding)
        {
            stream.Position = 0;
            using var reader = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, 64 << 10, leaveOpen: true);
            var survey = new Survey();
            char[] buffer = new char[16 << 10];
            for (int count; (count = reader.Read(buffer)) > 0;)
            {
                foreach (char letter in buffer.AsSpan(0, count))
                {
                    survey.Add(letter);
                }
            }

            return survey;
        }

        private static bool IsRussian(char letter) => letter is (>= 'А' and <= 'я') or 'Ё' or 'ё';

        private void Add(char letter)
        {
            if (letter is '\uFFFD' or '\0')
            {
                FirstGarbledLine = Garbled++ == 0 ? line : FirstGarbledLine;
            }
            else if (!char.IsAscii(letter))
            {
                Foreign++;
                Odd += IsRussian(letter) || "№‰«»–—°\u00A0".Contains(letter) ? 0 : 1;
            }

            Odd += (IsRussian(letter) && char.IsAsciiLetterLower(before)) || (IsRussian(before) && char.IsAsciiLetterLower(letter)) ? 1 : 0;
            line += letter == '\r' || (letter == '\n' && before != '\r') ? 1 : 0;
            before = letter;
        }
    }
}
