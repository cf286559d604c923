using System.Text;
using ClosedXML.Excel;
using CsvHelper;
using HumpControl.Files;
using HumpControl.Reporting;

namespace HumpControl.Securing.Acts;

/// <summary>The act's table as a file for a spreadsheet.</summary>
public static class ActFile
{
    private const int HeaderRow = 4;

    /// <summary>The name's ending chooses the format.</summary>
    public static byte[] Bytes(Act act, string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".CSV" => Csv(act),
        ".XLSX" => Workbook(act),
        _ => throw new InputException(path, 0, "the act is saved as CSV or a workbook, so the name must end in .csv or .xlsx"),
    };

    private static byte[] Csv(Act act)
    {
        using var text = new StringWriter();
        using (var csv = CsvWriter.Create(text, new CsvWriterOptions { Separator = act.Wording.Separator }, leaveOpen: true))
        {
            // A CSV has no room for a title, and a row must not be parted from the wind that it was worked out for.
            csv.WriteRecord((string[])[.. act.Wording.Headings, act.Wording.ConditionsHeading]);
            foreach (object?[] row in act.Rows)
            {
                csv.WriteRecord((string[])
                [
                    .. row.Select(cell => cell is string words ? Harmless(words) : act.Text(cell)),
                    act.Conditions,
                ]);
            }
        }

        // Without the mark, Excel reads UTF-8 in the machine's own code page.
        return [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text.ToString())];
    }

    private static string Harmless(string words) => SpreadsheetText.Escape(Wording.Printable(words));

    private static byte[] Workbook(Act act)
    {
        using var book = new XLWorkbook();
        IXLWorksheet sheet = book.AddWorksheet(act.Wording.Title);
        sheet.Cell(1, 1).SetValue(act.Wording.Title).Style.Font.SetBold().Font.SetFontSize(14);
        sheet.Cell(2, 1).SetValue(act.Conditions);
        object?[][] rows = [[.. act.Wording.Headings], .. act.Rows];
        foreach ((int row, object?[] cells) in rows.Index())
        {
            foreach ((int column, object? value) in cells.Index())
            {
                Fill(sheet.Cell(HeaderRow + row, column + 1), value);
            }
        }

        foreach ((int line, string note) in act.Wording.Notes.Index())
        {
            sheet.Cell(HeaderRow + rows.Length + 1 + line, 1).SetValue(note);
        }

        LayOut(sheet, sheet.Range(HeaderRow, 1, HeaderRow + rows.Length - 1, rows[0].Length));
        using var file = new MemoryStream();
        book.SaveAs(file);
        return file.ToArray();
    }

    /// <summary>A string is stored as text, never as a formula, whatever it begins with.</summary>
    private static void Fill(IXLCell cell, object? value)
    {
        cell.Value = value switch
        {
            string words => Wording.Printable(words),
            int count => count,
            double gradePermille => gradePermille,
            _ => Blank.Value,
        };
        cell.Style.NumberFormat.Format = value switch { string => "@", double => "0.0", _ => "0" };
    }

    private static void LayOut(IXLWorksheet sheet, IXLRange table)
    {
        table.Style.Border.SetOutsideBorder(XLBorderStyleValues.Thin).Border.SetInsideBorder(XLBorderStyleValues.Thin)
            .Alignment.SetHorizontal(XLAlignmentHorizontalValues.Center);
        table.FirstRow().Style.Font.SetBold().Alignment.SetWrapText().Alignment.SetVertical(XLAlignmentVerticalValues.Center);
        sheet.Row(HeaderRow).Height = 64;
        sheet.Columns(1, table.ColumnCount()).Width = 17;
        sheet.Column(table.ColumnCount() - Act.LayColumns).Width = 34;
        table.Columns(table.ColumnCount() - Act.LayColumns + 1, table.ColumnCount()).Style.Font.SetBold();
        sheet.SheetView.FreezeRows(HeaderRow);
        sheet.PageSetup.SetPageOrientation(XLPageOrientation.Landscape).SetPaperSize(XLPaperSize.A4Paper).FitToPages(1, 0);
        sheet.PageSetup.SetRowsToRepeatAtTop(HeaderRow, HeaderRow);
    }
}
