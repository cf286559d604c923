using System.Text;

namespace HumpControl.Files;

/// <summary>Tells UTF-8, UTF-16 and Windows-1251 apart, by the whole of a file.</summary>
public static class TextEncoding
{
    /// <summary>Counted here, so that a log which is too long is refused before any of its rows is parsed.</summary>
    private const int MaxLines = 10_000_000;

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
        if (survey.Lines > MaxLines)
        {
            throw new InputException(fileName, MaxLines + 1, $"the file has more than {MaxLines} lines");
        }

        if (survey.FirstGarbledLine == 0)
        {
            return unicode;
        }

        // Text in Windows-1251 hardly ever forms a letter of UTF-8, so a file with such letters is damaged or pieced together.
        if (unicode != Encoding.UTF8 || start is [0xEF, 0xBB, 0xBF, ..] || survey.Foreign * 10 > survey.Garbled)
        {
            throw new InputException(
                fileName, survey.FirstGarbledLine, $"the text is damaged here, or changes its encoding; {Advice}");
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
        private char before = '\n';
        private int ends;

        public int Lines => ends + (before is '\n' or '\r' ? 0 : 1);

        /// <summary>0 if nothing is garbled.</summary>
        public int FirstGarbledLine { get; private set; }

        public long Garbled { get; private set; }

        /// <summary>Characters beyond ASCII.</summary>
        public long Foreign { get; private set; }

        /// <summary>
        /// Those of them that Russian text would not have there, as when a DOS or a western code page is misread.
        /// </summary>
        public long Odd { get; private set; }

        public static Survey Of(Stream stream, Encoding encoding)
        {
            stream.Position = 0;
            using var reader =
                new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, 64 << 10, leaveOpen: true);
            var survey = new Survey();
            char[] buffer = new char[16 << 10];
            for (int count; survey.Lines <= MaxLines && (count = reader.Read(buffer)) > 0;)
            {
                survey.Add(buffer.AsSpan(0, count));
            }

            return survey;
        }

        private static bool IsRussian(char letter) => letter is (>= 'А' and <= 'я') or 'Ё' or 'ё';

        /// <summary>Plain ASCII, which most of a long log is, has only its lines to count.</summary>
        private void Add(ReadOnlySpan<char> text)
        {
            Add(text[0]);
            if (text.ContainsAnyExceptInRange('\u0001', '\u007F'))
            {
                foreach (char letter in text[1..])
                {
                    Add(letter);
                }

                return;
            }

            ends += text[1..].Count('\r') + text[1..].Count('\n') - text.Count("\r\n");
            before = text[^1];
        }

        private void Add(char letter)
        {
            if (letter is '\uFFFD' or '\0')
            {
                FirstGarbledLine = Garbled++ == 0 ? ends + 1 : FirstGarbledLine;
            }
            else if (!char.IsAscii(letter))
            {
                Foreign++;
                Odd += IsRussian(letter) || "№‰«»–—°\u00A0".Contains(letter) ? 0 : 1;
            }

            Odd += (IsRussian(letter) && char.IsAsciiLetterLower(before))
                || (IsRussian(before) && char.IsAsciiLetterLower(letter)) ? 1 : 0;
            ends += letter == '\r' || (letter == '\n' && before != '\r') ? 1 : 0;
            before = letter;
        }
    }
}
