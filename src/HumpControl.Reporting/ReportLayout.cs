using HumpControl.Files;

namespace HumpControl.Reporting;

/// <summary>A report as people read it: what it covers, what needs attention, and its tables.</summary>
/// <param name="Document">The same for <c>--json</c>.</param>
public sealed record ReportLayout(
    object Document, string Title, string[] Preamble, (string Text, bool IsGood)[] Verdicts, ReportSheet[] Sheets)
{
    /// <summary>Adds the plots that belong under a sheet.</summary>
    public Action<HtmlPage, ReportSheet>? Illustrate { get; init; }

    public Language Language { get; init; } = Language.English;

    private IEnumerable<ReportSheet> Shown => Sheets.Where(sheet => sheet is { Title: not null, Rows.Length: > 0 });

    public void Print(Terminal terminal)
    {
        terminal.Line(Title);
        Preamble.ToList().ForEach(terminal.Line);
        foreach (ReportSheet sheet in Shown)
        {
            terminal.Line();
            terminal.Line(sheet.Title!);
            terminal.Table(sheet.Headings, sheet.Cells(Language));
            sheet.Notes.ToList().ForEach(terminal.Line);
        }

        // Last, where the tables do not scroll them away.
        terminal.Line();
        Verdicts.ToList().ForEach(verdict => terminal.Line(verdict.Text));
    }

    public string ToHtml()
    {
        HtmlPage page = new(Title) { Language = Language };
        Preamble.ToList().ForEach(page.Paragraph);
        Verdicts.ToList().ForEach(verdict => page.Verdict(verdict.Text, verdict.IsGood));
        foreach (ReportSheet sheet in Shown)
        {
            page.Heading(sheet.Title!);
            page.Table(sheet.Headings, sheet.Cells(Language), sheet.IsBad);
            sheet.Notes.ToList().ForEach(page.Paragraph);
            Illustrate?.Invoke(page, sheet);
        }

        return page.ToHtml();
    }
}
