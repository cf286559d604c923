namespace HumpControl.Formats.Reading;

/// <summary>Keeps a user's text from running as a formula when a CSV file that we wrote is opened in a spreadsheet.</summary>
public static class SpreadsheetText
{
    public static string Escape(string text) => text is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\'', ..] ? "'" + text : text;

    /// <summary>Also undoes the two ways in which exports keep a number's leading zeros: '0123 and ="0123".</summary>
    internal static string Unescape(string cell) => cell switch
    {
        ['\'', .. string text] => text,
        ['=', '"', .. string text, '"'] => text,
        _ => cell,
    };
}
