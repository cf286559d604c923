using System.Text;

namespace HumpControl.Files;

/// <summary>Compares names as a reader's eye does.</summary>
public static class Spelling
{
    private const string Cyrillic = "АВЕЁКМНОРСТУХ";
    private const string Latin = "ABEEKMHOPCTYX";

    /// <summary>
    /// The same for "Gross (t)" and "gross_t", and for КР typed in Cyrillic, in Latin or in both. The signs that carry a
    /// meaning count as words, so that a grade in % is never taken for one in ‰.
    /// </summary>
    public static string Key(string name)
    {
        var key = new StringBuilder(name.Length);
        foreach (char letter in Fold(name))
        {
            if (char.IsLetterOrDigit(letter))
            {
                key.Append(letter);
                continue;
            }

            key.Append(key is [.., not '_'] ? "_" : "");
            key.Append(letter switch { '№' or '#' => "HOMEP_", '‰' => "‰_", '%' => "%_", _ => "" });
        }

        return key.ToString().TrimEnd('_');
    }

    /// <summary>The same whatever a note's case, spaces, look-alike letters and full stop.</summary>
    public static string NoteKey(string note) =>
        string.Join(' ', Fold(note).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).TrimEnd('.');

    /// <summary>In capitals, with Latin letters for the Cyrillic ones that look the same.</summary>
    public static string Fold(string text) => string.Create(text.Length, text, (folded, given) =>
    {
        given.AsSpan().ToUpperInvariant(folded);
        foreach (ref char letter in folded)
        {
            letter = Cyrillic.IndexOf(letter) is >= 0 and int twin ? Latin[twin] : letter;
        }
    });

    /// <summary>As people write "none".</summary>
    public static bool IsDash(string cell) => cell != "" && cell.All("-‐‑‒–—―−".Contains);

    /// <summary>Trimmed, with every kind of space plain, and without the characters that cannot be seen.</summary>
    public static string Plain(string cell) => (Ascii.IsValid(cell) ? cell : string.Concat(cell
        .Where(letter => letter is not ('\uFEFF' or '\u00AD' or '\u2060' or (>= '\u200B' and <= '\u200F')))
        .Select(letter => char.IsSeparator(letter) ? ' ' : letter))).Trim();
}
