using ExcelDataReader;

namespace HumpControl.Tables.Reading;

/// <summary>Finds the one sheet of an xlsx or xls workbook that holds a table.</summary>
internal static class Workbook
{
    /// <summary>Of an xls file, or of an xlsx file's parts.</summary>
    public const int MaxUnpackedBytes = 16 << 20;

    /// <summary>From A1 to each sheet's last cell, empty ones included, and again for those that are merged.</summary>
    public const int MaxCells = 2_000_000;

    public const int MaxSheets = 100;

    public static Sheet Read(Stream stream, TableForm form, FaultList faults)
    {
        List<WorkbookSheet> sheets = [.. Sheets(stream, form, faults).Where(sheet => sheet.Rows.Count > 0)];
        WorkbookSheet[] shown =
        [
            .. sheets.Where(sheet => !sheet.IsHidden).OrderByDescending(sheet => FirstRow(sheet, form) is not null)
                .ThenByDescending(sheet => Header.Find(sheet.Rows, form).Named),
        ];
        if (shown.Length == 0)
        {
            throw faults.Fatal(0, sheets.Count == 0 ? Message.Of("workbook.empty") : Message.Of("workbook.all_hidden"));
        }

        if (shown[0].Markup.StruckByRule is { } cells)
        {
            faults.Add(0, Message.Of("workbook.struck_by_rule", cells));
        }

        RefuseContinuation(shown[0], shown[1..], form, faults);
        foreach (WorkbookSheet other in sheets.Where(sheet => sheet != shown[0]))
        {
            faults.Warn(0, other.IsHidden
                ? Message.Of("workbook.hidden_sheet", Wording.Quote(other.Name))
                : Message.Of("workbook.other_sheet", Wording.Quote(other.Name)));
        }

        return new Sheet(shown[0].Rows, Delimiter: null)
        {
            Remarks = shown[0].LooseComments.Concat(shown.Skip(1).SelectMany(other => other.Rows)
                .Select(row => row.AsRemark(RemarkPlace.OtherSheet) with { Line = 0 })),
        };
    }

    public static InputException TooLarge(FaultList faults) =>
        faults.Fatal(0, Message.Of("workbook.too_large", MaxUnpackedBytes >> 20));

    public static InputException TooManyCells(FaultList faults) => faults.Fatal(
        0, Message.Of("workbook.too_wide", MaxCells, Header.MaxColumns));

    /// <summary>Null unless the sheet has the form's header. One with nothing under it is a blank form.</summary>
    private static SheetRow? FirstRow(WorkbookSheet sheet, TableForm form) =>
        Header.Find(sheet.Rows, form) is ({ } header, >= 2)
        && form.Required.All(column => header.Filled.Any(heading => form.Meaning(heading)?.Column == column))
            ? sheet.Rows.Find(row => row.Line > header.Line)
            : null;

    /// <summary>Nothing in a workbook says whether such rows go on with the table, or are another day's.</summary>
    private static void RefuseContinuation(WorkbookSheet table, WorkbookSheet[] others, TableForm form, FaultList faults)
    {
        if (FirstRow(table, form) is not { } first)
        {
            return;
        }

        SheetRow sample = table.Rows.Find(row => row.Line >= first.Line && row.Cells.Any(cell => cell.IsLongNumber)) ?? first;
        foreach (WorkbookSheet other in others)
        {
            if ((FirstRow(other, form) ?? other.Rows.Find(row => sample.IsLike(row.Cells))) is { } row)
            {
                throw faults.Fatal(
                    row.Line,
                    Message.Of("workbook.goes_on", Wording.Quote(other.Name), row.Quoted, form.Name, Wording.Quote(table.Name),
                        form.RowName));
            }
        }
    }

    private static List<WorkbookSheet> Sheets(Stream stream, TableForm form, FaultList faults)
    {
        try
        {
            stream.Position = 0;
            bool isZip = stream.ReadByte() == 'P';
            stream.Position = 0;
            List<SheetMarkup> markup = stream.Length > MaxUnpackedBytes ? throw TooLarge(faults)
                : isZip ? XlsxMarkup.Read(stream, form, faults)
                : XlsMarkup.Read(stream);
            stream.Position = 0;
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(
                stream, new ExcelReaderConfiguration { FallbackEncoding = TextFile.Windows1251, LeaveOpen = true });
            return Sheets(reader, markup, faults);
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException)
        {
            throw faults.Fatal(0, Message.Of("workbook.protected"));
        }
        catch (Exception error) when (error is not InputException)
        {
            // The libraries answer a damaged file with whatever exception they run into.
            throw faults.Fatal(0, Message.Of("workbook.damaged"));
        }
    }

    private static List<WorkbookSheet> Sheets(IExcelDataReader reader, List<SheetMarkup> markup, FaultList faults)
    {
        if (reader.ResultsCount is < 1 or > MaxSheets)
        {
            throw faults.Fatal(0, reader.ResultsCount < 1
                ? Message.Of("workbook.no_sheet")
                : Message.Of("workbook.too_many_sheets", MaxSheets));
        }

        List<WorkbookSheet> sheets = [];
        double cells = 0;
        do
        {
            cells += Math.Abs((double)reader.RowCount) * Math.Max(1, reader.FieldCount)
                + (reader.MergeCells ?? []).Sum(range => WorkbookSheet.Area(range, reader));
            sheets.Add(cells <= MaxCells && reader.FieldCount <= Header.MaxColumns
                ? WorkbookSheet.Read(reader, markup[sheets.Count])
                : throw TooManyCells(faults));
        }
        while (reader.NextResult());
        return sheets;
    }
}
