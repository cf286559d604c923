using System.IO.Compression;
using System.Text.Json;

namespace HumpControl.Recordings.Storage.Coding;

/// <summary>A JSON object in a zlib stream, as the header, the lists and the end are stored.</summary>
internal static class PackedJson
{
    private const int MostBytes = 16 << 20;

    public static byte[] Pack(Action<Utf8JsonWriter> members)
    {
        using MemoryStream packed = new();
        using (ZLibStream packing = new(packed, CompressionLevel.Optimal))
        using (Utf8JsonWriter json = new(packing))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }

        return packed.ToArray();
    }

    /// <exception cref="InvalidDataException">It is too large, or is not what <paramref name="read"/> expects.</exception>
    public static T Unpack<T>(ReadOnlySpan<byte> packed, string what, Func<JsonElement, T> read)
    {
        try
        {
            using ZLibStream unpacking = new(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
            using MemoryStream text = new();
            Span<byte> chunk = stackalloc byte[1 << 12];
            while (unpacking.Read(chunk) is > 0 and int length)
            {
                text.Write(text.Length < MostBytes
                    ? chunk[..length]
                    : throw new InvalidDataException($"it is over {MostBytes >> 20} MB"));
            }

            using JsonDocument document = JsonDocument.Parse(text.GetBuffer().AsMemory(0, (int)text.Length));
            return read(document.RootElement);
        }
        catch (Exception bad)
            when (bad is JsonException or InvalidOperationException or FormatException or InvalidDataException or IOException)
        {
            throw new InvalidDataException($"{what} cannot be read: {bad.Message.TrimEnd('.')}");
        }
    }

    extension(JsonElement json)
    {
        public JsonElement Member(string name) => json.Optional(name) ?? throw new InvalidDataException($"it has no '{name}'");

        public JsonElement? Optional(string name) =>
            json.TryGetProperty(name, out JsonElement member) && member.ValueKind != JsonValueKind.Null ? member : null;

        public string Text(string name) => json.Member(name).GetString()!;

        public double Number(string name, double least, double most) =>
            json.Member(name).GetDouble() is var number && number >= least && number <= most
                ? number
                : throw new InvalidDataException($"its '{name}' is not from {least} to {most}");
    }
}
