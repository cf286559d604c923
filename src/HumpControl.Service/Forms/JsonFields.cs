using System.Text.Json;
using HumpControl.Files;
using HumpControl.Physics.Layout;

namespace HumpControl.Service.Forms;

/// <summary>
/// An object's values, each read as the type that its key calls for. A wrong one throws <see cref="InputException"/>.
/// </summary>
/// <param name="subject">What needs them, as in "lock_out needs retarder".</param>
internal readonly struct JsonFields(JsonElement body, string subject)
{
    public bool Has(string key) => body.TryGetProperty(key, out JsonElement value) && value.ValueKind != JsonValueKind.Null;

    public int Whole(string key, int least, int most) =>
        Required(key) is { ValueKind: JsonValueKind.Number } value && value.TryGetInt32(out int number)
        && number >= least && number <= most
            ? number
            : throw JsonBody.Refused($"{key} must be a whole number from {least}{(most == int.MaxValue ? "" : $" to {most}")}");

    public double Number(string key, double least, double most) =>
        Required(key) is { ValueKind: JsonValueKind.Number } value && value.GetDouble() is var number
        && number >= least && number <= most
            ? number
            : throw JsonBody.Refused($"{key} must be a number from {least} to {most}");

    public string Line(string key, int longest = JsonBody.LongestText) =>
        Required(key) is { ValueKind: JsonValueKind.String or JsonValueKind.Number } value
        && value.ToString().Trim() is { Length: > 0 } text && text.Length <= longest && !text.Any(char.IsControl)
            ? text
            : throw JsonBody.Refused($"{key} must be one line of 1 to {longest} characters");

    /// <summary>False if it is not given.</summary>
    public bool Flag(string key) => Has(key) && body.GetProperty(key).ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw JsonBody.Refused($"{key} must be true or false"),
    };

    public JsonElement[] Items(string key, int most) =>
        Required(key) is { ValueKind: JsonValueKind.Array } value
        && value.GetArrayLength() is > 0 and var length && length <= most
            ? [.. value.EnumerateArray()]
            : throw JsonBody.Refused($"{key} must be an array of 1 to {most} entries");

    /// <summary>The route to the object's <c>track</c>.</summary>
    public Route Route(Yard yard) => Whole("track", 0, int.MaxValue) is var track && yard.RouteTo(track) is { } route
        ? route
        : throw JsonBody.Refused($"the yard {Wording.Quote(yard.Name)} has no track {track}");

    private JsonElement Required(string key) =>
        Has(key) ? body.GetProperty(key) : throw JsonBody.Refused($"{subject} needs {key}");
}
