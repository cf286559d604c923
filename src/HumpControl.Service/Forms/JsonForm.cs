using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace HumpControl.Service.Forms;

/// <summary>
/// A request's body. Its record and annotations bind it, check it and give its OpenAPI schema.
/// </summary>
internal abstract record JsonForm
{
    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = ApiJson.Options.PropertyNamingPolicy,
        RespectRequiredConstructorParameters = true,
        AllowOutOfOrderMetadataProperties = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        Converters = { new ReadAs<string>(Line), new ReadAs<WagonRow[]>(_ => null) },
    };

    /// <param name="subject">What needs its keys, as in "re-humping needs track". A form of several kinds names its own.</param>
    /// <exception cref="InputException">It does not fit.</exception>
    public static T Read<T>(JsonElement body, string subject = "")
        where T : JsonForm
    {
        Check(body, Options.GetTypeInfo(typeof(T)), subject);
        return body.Deserialize<T>(Options)!;
    }

    /// <summary>The serializer would refuse the same, but in the terms of .NET's types, and with no hint.</summary>
    private static void Check(JsonElement body, JsonTypeInfo form, string subject)
    {
        string[] selector = [];
        if (form.PolymorphismOptions is { TypeDiscriminatorPropertyName: var named, DerivedTypes: var derived })
        {
            var kinds = derived.ToDictionary(kind => $"{kind.TypeDiscriminator}", kind => kind.DerivedType);
            subject = body.Text(named)
                ?? throw JsonBody.Refused($"{named} is missing; it is one of {string.Join(", ", kinds.Keys)}");
            form = Options.GetTypeInfo(
                kinds.GetValueOrDefault(subject) ?? throw JsonBody.Refused(Wording.Unknown(named, subject, kinds.Keys)));
            selector = [named];
        }

        body = body.ValueKind == JsonValueKind.Object ? body.Allow([.. selector, .. form.Properties.Select(key => key.Name)])
            : throw JsonBody.Refused($"{subject} must be an object");
        foreach (JsonPropertyInfo key in form.Properties)
        {
            if (body.TryGetProperty(key.Name, out JsonElement value) && value.ValueKind != JsonValueKind.Null)
            {
                Check(value, key);
            }
            else if (key.IsRequired)
            {
                throw JsonBody.Refused($"{subject} needs {key.Name}");
            }
        }
    }

    private static void Check(JsonElement value, JsonPropertyInfo key)
    {
        if (value.ValueKind == JsonValueKind.Array && key.PropertyType.GetElementType() is { } entry
            && entry.IsSubclassOf(typeof(JsonForm)))
        {
            value.EnumerateArray().ToList().ForEach(each => Check(each, Options.GetTypeInfo(entry), $"each of {key.Name}"));
        }

        ValidationAttribute? rule = ((MemberInfo)key.AttributeProvider!).GetCustomAttribute<ValidationAttribute>();
        try
        {
            object? read = value.Deserialize(key.PropertyType, Options);
            rule?.Validate(read, key.Name);
        }
        catch (Exception unfit) when (unfit is JsonException or ValidationException)
        {
            throw JsonBody.Refused($"{key.Name} must be {Expected(key.PropertyType, rule)}");
        }
    }

    private static string Expected(Type type, ValidationAttribute? rule) => rule switch
    {
        RangeAttribute range => $"a {(range.Minimum is int ? "whole " : "")}number from {range.Minimum}"
            + (range.Maximum is int.MaxValue or double.MaxValue ? "" : $" to {range.Maximum}"),
        LengthAttribute { MaximumLength: var most } => type == typeof(string) ? $"one line of 1 to {most} characters"
            : $"an array of 1 to {most} {(type == typeof(int[]) ? "whole numbers" : "entries")}",
        _ => "true or false",
    };

    /// <summary>A wagon's number or a retarder's id may come as a number.</summary>
    private static string Line(JsonElement value) =>
        value.ValueKind is JsonValueKind.String or JsonValueKind.Number && value.ToString().Trim() is var text
        && !text.Any(char.IsControl) ? text : throw new JsonException();

    private sealed class ReadAs<T>(Func<JsonElement, T?> read) : JsonConverter<T>
    {
        public override T? Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            read(JsonElement.ParseValue(ref reader));

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            throw new NotSupportedException();
    }
}

internal sealed class WholeAttribute(int least) : RangeAttribute(least, int.MaxValue);

internal sealed class LineAttribute(int longest = JsonBody.LongestText) : LengthAttribute(1, longest);

/// <summary>These two take any value, since a stop must not fail for a badly written name or reason.</summary>
internal abstract record SignedForm : JsonForm
{
    [Description("Who gives it. The journal takes a token's name first.")]
    public object? Name { get; init; }

    [Description("Why it is given")]
    public object? Reason { get; init; }
}

/// <summary>For the schema alone. A posted wagon is read as a table's row, so any other column of a list is a key too.</summary>
internal sealed record WagonRow(
    [property: Description("The wagon's number")] string Wagon,
    [property: Description("The gross mass in tonnes")] double GrossT,
    [property: Description("A track's number")] int Track,
    [property: Description("One of the yard's wagon types. Without one, it is taken from the number.")] string? Type = null,
    [property: Description("4, 6 or 8")] int? Axles = null,
    [property: Description("Over the couplers")] double? LengthM = null,
    [property: Description("The empty mass in tonnes")] double? TareT = null,
    [property: Description("Neighbours with different labels are uncoupled, even for one track")] string? Cut = null,
    [property: Description("normal, careful or no-hump")] string? Handling = null,
    [property: Description("Holds the wagon as no-hump until it is ruled on, unless it is settled")] string? Note = null,
    [property: Description("suspect, if they may be oiled, or clean")] string? Wheels = null);
