namespace HumpControl.Formats.Reading;

/// <summary>The parts of a message that repeat the user's own text.</summary>
public static class Wording
{
    private const int LongestQuote = 60;
    private const int MostListed = 12;

    /// <summary>In quotes, shortened, and without the control characters that a terminal would obey.</summary>
    public static string Quote(string text) =>
        $"'{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}'";

    /// <summary>The first few, each in quotes.</summary>
    internal static string List(IEnumerable<string> texts) => string.Join(", ", texts.Take(20).Select(Quote));

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));

    /// <summary>"unknown key 'nmae'; did you mean 'name'?", or the choices where none is near.</summary>
    public static string Unknown(string kind, string given, IEnumerable<string> known)
    {
        string[] choices = [.. known];
        string hint = Nearest(given, choices) is { } nearest ? $"; did you mean {Quote(nearest)}?"
            : choices.Length is > 0 and <= MostListed ? $"; expected one of: {string.Join(", ", choices)}"
            : "";
        return $"unknown {kind} {Quote(given)}{hint}";
    }

    /// <summary>The choice that <paramref name="given"/> most likely misspells, or gives without its unit.</summary>
    internal static string? Nearest(string given, IEnumerable<string> choices) =>
        given.Length > LongestQuote ? null : choices
            .Select(choice =>
                (Choice: choice, Edits: choice.StartsWith(given + "_", StringComparison.Ordinal) ? 1 : Edits(given, choice)))
            .Where(candidate => candidate.Edits <= (given.Length + 2) / 3)
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Choice)
            .FirstOrDefault();

    /// <summary>Levenshtein's distance, ignoring case.</summary>
    private static int Edits(string from, string to)
    {
        int[] row = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = row[0]++;
            for (int column = 1; column <= to.Length; column++)
            {
                int replaced = diagonal + (char.ToLowerInvariant(letter) == char.ToLowerInvariant(to[column - 1]) ? 0 : 1);
                diagonal = row[column];
                row[column] = Math.Min(replaced, Math.Min(row[column], row[column - 1]) + 1);
            }
        }

        return row[^1];
    }
}
