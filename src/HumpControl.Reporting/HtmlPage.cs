using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using System.Xml.Linq;
using HumpControl.Files;

namespace HumpControl.Reporting;

/// <summary>A report in one HTML file that loads nothing and runs nothing. Every string given to it stays text.</summary>
public sealed class HtmlPage(string title)
{
    private const int LongestUnwrapped = 30;

    private const string Style = """
        body { font: 15px/1.45 system-ui, Arial, sans-serif; color: #222; background: #fff }
        main { max-width: 1000px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
        h1 { font-size: 1.7em; line-height: 1.2 }
        h2 { margin-top: 2em; border-bottom: 1px solid #ccc }
        .verdict { padding: .6em 1em; border-left: 5px solid #2a7d2e; background: #edf7ed; font-weight: 600 }
        .verdict.bad { border-color: #b71c1c }
        .bad { background: #fdecea }
        .table { overflow-x: auto; margin: 1em 0 }
        table { border-collapse: collapse; min-width: 60%; overflow-wrap: normal }
        th, td { padding: .3em .7em; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top }
        th { border-bottom: 2px solid #888; vertical-align: bottom }
        .number { text-align: right; font-variant-numeric: tabular-nums }
        td.short { white-space: nowrap }
        summary { cursor: pointer; color: #1a5a96 }
        figure { margin: 1.5em 0 }
        figcaption { color: #555; font-size: .93em }
        svg { width: 100%; height: auto }
        @media print { figure, tr { break-inside: avoid } h2, h3 { break-after: avoid } * { print-color-adjust: exact } }
        """;

    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    private readonly StringBuilder body = new();
    private int figures;

    public void Heading(string text) => Add($"<h2>{Escaped(text)}</h2>");

    public void Subheading(string text) => Add($"<h3>{Escaped(text)}</h3>");

    public void Paragraph(string text) => Add($"<p>{Escaped(text)}</p>");

    /// <summary>A sentence that stands out, in green or in red.</summary>
    public void Verdict(string text, bool isGood) => Add($"<p class=\"verdict{(isGood ? "" : " bad")}\">{Escaped(text)}</p>");

    /// <summary>A column whose cells are all numbers, or dashes, is set to the right.</summary>
    /// <param name="isBad">Whether the row at that index is shown in red. Say so in a cell too, for those who see no red.</param>
    public void Table(string[] headings, IEnumerable<string[]> rows, Func<int, bool>? isBad = null)
    {
        string[][] cells = [.. rows];
        string[] classes = [.. headings.Select((_, column) => ClassOf(cells, column))];
        string Cells(string tag, string[] row) =>
            string.Concat(row.Select((cell, column) => $"<{tag} class=\"{classes[column]}\">{Escaped(cell)}</{tag}>"));

        Add($"<div class=\"table\"><table><thead><tr>{Cells("th", headings)}</tr></thead><tbody>");
        foreach ((int index, string[] row) in cells.Index())
        {
            Add($"<tr{(isBad?.Invoke(index) == true ? " class=\"bad\"" : "")}>{Cells("td", row)}</tr>");
        }

        Add("</tbody></table></div>");
    }

    /// <summary>Whatever <paramref name="fill"/> adds to the page is hidden until the reader opens it.</summary>
    public void Folded(string summary, Action fill)
    {
        Add($"<details><summary>{Escaped(summary)}</summary>");
        fill();
        Add("</details>");
    }

    /// <param name="svg">A plot of our own, with a width and a height. It is scaled to the page.</param>
    public void Figure(string svg, string caption)
    {
        XElement plot = XDocument.Parse(svg).Root!;
        plot.SetAttributeValue("viewBox", $"0 0 {plot.Attribute("width")?.Value} {plot.Attribute("height")?.Value}");
        plot.SetAttributeValue("role", "img");

        // Every plot numbers its clipping paths from 1, and a page has one set of ids.
        string prefix = $"figure{++figures}-";
        foreach (XAttribute attribute in plot.Descendants().Attributes())
        {
            attribute.Value = attribute.Name == "id"
                ? prefix + attribute.Value
                : attribute.Value.Replace("url(#", $"url(#{prefix}", StringComparison.Ordinal);
        }

        Add($"<figure>{plot.ToString(SaveOptions.DisableFormatting)}<figcaption>{Escaped(caption)}</figcaption></figure>");
    }

    public Language Language { get; init; } = Language.English;

    public string ToHtml() => $"""
        <!DOCTYPE html>
        <html lang="{Language.Tag}">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{Escaped(title)}</title>
        <style>
        {Style}
        </style>
        </head>
        <body><main>
        <h1>{Escaped(title)}</h1>
        {body}</main></body>
        </html>

        """;

    private static string ClassOf(string[][] rows, int column) =>
        Terminal.IsNumeric(rows, column) ? "number" : rows.All(row => row[column].Length <= LongestUnwrapped) ? "short" : "text";

    private static string Escaped(string text) => Encoder.Encode(Wording.Printable(text));

    private void Add(string html) => body.Append(html).Append('\n');
}
