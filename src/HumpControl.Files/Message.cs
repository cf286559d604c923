using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;

namespace HumpControl.Files;

/// <summary>Something to tell a person, in whichever language they read. Its texts are in the folder Messages.</summary>
/// <param name="Arguments">Each is text, a number or another message.</param>
public sealed record Message(string Code, ImmutableArray<JsonElement> Arguments)
{
    /// <summary>For text that has no other language, such as a name or a fault in an engineer's file.</summary>
    public const string Verbatim = "verbatim";

    public static implicit operator Message(string text) => Of(Verbatim, text);

    /// <summary>A number keeps six digits, which hides the rounding of its units.</summary>
    public static Message Of(string code, params object?[] arguments) => new(code,
    [
        .. arguments.Select(argument => JsonSerializer.SerializeToElement(
            argument switch
            {
                double number when double.IsFinite(number) => double.Parse($"{number:G6}", CultureInfo.InvariantCulture),
                decimal number => (double)number,
                int or long or Message => argument,
                _ => $"{argument}",
            },
            ApiJson.Options)),
    ]);

    /// <summary>A name from a list's vocabulary, such as a column's. One that has no text of its own stays as it is.</summary>
    public static Message Named(string kind, string name) =>
        Language.English.Knows($"{kind}.{name}") ? Of($"{kind}.{name}") : name;

    public static Message Joined(string code, IEnumerable<Message> parts) =>
        parts.Aggregate((head, next) => Of(code, head, next));

    public bool Equals(Message? other) => ToString() == other?.ToString();

    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Language.English.Say(this);
}
