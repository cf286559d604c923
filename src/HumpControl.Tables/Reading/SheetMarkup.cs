namespace HumpControl.Tables.Reading;

/// <summary>What a sheet shows its reader, and ExcelDataReader does not tell. Rows and columns count from 0.</summary>
internal sealed class SheetMarkup
{
    /// <summary>The cells of an xls file that hold #N/A or its kin, which the library gives as empty.</summary>
    public HashSet<(int Row, int Column)> Errors { get; } = [];

    /// <summary>The rows in which some text or number is struck through.</summary>
    public HashSet<int> StruckRows { get; } = [];

    /// <summary>The cells that a conditional format may strike through, as the workbook names them: A2:E60.</summary>
    public string? StruckByRule { get; set; }

    /// <summary>On cells; or in text boxes, whose row is −1.</summary>
    public List<(int Row, string Text)> Comments { get; } = [];
}
