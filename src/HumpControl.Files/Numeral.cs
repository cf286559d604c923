using System.Globalization;
using System.Text.RegularExpressions;

namespace HumpControl.Files;

/// <summary>A number as people write it: 85.9, 85,9, 1 200,5, 1,200.5, −3 or 8.59E+01.</summary>
/// <param name="Mark">Its decimal mark, or what its grouping shows that mark to be; null if it shows none.</param>
/// <param name="MayBeThousands">As in 1,200, where the mark could also be grouping thousands.</param>
public readonly partial record struct Numeral(decimal Value, char? Mark = null, bool MayBeThousands = false)
{
    private const int Longest = 40;

    /// <summary>Far above any quantity of a railway, and low enough that no sum or change of unit overflows.</summary>
    private const decimal Greatest = 1e18m;

    /// <summary>Null for anything else.</summary>
    public static Numeral? Parse(string text)
    {
        if (text.Length > Longest)
        {
            return null;
        }

        text = text.Replace('\u2212', '-').Replace('\u2013', '-');
        if (Ungrouped().IsMatch(text))
        {
            int at = text.AsSpan().IndexOfAny('.', ',');
            return Of(text, at < 0 ? null : text[at], at >= 0 && OneGroup().IsMatch(text));
        }

        if (Grouped().Match(text) is not { Success: true } grouped
            || grouped.Groups["mark"].Value == grouped.Groups["group"].Value)
        {
            return null;
        }

        string group = grouped.Groups["group"].Value;
        char? mark = grouped.Groups["mark"].Value is [char given] ? given : group switch { "," => '.', "." => ',', _ => null };
        return Of(text.Replace(group, "", StringComparison.Ordinal), mark, mayBeThousands: false);
    }

    private static Numeral? Of(string text, char? mark, bool mayBeThousands) =>
        decimal.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
        && Math.Abs(value) <= Greatest ? new Numeral(value, mark, mayBeThousands) : null;

    [GeneratedRegex(@"^[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?\z")]
    private static partial Regex Ungrouped();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex OneGroup();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<group>[ '’.,])[0-9]{3}(\k<group>[0-9]{3})*((?<mark>[.,])[0-9]+)?\z")]
    private static partial Regex Grouped();
}
