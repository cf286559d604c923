namespace HumpControl.Tables.Reading;

/// <summary>
/// A table as a spreadsheet, an old system or a person saved it: delimited text in any usual encoding, xlsx or xls. It is read
/// row by row, and its faults and warnings go to the <see cref="FaultList"/>, which the caller concludes after the last row.
/// </summary>
/// <example><code>
/// using Table table = Table.Open(path, Form, faults);
/// foreach (TableRow row in table.Rows()) { ... row.Number(Length) ... }
/// faults.Conclude(warn);
/// </code></example>
public sealed class Table : IDisposable
{
    private readonly Stream file;
    private readonly IEnumerator<SheetRow> rows;
    private readonly char? delimiter;
    private readonly TableForm form;
    private readonly FaultList faults;
    private readonly Header header;
    private readonly List<SheetRow> head = [];
    private readonly List<Column> required = [];
    private readonly SortedSet<int> filledPlaces = [];
    private readonly List<Remark> remarks = [];
    private readonly IEnumerable<Remark> sheetRemarks;

    private Table(Sheet sheet, Stream file, TableForm form, FaultList faults)
    {
        (rows, delimiter, this.file, this.form, this.faults) = (sheet.Rows.GetEnumerator(), sheet.Delimiter, file, form, faults);
        sheetRemarks = sheet.Remarks;
        while (head.Count <= Header.MostRowsAbove && rows.MoveNext())
        {
            head.Add(rows.Current);
        }

        header = new Header(Header.Find(head, form).Row ?? throw NoHeader(), form, faults);
        Require([.. form.Required]);
    }

    public int HeaderLine => header.Row.Line;

    public IEnumerable<string> Headings => header.Row.Filled;

    /// <summary>The headings that name none of the form's columns.</summary>
    public IEnumerable<string> IgnoredHeadings => header.IgnoredPlaces.Select(place => header.Row[place].Text);

    /// <summary>Whole once the rows have been gone through.</summary>
    public IEnumerable<Remark> Remarks => head.Where(row => row.Line < HeaderLine).Select(row => row.AsRemark(RemarkPlace.Above))
        .Concat(header.Row.Comments.Select(comment => new Remark(HeaderLine, comment, RemarkPlace.Above)))
        .Concat(remarks).Concat(sheetRemarks);

    public static Table Open(string path, TableForm form, FaultList faults) =>
        Open(InputFile.Open(path, form.MaxBytes), form, faults);

    public static Table Open(byte[] bytes, TableForm form, FaultList faults) => bytes.Length > form.MaxBytes
        ? throw InputFile.TooLarge(faults.File, form.MaxBytes)
        : Open(new MemoryStream(bytes, writable: false), form, faults);

    public bool Has(Column column) => header.PlaceOf(column) >= 0;

    /// <summary>Notes a fault if the header lacks one of these, and later for each row that leaves one empty.</summary>
    public void Require(params Column[] columns)
    {
        required.AddRange(columns.Where(Has).Except(required).ToArray());
        foreach (Column column in columns.Where(column => !Has(column)))
        {
            faults.Add(HeaderLine, Message.Of("table.missing_column", column.Title, Wording.List(header.Row.Filled)));
        }
    }

    /// <summary>
    /// Can be gone through once, and must be to its end, where the last checks are made. It leaves out empty rows, the totals,
    /// and rows whose cells cannot be trusted, which are faults. So is a table without rows.
    /// </summary>
    public IEnumerable<TableRow> Rows()
    {
        var check = new RowCheck(header, required, delimiter, faults);
        var foot = new TableFoot(header, required, $"{form.RowName}s", faults);
        var marks = new DecimalMarks(delimiter);
        head.FindAll(row => row.Line < HeaderLine).ForEach(row => check.Title(row, form.RowName));
        int count = 0;
        foreach (SheetRow row in Body().Where(row => !(count == 0 && check.BelongsToHeader(row))))
        {
            if (foot.Takes(row))
            {
                remarks.Add(row.AsRemark(RemarkPlace.Below));
                continue;
            }

            if (++count > form.MaxRows)
            {
                throw faults.Fatal(row.Line, Message.Of("table.too_many_rows", form.Name, form.MaxRows, form.RowName));
            }

            if (check.Admits(row))
            {
                NoteUnheaded(row);
                yield return new TableRow(row, header, marks, faults);
            }
        }

        if (count == 0)
        {
            faults.Add(HeaderLine, Message.Of("table.no_rows", form.Name, form.RowName));
        }

        check.Finish();
        marks.Check(faults);
        WarnOfIgnoredColumns();
    }

    public void Dispose()
    {
        rows.Dispose();
        file.Dispose();
    }

    private static Table Open(Stream stream, TableForm form, FaultList faults)
    {
        try
        {
            Span<byte> start = stackalloc byte[4];
            bool isWorkbook = TextFile.IsWorkbook(start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)]);
            Sheet sheet = isWorkbook ? Workbook.Read(stream, form, faults) : DelimitedText.Read(stream, form, faults);
            return new Table(sheet, stream, form, faults);
        }
        catch (InputException)
        {
            stream.Dispose();
            throw;
        }
    }

    private InputException NoHeader() => head.Count == 0 ? faults.Fatal(1, Message.Of("table.empty")) : faults.Fatal(
        head[0].Line,
        Message.Of("table.no_header",
            Message.Joined("and", form.Required.Concat(form.Optional).Take(5).Select(column => column.Title)), head[0].Quoted));

    private IEnumerable<SheetRow> Body()
    {
        foreach (SheetRow row in head.Where(row => row.Line > HeaderLine))
        {
            yield return row;
        }

        while (rows.MoveNext())
        {
            yield return rows.Current;
        }
    }

    private void NoteUnheaded(SheetRow row)
    {
        for (int place = 0; place < row.Cells.Length; place++)
        {
            if (header.Row[place].IsEmpty && !row[place].IsEmpty)
            {
                filledPlaces.Add(place);
            }
        }
    }

    private void WarnOfIgnoredColumns()
    {
        filledPlaces.UnionWith(header.IgnoredPlaces);
        filledPlaces.RemoveWhere(place => form.IsExpected(header.HeadingOf(place)));
        if (filledPlaces.Count > 0)
        {
            string names = string.Join(", ", filledPlaces.Select(header.NameOf));
            faults.Warn(HeaderLine, filledPlaces.Count > 1 ? Message.Of("table.ignored_columns", names)
                : Message.Of("table.ignored_column", names));
        }
    }
}
