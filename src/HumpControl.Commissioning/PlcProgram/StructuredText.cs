using HumpControl.Commissioning.Checks;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Files;
using HumpControl.Reporting;

namespace HumpControl.Commissioning.PlcProgram;

/// <summary>The PLC's side of one site: a function block in IEC 61131-3 Structured Text, and the list of its tags.</summary>
public sealed class StructuredText(Site site)
{
    private const int WordsInLine = 16;

    private static readonly string[] Columns = ["tag", "type", "use", "device", "table", "address", "coding", "meaning"];

    private readonly PlcTag[] tags = new PlcTags(site).All();
    private readonly RegisterArrays arrays = new(site.Map);

    /// <summary>A command that another unit than the clock's would have to obey, without this block's watchdog.</summary>
    public Point? StrayCommand =>
        site.Map.Commands.Append(site.Map.Heartbeat).FirstOrDefault(point => point.Unit != site.Map.ClockMs.Unit);

    public string FunctionBlock()
    {
        Yard yard = site.Yard;
        (string Name, object Text)[] parts =
        [
            ("routing", site.Control.Routing == Routing.None ? "" : Template(ApiJson.NameOf(site.Control.Routing))),
            ("queue_variables", site.Map.RouteQueue is null ? "" : Template("tracks-variables")),
            ("queue_kept", $"T#{QueuedRoute.KeptForMs}ms"),
            ("declarations", Declarations()),
            ("commands", Statements(ofCommands: true)),
            ("readings", Statements(ofCommands: false)),
            ("watchdog_ms", IPolicy.WatchdogMs),
            ("last_retarder", yard.Retarders.Length - 1),
            ("last_counter", yard.Counters.Length - 1),
            ("last_switch", yard.Switches.Length - 1),
            ("last_place", QueuedRoute.QueueLength - 1),
            ("top_steps", InitialValues(yard.Retarders.Select(retarder => $"{retarder.Type.TopStep}"))),
            ("live", InitialValues(site.Map.Retarders.Select(retarder => retarder.IsLive ? "TRUE" : "FALSE"))),
        ];
        return parts.Aggregate(
            Template("humpcontrol"), (text, part) => text.Replace($"${part.Name}", $"{part.Text}", StringComparison.Ordinal));
    }

    public string TagList()
    {
        IEnumerable<string[]> registers = arrays.All.Select(array => (string[])
        [
            array.Name, array.Type, array.IsCommand ? "input" : "output", "", PointNames.Of(array.Table), $"{array.From}", "",
            array.IsCommand ? "For the Modbus server to write and read back" : "For the Modbus server to read",
        ]);
        IEnumerable<string[]> variables = tags.SelectMany(tag => tag.Elements.Select((each, n) => (string[])
        [
            tag.NameOf($"{n}"), tag.Type, ApiJson.NameOf(tag.Use), each.Device, .. RegisterCells(each.Point), tag.Meaning,
        ]));
        using StringWriter text = new();
        using (var table = SpreadsheetText.CsvOn(text))
        {
            foreach (string[] row in registers.Concat(variables).Prepend(Columns))
            {
                table.WriteRecord(Array.ConvertAll(row, SpreadsheetText.Escape));
            }
        }

        return text.ToString();
    }

    private static string[] RegisterCells(Point? point) => point is null ? ["", "", ""] :
    [
        PointNames.Of(point.Table), $"{point.Address}",
        $"{PointNames.Of(point.Type)}; {SiteSummary.Coding(point)}".TrimEnd(';', ' '),
    ];

    private static string Template(string name) =>
        TextFile.BuiltIn(typeof(StructuredText), $"{name}.st").ReplaceLineEndings("\n");

    private static string InitialValues(IEnumerable<string> values) =>
        string.Join(",\n        ", values.Chunk(WordsInLine).Select(line => string.Join(", ", line)));

    private string Declarations()
    {
        // The language has no empty array.
        static string Declare(PlcTag tag) =>
            $"{tag.Name} : {(tag.IsArray ? $"ARRAY[0..{Math.Max(0, tag.Elements.Length - 1)}] OF " : "")}{tag.Type};";
        string Section(string keyword, TagUse use) => string.Join(
            "\n    ",
            [
                keyword, .. tags.Where(tag => tag.Use == use).Select(Declare),
                .. arrays.All.Where(array => use == (array.IsCommand ? TagUse.Input : TagUse.Output))
                    .Select(array => $"{array.Name} : {array.Type};"),
            ]) + "\nEND_VAR";
        return string.Join(
            '\n', Section("VAR_INPUT", TagUse.Input), Section("VAR_OUTPUT", TagUse.Output), Section("VAR", TagUse.Internal));
    }

    private string Statements(bool ofCommands) => string.Join('\n', tags.SelectMany(tag => arrays.Statements(tag, ofCommands)));
}
