using System.Text.RegularExpressions;
using CsvHelper;

namespace HumpControl.Reporting;

/// <summary>Text on its way into and out of a spreadsheet.</summary>
public static partial class SpreadsheetText
{
    /// <summary>Commas and line feeds, whatever the machine. Disposing of it leaves <paramref name="text"/> open.</summary>
    public static CsvWriter CsvOn(TextWriter text) =>
        CsvWriter.Create(text, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);

    /// <summary>Keeps a user's text from running as a formula.</summary>
    public static string Escape(string text) =>
        text is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\'', ..] ? "'" + text : text;

    /// <summary>Also undoes the two ways in which exports keep a number's leading zeros: '0123 and ="0123".</summary>
    public static string Unescape(string cell) => cell switch
    {
        ['\'', .. string text] => text,
        ['=', '"', .. string text, '"'] => text,
        _ => cell,
    };

    /// <summary>A long identifier that was formatted as a quantity, 69,428,142 or 69428142.0, as its digits.</summary>
    public static string Unformat(string cell) => FormattedNumber().Match(cell) is { Success: true } number
        ? string.Concat(number.Groups["whole"].Value.Where(char.IsAsciiDigit))
        : cell;

    /// <summary>6.94E+07, whose last digits are lost.</summary>
    [GeneratedRegex(@"^[0-9]([.,][0-9]+)?E\+[0-9]+$", RegexOptions.IgnoreCase)]
    public static partial Regex RoundedNumber();

    [GeneratedRegex(@"^(?<whole>[0-9]{1,3}([ ,.'][0-9]{3}){2,}|[0-9]{5,})([.,]0{1,2})?$")]
    private static partial Regex FormattedNumber();
}
