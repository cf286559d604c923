using System.Text;

namespace HumpControl.Files;

/// <summary>The parts of a message that repeat the user's own text.</summary>
public static class Wording
{
    private const int LongestQuote = 60;
    private const int MostListed = 12;

    /// <summary>Bounds the work on a file with a thousand wrong names among thousands of right ones.</summary>
    private const int MostComparisons = 100_000;

    /// <summary>In quotes, shortened, and without the control characters that a terminal would obey.</summary>
    public static string Quote(string text) => QuoteUpTo(text, LongestQuote);

    internal static string QuoteUpTo(string text, int longest) =>
        $"'{Printable(text.Length > longest ? text[..longest] + "..." : text)}'";

    /// <summary>The first few, each in quotes.</summary>
    public static string List(IEnumerable<string> texts) => string.Join(", ", texts.Take(20).Select(Quote));

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    /// <summary>"unknown key 'nmae'; did you mean 'name'?", or the choices where none is near.</summary>
    public static string Unknown(string kind, string given, IEnumerable<string> known) => $"{NoSuch(kind, given, known)}";

    /// <inheritdoc cref="Unknown"/>
    public static Message NoSuch(Message kind, string given, IEnumerable<string> known)
    {
        string[] choices = [.. known];
        Message hint = Nearest(given, choices) is { } nearest ? Hint(given, nearest)
            : choices.Length is > 0 and <= MostListed ? Message.Of("unknown.choices", string.Join(", ", choices))
            : "";
        return Message.Of("unknown", kind, Quote(given), hint);
    }

    /// <summary>
    /// The choice that <paramref name="given"/> most likely misspells, or gives without its unit or with another.
    /// </summary>
    public static string? Nearest(string given, IEnumerable<string> choices)
    {
        string[] all = [.. choices];
        if (given.Length > LongestQuote || all.Length * given.Length * given.Length > MostComparisons)
        {
            return null;
        }

        string key = Spelling.Key(given), stem = given[..(given.LastIndexOf('_') is > 0 and int end ? end : given.Length)];
        int most = (key.Length + 2) / 3;
        int Distance(string choice) => choice.StartsWith(given + "_", StringComparison.Ordinal) ? 1 : Math.Min(
            Math.Abs(choice.Length - key.Length) > most ? int.MaxValue : Edits(key, Spelling.Key(choice)),
            choice.LastIndexOf('_') == stem.Length && choice.StartsWith(stem, StringComparison.Ordinal) ? most : int.MaxValue);
        return all.Select(choice => (Choice: choice, Edits: Distance(choice)))
            .Where(candidate => candidate.Edits <= most)
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Choice)
            .FirstOrDefault();
    }

    /// <summary>For a name with a Cyrillic look-alike in it, a plain hint would seem to repeat the name.</summary>
    private static Message Hint(string given, string nearest) => Ascii.IsValid(nearest) && !Ascii.IsValid(given)
        ? Message.Of("unknown.in_latin", Quote(nearest))
        : Message.Of("unknown.nearest", Quote(nearest));

    /// <summary>Levenshtein's distance.</summary>
    private static int Edits(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int column = 1; column <= to.Length; column++)
            {
                int replaced = diagonal + (letter == to[column - 1] ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.Min(replaced, Math.Min(row[column], row[column - 1]) + 1);
            }
        }

        return row[^1];
    }
}
