using System.Globalization;
using System.Xml;

namespace HumpControl.Tables.Reading;

/// <summary>Gathers each sheet's <see cref="SheetMarkup"/> from the parts of an xlsx file, which come in any order.</summary>
internal sealed class XlsxMarkup
{
    private readonly List<string> sheetIds = [];
    private readonly List<(string From, string Id, string To)> links = [];
    private readonly List<int> styleFonts = [];
    private readonly Dictionary<string, int> counts = [];

    /// <summary>The fonts, conditional formats and shared strings with a line through them, by element and number.</summary>
    private readonly HashSet<(string Element, int Number)> struck = [];

    private readonly Dictionary<string, List<(int Row, string Text)>> comments = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, SheetMarkup> sheets = new(StringComparer.OrdinalIgnoreCase);
    private string workbook = "";

    public static bool IsStrike(XmlReader part) =>
        part is { NodeType: XmlNodeType.Element, LocalName: "strike" } && part.GetAttribute("val") is not ("0" or "false");

    public bool IsStruckStyle(string? style) => struck.Contains(("font", styleFonts.ElementAtOrDefault(Number(style ?? "0"))));

    public bool IsStruckString(string number) => struck.Contains(("si", Number(number)));

    public bool IsStruckRule(string? format) => struck.Contains(("dxf", Number(format)));

    public SheetMarkup AddSheet(string path) => sheets[path] = new SheetMarkup();

    /// <summary>Reads a part that is no worksheet, from its root element to its end.</summary>
    /// <param name="visit">Is shown every node.</param>
    public void Read(string path, XmlReader part, Action visit)
    {
        (string root, string list, string item) = (part.LocalName, "", "");
        List<(int Row, List<string> Runs)> texts = [];
        for (string element = ""; XlsxSheet.Advance(part); visit())
        {
            if (part.NodeType != XmlNodeType.Element)
            {
                texts.LastOrDefault().Runs?.Add(element == "t" ? part.Value : part.LocalName == "p" ? " " : "");
                element = part.NodeType == XmlNodeType.EndElement ? "" : element;
                continue;
            }

            (element, list) = (part.LocalName, part.Depth == 1 ? part.LocalName : list);
            switch (root, list, element)
            {
                case ("styleSheet", "fonts", "font") or ("styleSheet", "dxfs", "dxf") or ("sst", _, "si"):
                    counts[item = element] = counts.GetValueOrDefault(element, -1) + 1;
                    break;
                case ("styleSheet", "fonts" or "dxfs", _) or ("sst", _, _) when IsStrike(part):
                    struck.Add((item, counts[item]));
                    break;
                case ("styleSheet", "cellXfs", "xf"):
                    styleFonts.Add(Number(part.GetAttribute("fontId") ?? "0"));
                    break;
                case ("workbook", "sheets", "sheet"):
                    workbook = path;
                    sheetIds.Add(RelationshipId(part));
                    break;
                case ("Relationships", _, "Relationship"):
                    Link(path, part.GetAttribute("Id") ?? "", part.GetAttribute("Target") ?? "");
                    break;
                case ("comments", _, "comment") or ("wsDr", _, "txBody"):
                    texts.Add((Number(string.Concat((part.GetAttribute("ref") ?? "0").Where(char.IsAsciiDigit))) - 1, []));
                    break;
            }
        }

        comments[path] = texts.ConvertAll(text => (text.Row, string.Concat(text.Runs)));
    }

    /// <summary>In the workbook's order.</summary>
    public List<SheetMarkup> Sheets()
    {
        var targets = links.ToLookup(link => link.From, StringComparer.OrdinalIgnoreCase);
        foreach ((string path, SheetMarkup sheet) in sheets)
        {
            sheet.Comments.AddRange(
                targets[path].Select(link => link.To).Distinct().SelectMany(to => comments.GetValueOrDefault(to, [])));
        }

        return
        [
            .. sheetIds.Take(Workbook.MaxSheets + 1).Select(id =>
                sheets.GetValueOrDefault(targets[workbook].FirstOrDefault(link => link.Id == id).To ?? "") ?? new SheetMarkup()),
        ];
    }

    private static int Number(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : -1;

    /// <summary>Its namespace differs between the two editions of the standard.</summary>
    private static string RelationshipId(XmlReader sheet) =>
        sheet.GetAttribute("id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships")
        ?? sheet.GetAttribute("id", "http://purl.oclc.org/ooxml/officeDocument/relationships") ?? "";

    /// <summary>The links of xl/workbook.xml are in xl/_rels/workbook.xml.rels, and lead from its folder.</summary>
    private void Link(string path, string id, string target)
    {
        string from = Path.ChangeExtension(path.Replace("_rels/", "", StringComparison.Ordinal), null);
        if (Uri.TryCreate(new Uri($"part://package/{from}"), target, out Uri? to))
        {
            links.Add((from, id, Uri.UnescapeDataString(to.AbsolutePath).TrimStart('/')));
        }
    }
}
