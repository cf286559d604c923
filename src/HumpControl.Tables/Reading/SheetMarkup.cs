namespace HumpControl.Tables.Reading;

/// <summary>What a sheet shows its reader, and ExcelDataReader does not tell. Rows and columns count from 0.</summary>
internal sealed class SheetMarkup
{
    /// <summary>What it gets wrong: a formula without its result is empty to it, and a number stored as 85,9 is 859.</summary>
    public Dictionary<(int Row, int Column), Cell> Cells { get; } = [];

    /// <summary>It takes a row that LibreOffice hid for a shown one.</summary>
    public HashSet<int> HiddenRows { get; } = [];

    /// <summary>The rows in which some text or number is struck through.</summary>
    public HashSet<int> StruckRows { get; } = [];

    /// <summary>The cells that a conditional format may strike through, as the workbook names them: A2:E60.</summary>
    public string? StruckByRule { get; set; }

    /// <summary>On cells; or in text boxes, whose row is −1.</summary>
    public List<(int Row, string Text)> Comments { get; } = [];
}
