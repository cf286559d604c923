using System.Text.Json;
using HumpControl.Control.Tick;
using HumpControl.Formats;
using HumpControl.Physics.Layout;

namespace HumpControl.Service.Api;

/// <summary>A hump list from a request. JSON is turned into a table, so that both forms meet the same checks.</summary>
internal static class PostedList
{
    private const int LongestName = 80;
    private const int MostKeys = 40;

    public static HumpList Read(string body, bool isJson, string? name, Yard yard, Action<InputFault> warn)
    {
        JsonElement? json = isJson ? JsonBody.Parse(body, "name and wagons").Allow("name", "wagons") : null;
        name = json?.Text("name") ?? name ?? "unnamed";
        if (name.Length is 0 or > LongestName || name.Any(char.IsControl))
        {
            throw new InputException("name", 0, $"must be one line of 1 to {LongestName} characters");
        }

        HumpList list = json is { } root ? FromJson(root, yard, warn) : HumpListFile.Parse(body, JsonBody.Source, yard, warn);
        return list with { Name = name };
    }

    private static HumpList FromJson(JsonElement root, Yard yard, Action<InputFault> warn)
    {
        if (!root.TryGetProperty("wagons", out JsonElement listed) || listed.ValueKind != JsonValueKind.Array
            || listed.GetArrayLength() is 0 or > HumpList.MaxWagons)
        {
            throw JsonBody.Refused($"wagons must be an array of 1 to {HumpList.MaxWagons} wagons");
        }

        Dictionary<string, string>[] wagons = [.. listed.EnumerateArray().Select(Cells)];
        string[] keys = [.. wagons.SelectMany(wagon => wagon.Keys).Union(["wagon", "type", "gross_t", "track"])];
        if (keys.Length > MostKeys)
        {
            throw JsonBody.Refused($"the wagons have more than {MostKeys} different keys");
        }

        IEnumerable<string> rows = wagons.Select(wagon => Row(keys.Select(key => wagon.GetValueOrDefault(key, ""))));
        try
        {
            return HumpListFile.Parse(string.Join('\n', rows.Prepend(Row(keys))), JsonBody.Source, yard, warning => warn(ByWagon(warning)));
        }
        catch (InputException refused)
        {
            throw new InputException([.. refused.Faults.Select(ByWagon)]);
        }
    }

    private static Dictionary<string, string> Cells(JsonElement wagon, int index)
    {
        static bool FitsInCell(JsonProperty cell) =>
            cell.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number or JsonValueKind.Null
            && !$"{cell.Name}{cell.Value}".Any(char.IsControl);

        // A table's reader skips an empty row, which here would lose a wagon without a word.
        return wagon.ValueKind == JsonValueKind.Object && wagon.EnumerateObject().All(FitsInCell)
            && wagon.EnumerateObject().Any(cell => !string.IsNullOrWhiteSpace(cell.Value.ToString()))
            ? wagon.EnumerateObject().ToDictionary(cell => cell.Name, cell => cell.Value.ToString())
            : throw new InputException(
                $"wagons[{index}]", 0, "must be an object with wagon, type, gross_t and track, each a number or a line of text");
    }

    private static string Row(IEnumerable<string> cells) =>
        string.Join(',', cells.Select(cell => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""));

    /// <summary>The header is the table's line 1, and each wagon takes one line.</summary>
    private static InputFault ByWagon(InputFault fault) => new(fault.Line > 1 ? $"wagons[{fault.Line - 2}]" : "wagons", 0, fault.Cause);
}
