using System.Text.Json;
using System.Text.Json.Serialization;
using HumpControl.Control.Carrying;
using HumpControl.Office.Saved;

namespace HumpControl.Recordings.Storage;

/// <summary>Carried state as UTF-8 JSON, with a version. Every number reads back to the same bits.</summary>
public static class StateJson
{
    private const int Format = 1;

    /// <summary>They refuse a member that is missing or null, unless it has a default.</summary>
    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false),
            new NoNullItems(),
        },
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static byte[] Write(CarriedState state) =>
        JsonSerializer.SerializeToUtf8Bytes(new Stored<CarriedState>(Format, state), Options);

    public static byte[] Write(OfficeState state) =>
        JsonSerializer.SerializeToUtf8Bytes(new Stored<OfficeState>(Format, state), Options);

    /// <exception cref="InputException">It is damaged, or in a newer format.</exception>
    public static CarriedState Read(ReadOnlySpan<byte> json, string source) => Read<CarriedState>(json, source);

    /// <inheritdoc cref="Read"/>
    public static OfficeState ReadOffice(ReadOnlySpan<byte> json, string source) => Read<OfficeState>(json, source);

    private static T Read<T>(ReadOnlySpan<byte> json, string source)
    {
        try
        {
            Stored<JsonElement> stored = JsonSerializer.Deserialize<Stored<JsonElement>>(json, Options)
                ?? throw new JsonException();
            return stored.Format == Format
                ? stored.State.Deserialize<T>(Options) ?? throw new JsonException()
                : throw new InputException(
                    source, 0, $"its carried state has format {stored.Format}, and this version reads {Format}");
        }
        catch (JsonException broken)
        {
            throw new InputException(source, 0, $"its carried state is damaged at {broken.Path ?? "$"}");
        }
    }

    private sealed record Stored<T>(int Format, T State);

    /// <summary>Nullable annotations do not reach into arrays.</summary>
    private sealed class NoNullItems : JsonConverterFactory
    {
        public override bool CanConvert(Type typeToConvert) =>
            typeToConvert.IsGenericType && typeToConvert.GetGenericTypeDefinition() == typeof(ImmutableArray<>);

        public override JsonConverter? CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
            (JsonConverter?)Activator.CreateInstance(typeof(Items<>).MakeGenericType(typeToConvert.GetGenericArguments()));

        private sealed class Items<T> : JsonConverter<ImmutableArray<T>>
        {
            public override ImmutableArray<T> Read(
                ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
                JsonSerializer.Deserialize<T[]>(ref reader, options) is { } items
                && Array.TrueForAll(items, item => item is not null)
                    ? [.. items]
                    : throw new JsonException();

            public override void Write(Utf8JsonWriter writer, ImmutableArray<T> value, JsonSerializerOptions options) =>
                JsonSerializer.Serialize(writer, value.AsEnumerable(), options);
        }
    }
}
