using System.Globalization;
using System.Xml;
using HumpControl.Files;

namespace HumpControl.Tables.Reading;

/// <summary>
/// Writes a sheet's XML again in the terms that ExcelDataReader 3.6 reads rightly. Left to itself, it takes a failed or
/// uncalculated formula for an empty cell, a row that LibreOffice hid for a shown one, and a number stored as 85,9 for 859.
/// </summary>
/// <param name="isUncalculated">A formula's result of 0 is only a stand-in.</param>
/// <param name="countCell">Is told of each cell that is kept, and throws if they are too many.</param>
internal sealed class XlsxSheet(XmlReader from, XmlWriter to, bool isUncalculated, Action countCell, XlsxMarkup styles)
{
    public const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

    private const int MaxDepth = 64;

    /// <summary>Some programs show it in the cells that have no style of their own.</summary>
    private string? rowStyle;

    public static bool Advance(XmlReader part) =>
        part.Depth <= MaxDepth ? part.Read() : throw new InvalidDataException("The XML is nested too deep.");

    /// <summary>Keeps the rows, the cells that hold something, and the merged ranges.</summary>
    /// <param name="markup">Is told what is struck through.</param>
    public void Mend(SheetMarkup markup)
    {
        to.WriteStartElement("worksheet", Main);
        (int lastRow, string? ruledCells) = (0, null);
        while (Advance(from))
        {
            bool isKept = from.NamespaceURI == Main && from.LocalName is "sheetData" or "row" or "mergeCells" or "mergeCell";
            if (from is { NodeType: XmlNodeType.Element, LocalName: "c", NamespaceURI: Main })
            {
                if (MendCell())
                {
                    markup.StruckRows.Add(lastRow - 1);
                }
            }
            else if (from is { NodeType: XmlNodeType.Element, LocalName: "conditionalFormatting" or "cfRule" or "strike" })
            {
                ruledCells = from.GetAttribute("sqref") ?? ruledCells;
                if (styles.IsStruckRule(from.GetAttribute("dxfId")) || XlsxMarkup.IsStrike(from))
                {
                    markup.StruckByRule = Wording.Quote(ruledCells ?? "some cells");
                }
            }
            else if (isKept && from.NodeType == XmlNodeType.Element)
            {
                to.WriteStartElement(from.LocalName, Main);
                Keep("ref", from.GetAttribute("ref"));
                lastRow = from.LocalName == "row" ? MendRow(lastRow) : lastRow;
            }

            if (isKept && (from.NodeType == XmlNodeType.EndElement || from.IsEmptyElement))
            {
                to.WriteEndElement();
            }
        }

        to.WriteEndElement();
    }

    /// <summary>
    /// Returns its number. Rows out of order would be given wrong numbers, and the merged ranges would miss them.
    /// </summary>
    private int MendRow(int lastRow)
    {
        Keep("r", from.GetAttribute("r"));
        rowStyle = from.GetAttribute("s");
        if (from.GetAttribute("hidden") is "1" or "true" || from.GetAttribute("ht") is "0" or "0.0")
        {
            to.WriteAttributeString("hidden", "1");
        }

        int row = from.GetAttribute("r") is { } given ? int.Parse(given, CultureInfo.InvariantCulture) : lastRow + 1;
        return row >= lastRow && row is > 0 and <= 1 << 20 ? row : throw new InvalidDataException("The rows are out of order.");
    }

    /// <summary>True if some of what it holds is struck through.</summary>
    private bool MendCell()
    {
        (string? place, string? style, string type) =
            (from.GetAttribute("r"), from.GetAttribute("s"), from.GetAttribute("t") ?? "n");
        (string value, bool isFormula, bool isStruck) = Content();
        isStruck |= value != "" && (styles.IsStruckStyle(style ?? rowStyle) || (type == "s" && styles.IsStruckString(value)));
        if (type == "e" || (isFormula && type != "str" && (value == "" || (isUncalculated && value == "0"))))
        {
            (type, value) =
                ("str", WorkbookSheet.ErrorMark + (type == "e" ? Wording.Quote(value) : "a formula without its result"));
        }
        else if (type == "inlineStr"
            || (type == "n" && !double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out _)))
        {
            type = "str";
        }

        // An empty cell matters only where it keeps the place of the next.
        if (value != "" || place is null)
        {
            countCell();
            to.WriteStartElement("c", Main);
            Keep("r", place);
            Keep("s", style);
            Keep("t", type);
            to.WriteElementString("v", Main, value);
            to.WriteEndElement();
        }

        return isStruck;
    }

    /// <summary>
    /// Its value, or the runs of its own text without their phonetic guides. Leaves the reader on the cell's end.
    /// </summary>
    private (string Value, bool IsFormula, bool IsStruck) Content()
    {
        List<string> runs = [];
        (string element, bool isFormula, bool isGuide, bool isStruck) = ("", false, false, false);
        (int depth, bool isEmpty) = (from.Depth, from.IsEmptyElement);
        while (!isEmpty && Advance(from) && from.Depth > depth)
        {
            if (from.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                element = from.NodeType == XmlNodeType.Element && !from.IsEmptyElement ? from.LocalName : "";
                isFormula |= from.LocalName == "f";
                isStruck |= XlsxMarkup.IsStrike(from);
                isGuide = from.LocalName == "rPh" ? element != "" : isGuide;
            }
            else if (element is "v" or "t" && !isGuide
                && from.NodeType is not (XmlNodeType.Comment or XmlNodeType.ProcessingInstruction))
            {
                runs.Add(from.Value);
            }
        }

        return (string.Concat(runs), isFormula, isStruck);
    }

    private void Keep(string attribute, string? value)
    {
        if (value is not null)
        {
            to.WriteAttributeString(attribute, value);
        }
    }
}
