using System.Collections.Frozen;
using System.Globalization;
using System.Text.Json;

namespace HumpControl.Files;

/// <summary>The texts of every <see cref="Message"/> in one language, and how its railways write figures.</summary>
public sealed class Language
{
    private readonly Lazy<Dictionary<string, string>> texts;

    private Language(string tag, string decimalMark, double speedPerMps)
    {
        (Tag, SpeedPerMps, Numbers) = (tag, speedPerMps, new NumberFormatInfo { NumberDecimalSeparator = decimalMark });
        texts = new(() =>
            JsonSerializer.Deserialize<Dictionary<string, string>>(TextFile.BuiltIn(typeof(Language), $"{tag}.json"))!);
    }

    public static Language English { get; } = new("en", ".", 1);

    /// <summary>A wagon's speed is in km/h.</summary>
    public static Language Russian { get; } = new("ru", ",", 3.6);

    public static FrozenDictionary<string, Language> ByTag { get; } =
        new[] { English, Russian }.ToFrozenDictionary(each => each.Tag);

    public string Tag { get; }

    public double SpeedPerMps { get; }

    public NumberFormatInfo Numbers { get; }

    public bool Knows(string code) => texts.Value.ContainsKey(code);

    public string Say(string code, params object?[] arguments) => Say(Message.Of(code, arguments));

    public string Say(Message message) =>
        string.Format(Numbers, texts.Value.GetValueOrDefault(message.Code, message.Code), [.. message.Arguments.Select(Read)]);

    private object? Read(JsonElement argument) => argument.ValueKind switch
    {
        JsonValueKind.Object => Say(argument.Deserialize<Message>(ApiJson.Options)!),
        JsonValueKind.Number => argument.GetDouble(),
        _ => argument.GetString(),
    };
}
