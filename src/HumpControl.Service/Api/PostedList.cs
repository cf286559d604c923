using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using HumpControl.Service.Forms;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Service.Api;

/// <summary>For the schema alone, as <see cref="WagonRow"/> is.</summary>
internal sealed record ListBody([property: Length(1, HumpList.MaxWagons)] WagonRow[] Wagons, string? Name = null) : JsonForm;

/// <summary>A hump list from a request. JSON is turned into a table, so that both forms meet the same checks.</summary>
/// <param name="marks">The notes that are settled.</param>
internal sealed class PostedList(Yard yard, IEnumerable<WagonNote> marks, Action<InputFault> warn)
{
    public const int LongestName = 80;
    private const int MostKeys = 40;

    /// <param name="isJson">By its Content-Type. A body that starts with a brace is taken for JSON in any case.</param>
    public HumpList Read(byte[] body, bool isJson, string? name)
    {
        if (!isJson && body.AsSpan().TrimStart("\uFEFF \t\r\n"u8) is not [(byte)'{', ..])
        {
            return HumpListFile.Parse(body, JsonBody.Source, yard, warn, marks) with { Name = CheckedName(name ?? "unnamed") };
        }

        JsonElement root = JsonBody.Parse(TextFile.Decode(body, JsonBody.Source), "name and wagons").Allow("name", "wagons");
        return FromJson(root, "wagons") with { Name = CheckedName(root.Text("name") ?? name ?? "unnamed") };
    }

    private static string CheckedName(string name) => name.Length is > 0 and <= LongestName && !name.Any(char.IsControl)
        ? name
        : throw new InputException("name", 0, Message.Of("list.bad_name", LongestName));

    /// <param name="array">The key that holds the wagons.</param>
    public HumpList FromJson(JsonElement root, string array)
    {
        if (!root.TryGetProperty(array, out JsonElement listed) || listed.ValueKind != JsonValueKind.Array
            || listed.GetArrayLength() is 0 or > HumpList.MaxWagons)
        {
            throw JsonBody.Refused($"{array} must be an array of 1 to {HumpList.MaxWagons} wagons");
        }

        // The header is the table's line 1, and each wagon takes one line.
        InputFault ByWagon(InputFault fault) =>
            fault with { File = fault.Line > 1 ? $"{array}[{fault.Line - 2}]" : array, Line = 0 };

        Dictionary<string, string>[] wagons =
            [.. listed.EnumerateArray().Select((wagon, index) => Cells(wagon, $"{array}[{index}]"))];
        string[] keys = [.. wagons.SelectMany(wagon => wagon.Keys).Union(["wagon", "gross_t", "track"])];
        if (keys.Length > MostKeys)
        {
            throw JsonBody.Refused($"the wagons have more than {MostKeys} different keys");
        }

        IEnumerable<string> rows = wagons.Select(wagon => Row(keys.Select(key => wagon.GetValueOrDefault(key, ""))));
        try
        {
            return HumpListFile.Parse(
                string.Join('\n', rows.Prepend(Row(keys))), JsonBody.Source, yard, warning => warn(ByWagon(warning)), marks);
        }
        catch (InputException refused)
        {
            throw new InputException([.. refused.Faults.Select(ByWagon)]);
        }
    }

    private static Dictionary<string, string> Cells(JsonElement wagon, string place)
    {
        static bool FitsInCell(JsonProperty cell) =>
            cell.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array)
            && !$"{cell.Name}{cell.Value}".Any(char.IsControl);

        // A table's reader skips an empty row, which here would lose a wagon without a word.
        return wagon.ValueKind == JsonValueKind.Object && wagon.EnumerateObject().All(FitsInCell)
            && wagon.EnumerateObject().Any(cell => !string.IsNullOrWhiteSpace(cell.Value.ToString()))
            ? wagon.EnumerateObject().ToDictionary(cell => cell.Name, cell => cell.Value.ToString())
            : throw new InputException(
                place, 0, "must be an object with wagon, gross_t and track, each a number or a line of text");
    }

    private static string Row(IEnumerable<string> cells) =>
        string.Join(',', cells.Select(cell => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""));
}
