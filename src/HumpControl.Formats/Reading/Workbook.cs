using System.Text;
using ExcelDataReader;

namespace HumpControl.Formats.Reading;

/// <summary>Finds the one sheet of an xlsx or xls workbook that holds a table.</summary>
internal static class Workbook
{
    /// <summary>Of an xls file, or of an xlsx file's parts.</summary>
    public const int MaxUnpackedBytes = 16 << 20;

    /// <summary>From A1 to each sheet's last cell, empty ones included, and again for those that are merged.</summary>
    public const int MaxCells = 2_000_000;

    public const int MaxSheets = 100;

    private const string Advice = "open it in a spreadsheet and save it as xlsx or CSV";

    // The library asks for an old workbook's code page by its number.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Sheet Read(Stream stream, TableForm form, FaultList faults)
    {
        List<WorkbookSheet> sheets = [.. Sheets(stream, form, faults).Where(sheet => sheet.Rows.Count > 0)];
        (WorkbookSheet Sheet, int Named)[] shown =
        [
            .. sheets.Where(sheet => !sheet.IsHidden)
                .Select(sheet => (sheet, Named: ColumnsNamed(sheet, form))).OrderByDescending(each => each.Named),
        ];
        if (shown.Length == 0)
        {
            throw faults.Fatal(0, sheets.Count == 0 ? "the workbook is empty" : "the workbook has cells only on hidden sheets");
        }

        string[] tables =
            [.. shown.Where(each => each.Named >= Math.Max(2, form.Required.Count)).Select(each => each.Sheet.Name)];
        if (tables.Length > 1)
        {
            throw faults.Fatal(0, $"the sheets {Wording.List(tables)} each hold a {form.Name}; keep one, or hide the others");
        }

        foreach (WorkbookSheet other in sheets.Where(sheet => sheet != shown[0].Sheet))
        {
            faults.Warn(0, $"ignored the {(other.IsHidden ? "hidden " : "")}sheet {Wording.Quote(other.Name)}");
        }

        return new Sheet(shown[0].Sheet.Rows, Delimiter: null);
    }

    public static InputException TooLarge(FaultList faults) =>
        faults.Fatal(0, $"the workbook unpacks to more than {MaxUnpackedBytes >> 20} MB; save the table as CSV");

    public static InputException TooManyCells(FaultList faults) => faults.Fatal(
        0, $"the workbook spans more than {MaxCells} cells or {Header.MaxColumns} columns; delete what lies outside the table");

    /// <summary>A header with nothing under it is a blank form, and no rival to a filled one.</summary>
    private static int ColumnsNamed(WorkbookSheet sheet, TableForm form) =>
        Header.Find(sheet.Rows, form) is var (header, named) && header == sheet.Rows[^1] ? Math.Min(named, 1) : named;

    private static List<WorkbookSheet> Sheets(Stream stream, TableForm form, FaultList faults)
    {
        try
        {
            stream.Position = 0;
            bool isZip = stream.ReadByte() == 'P';
            stream.Position = 0;
            var settings = new ExcelReaderConfiguration { FallbackEncoding = Encoding.GetEncoding(1251), LeaveOpen = true };
            HashSet<(int Row, int Column)> errors = isZip ? [] : XlsFile.ErrorCells(stream, faults);
            using IExcelDataReader reader = isZip
                ? ExcelReaderFactory.CreateOpenXmlReader(XlsxPackage.Mended(stream, form, faults), settings)
                : ExcelReaderFactory.CreateBinaryReader(stream, settings);
            return Sheets(reader, errors, faults);
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException)
        {
            throw faults.Fatal(0, "the workbook has a password; save it without one");
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library answers a damaged file with whatever exception it runs into.
            throw faults.Fatal(0, $"this is a damaged workbook, or no xlsx or xls at all; {Advice}");
        }
    }

    private static List<WorkbookSheet> Sheets(IExcelDataReader reader, HashSet<(int Row, int Column)> errors, FaultList faults)
    {
        if (reader.ResultsCount is < 1 or > MaxSheets)
        {
            throw faults.Fatal(0, reader.ResultsCount < 1
                ? $"the workbook has no sheet that can be read; {Advice}"
                : $"the workbook has more than {MaxSheets} sheets");
        }

        List<WorkbookSheet> sheets = [];
        double cells = 0;
        do
        {
            cells += Math.Abs((double)reader.RowCount) * Math.Max(1, reader.FieldCount)
                + (reader.MergeCells ?? []).Sum(range => WorkbookSheet.Area(range, reader));
            sheets.Add(cells <= MaxCells && reader.FieldCount <= Header.MaxColumns
                ? WorkbookSheet.Read(reader, errors)
                : throw TooManyCells(faults));
        }
        while (reader.NextResult());
        return sheets;
    }
}
