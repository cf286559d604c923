using System.Text.Json;

namespace HumpControl.Service.Forms;

/// <summary>A request's JSON, with its faults put in the caller's terms instead of the serializer's.</summary>
public static class JsonBody
{
    public const string Source = "body";
    public const int LongestText = 200;

    /// <exception cref="InputException">It is not one JSON object.</exception>
    public static JsonElement Parse(string text, string expected)
    {
        try
        {
            JsonElement root = JsonElement.Parse(text, new JsonDocumentOptions { AllowDuplicateProperties = false });

            // Strings are decoded lazily, so one with half a surrogate pair would otherwise throw wherever it is first read.
            _ = JsonSerializer.SerializeToUtf8Bytes(root);
            return root.ValueKind == JsonValueKind.Object ? root : throw Refused($"expected an object with {expected}");
        }
        catch (Exception broken) when (broken is JsonException or InvalidOperationException)
        {
            int line = broken is JsonException { LineNumber: { } fromZero } ? (int)fromZero + 1 : 0;
            throw new InputException(Source, line, "this is not valid JSON, or it repeats a key");
        }
    }

    /// <exception cref="InputException">It has some other key.</exception>
    public static JsonElement Allow(this JsonElement body, params string[] keys) =>
        body.EnumerateObject().Select(property => property.Name).Except(keys).FirstOrDefault() is { } unknown
            ? throw Refused(Wording.Unknown("key", unknown, keys))
            : body;

    /// <summary>Null if the key is missing or null.</summary>
    public static string? Text(this JsonElement body, string key) =>
        !body.TryGetProperty(key, out JsonElement value) ? null
        : value.ValueKind is JsonValueKind.String or JsonValueKind.Null ? value.GetString()
        : throw Refused($"{key} must be text");

    /// <exception cref="InputException">The yard has no such track.</exception>
    public static Route PostedRoute(this Yard yard, int track) =>
        yard.RouteTo(track) ?? throw Refused($"the yard {Wording.Quote(yard.Name)} has no track {track}");

    public static InputException Refused(Message cause) => new(Source, 0, cause);
}
