using System.Globalization;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;
using XlsxCell = DocumentFormat.OpenXml.Spreadsheet.Cell;

namespace HumpControl.Tables.Reading;

/// <summary>Finds each sheet's <see cref="SheetMarkup"/> in an xlsx file, with the Open XML SDK.</summary>
internal sealed class XlsxMarkup
{
    private readonly bool[] struckStyles, struckRules, struckStrings;

    /// <summary>The file's writer has asked for its formulas to be calculated, and may have put 0 for each.</summary>
    private readonly bool isUncalculated;

    private XlsxMarkup(WorkbookPart book)
    {
        Stylesheet? styles = book.WorkbookStylesPart?.Stylesheet;
        bool[] fonts = [.. (styles?.Fonts?.Elements<Font>() ?? []).Select(IsStruck)];
        struckStyles = [.. (styles?.CellFormats?.Elements<CellFormat>() ?? []).Select(style => At(fonts, style.FontId ?? 0))];
        struckRules = [.. (styles?.DifferentialFormats?.Elements<DifferentialFormat>() ?? []).Select(IsStruck)];
        struckStrings = [.. Elements(book.SharedStringTablePart, "si").Select(IsStruck)];
        isUncalculated = book.Workbook.CalculationProperties?.FullCalculationOnLoad?.Value == true;
    }

    /// <summary>In the workbook's order.</summary>
    public static List<SheetMarkup> Read(Stream stream, TableForm form, FaultList faults)
    {
        using var document = SpreadsheetDocument.Open(XlsxLimits.CheckedCopy(stream, faults), isEditable: false);
        XlsxLimits.CheckXml(document, form, faults);
        WorkbookPart book = document.WorkbookPart!;
        var reader = new XlsxMarkup(book);
        return
        [
            .. book.Workbook.Sheets!.Elements<DocumentFormat.OpenXml.Spreadsheet.Sheet>().Take(Workbook.MaxSheets + 1).Select(
                sheet => sheet.Id?.Value is { } id && book.GetPartById(id) is WorksheetPart part ? reader.Sheet(part) : new()),
        ];
    }

    private static bool IsStruck(OpenXmlElement text) => text.Descendants<Strike>().Any(strike => strike.Val?.Value != false);

    private static bool At(bool[] flags, uint? index) => index < flags.Length && flags[index.Value];

    /// <summary>One at a time, since a whole sheet's tree would take ten times its size.</summary>
    private static IEnumerable<OpenXmlElement> Elements(OpenXmlPart? part, params string[] names)
    {
        using OpenXmlReader? xml = part is null ? null : OpenXmlReader.Create(part);
        while (xml?.Read() == true)
        {
            if (xml.IsStartElement && names.Contains(xml.LocalName))
            {
                yield return xml.LoadCurrentElement()!;
            }
        }
    }

    private SheetMarkup Sheet(WorksheetPart part)
    {
        var markup = new SheetMarkup();
        int last = -1;
        foreach (OpenXmlElement element in Elements(part, "row", "conditionalFormatting"))
        {
            if (element is Row row)
            {
                // Rows out of order would be given wrong numbers, and the merged ranges would miss them.
                int index = (int?)row.RowIndex?.Value - 1 ?? last + 1;
                last = index >= Math.Max(last, 0) ? index : throw new InvalidDataException("The rows are out of order.");
                ReadRow(row, index, markup);
            }
            else if (IsStruck(element)
                || element.Elements<ConditionalFormattingRule>().Any(rule => At(struckRules, rule.FormatId?.Value)))
            {
                string? cells = (element as ConditionalFormatting)?.SequenceOfReferences?.InnerText;
                markup.StruckByRule = cells is null ? "some cells" : Wording.Quote(cells);
            }
        }

        markup.Comments.AddRange(Elements(part.WorksheetCommentsPart, "comment").OfType<Comment>().Select(comment => (
            int.Parse([.. comment.Reference!.Value!.Where(char.IsAsciiDigit)], CultureInfo.InvariantCulture) - 1,
            comment.InnerText)));
        markup.Comments.AddRange(Elements(part.DrawingsPart, "txBody")
            .Select(box => (-1, string.Join(' ', box.Elements().Select(paragraph => paragraph.InnerText)))));
        return markup;
    }

    private void ReadRow(Row row, int index, SheetMarkup markup)
    {
        if (row.Hidden?.Value == true || row.Height?.InnerText is "0" or "0.0")
        {
            markup.HiddenRows.Add(index);
        }

        int place = -1;
        foreach (XlsxCell cell in row.Elements<XlsxCell>())
        {
            place = cell.CellReference?.Value?.Where(char.IsAsciiLetter).Aggregate(0, (sum, letter) => 26 * sum + letter % 32) - 1
                ?? place + 1;
            string type = cell.DataType?.InnerText ?? "n", value = cell.CellValue?.Text ?? cell.InlineString?.InnerText ?? "";

            // Some programs show the row's style in the cells that have none of their own.
            if (value != "" && (IsStruck(cell) || At(struckStyles, cell.StyleIndex ?? row.StyleIndex ?? 0)
                || (type == "s" && At(struckStrings, uint.Parse(value, CultureInfo.InvariantCulture)))))
            {
                markup.StruckRows.Add(index);
            }

            if (type == "e")
            {
                markup.Cells[(index, place)] = new(Wording.Quote(value), CellKind.Error);
            }
            else if (cell.CellFormula is not null && type != "str" && (value == "" || (isUncalculated && value == "0")))
            {
                markup.Cells[(index, place)] = new("a formula without its result", CellKind.Error);
            }
            else if (type == "n" && value != ""
                && !double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
            {
                markup.Cells[(index, place)] = new(Spelling.Plain(value));
            }
        }
    }
}
