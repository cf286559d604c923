using System.Runtime.InteropServices;
using System.Text.Json;

namespace HumpControl.Recordings.Storage.Coding;

/// <summary>The header's block. Every name is written out here, so that no change to a type can change the format.</summary>
internal static class HeaderJson
{
    private const int MostColumns = 1 << 16;
    private const int MostSignals = 1 << 8;
    private const double Largest = 1e6;

    public static byte[] Pack(RecordingHeader header, ImmutableArray<Column> columns) => PackedJson.Pack(json =>
    {
        json.WriteString("version", header.Version);
        json.WriteString("started_at", header.StartedAt.UtcDateTime);
        json.WriteString("source", Words.Sources.NameOf(header.Source));
        json.WriteString("policy", header.Policy);
        json.WriteString("pace", Words.Paces.NameOf(header.Pace));
        Write(json, header.Control);
        json.WriteString("yard", header.YardText);
        WriteRaw(json, "state", header.State);
        WriteRaw(json, "office", header.Office);
        json.WriteStartArray("channels");
        foreach (Column column in columns)
        {
            Write(json, column);
        }

        json.WriteEndArray();
    });

    public static (RecordingHeader Header, ImmutableArray<Column> Columns) Unpack(ReadOnlySpan<byte> packed) =>
        PackedJson.Unpack(packed, "the header", json => (ReadHeader(json), ReadColumns(json.Member("channels"))));

    private static RecordingHeader ReadHeader(JsonElement json) => new()
    {
        Version = json.Text("version"),
        StartedAt = json.Member("started_at").GetDateTimeOffset(),
        Source = Words.Sources.Parse(json.Text("source")),
        Policy = json.Text("policy"),
        Pace = Words.Paces.Parse(json.Text("pace")),
        Control = ReadControl(json.Member("control")),
        YardText = json.Text("yard"),
        State = ReadRaw(json, "state"),
        Office = ReadRaw(json, "office"),
    };

    private static void WriteRaw(Utf8JsonWriter json, string name, byte[]? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value ?? "null"u8);
    }

    private static byte[]? ReadRaw(JsonElement json, string name) =>
        json.Optional(name) is { } value ? JsonMarshal.GetRawUtf8Value(value).ToArray() : null;

    private static void Write(Utf8JsonWriter json, ControlSettings control)
    {
        json.WriteStartObject("control");
        json.WriteNumber("overspeed_risk", control.OverspeedRisk);
        json.WriteBoolean("trust_list_masses", control.TrustListMasses);
        json.WriteNumber("uncoupling_interval_s", control.UncouplingIntervalS);
        json.WriteBoolean("shadow", control.IsShadow);
        json.WriteString("routing", Words.Routings.NameOf(control.Routing));
        json.WriteBoolean("has_scale", control.HasScale);
        json.WriteBoolean("has_weather_station", control.HasWeatherStation);
        json.WriteBoolean("has_free_length_gauges", control.HasFreeLengthGauges);
        json.WriteStartArray("known");
        foreach (Figure figure in control.Known)
        {
            json.WriteStartObject();
            json.WriteString("figure", Words.Figures.NameOf(figure.Kind));
            json.WriteString("device", figure.Device);
            json.WriteNumber("step", figure.Step);
            json.WriteNumber("from_m", figure.FromM);
            json.WriteNumber("to_m", figure.ToM);
            json.WriteNumber("value", figure.Value);
            json.WriteNumber("sd", figure.Sd);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static ControlSettings ReadControl(JsonElement json) => new()
    {
        OverspeedRisk = json.Number("overspeed_risk", double.Epsilon, 0.5),
        TrustListMasses = json.Member("trust_list_masses").GetBoolean(),
        UncouplingIntervalS = json.Number("uncoupling_interval_s", 0, 3600),
        IsShadow = json.Member("shadow").GetBoolean(),
        Routing = json.Optional("routing") is null ? Routing.None : Words.Routings.Parse(json.Text("routing")),
        HasScale = json.Member("has_scale").GetBoolean(),
        HasWeatherStation = json.Member("has_weather_station").GetBoolean(),
        HasFreeLengthGauges = json.Member("has_free_length_gauges").GetBoolean(),
        Known = json.Optional("known") is { } known ? [.. known.EnumerateArray().Select(ReadFigure)] : [],
    };

    private static Figure ReadFigure(JsonElement json) => new(
        Words.Figures.Parse(json.Text("figure")), json.Text("device"), json.Number("value", -Largest, Largest),
        json.Number("sd", 0, Largest))
    {
        Step = json.Member("step").GetInt32(),
        FromM = json.Number("from_m", -Largest, Largest),
        ToM = json.Number("to_m", -Largest, Largest),
    };

    private static void Write(Utf8JsonWriter json, Column column)
    {
        json.WriteStartObject();
        json.WriteString("device", column.Device);
        json.WriteString("signal", column.Signal);
        json.WriteString("kind", Words.Kinds.NameOf(column.Kind));
        if (column.Kind == SignalKind.Word)
        {
            json.WriteStartArray("words");
            column.Words.ToList().ForEach(json.WriteStringValue);
            json.WriteEndArray();
        }

        if (column.Grid.Kind != GridKind.None)
        {
            json.WriteString("grid", Grid.Kinds.NameOf(column.Grid.Kind));
            json.WriteNumber("unit", column.Grid.Unit);
        }

        json.WriteEndObject();
    }

    private static ImmutableArray<Column> ReadColumns(JsonElement json)
    {
        ImmutableArray<Column> columns = [.. json.EnumerateArray().Take(MostColumns + 1).Select(ReadColumn)];
        return columns.Length is > 0 and <= MostColumns && columns.DistinctBy(column => column.Signal).Count() <= MostSignals
            ? columns
            : throw new InvalidDataException("it has no channels, or too many");
    }

    private static Column ReadColumn(JsonElement json) => new(
        json.Text("device"),
        json.Text("signal"),
        Words.Kinds.Parse(json.Text("kind")),
        json.Optional("words") is { } words ? [.. words.EnumerateArray().Select(word => word.GetString() ?? "")] : [],
        json.Optional("grid") is null ? default : new Grid(Grid.Kinds.Parse(json.Text("grid")), json.Member("unit").GetDouble()));
}
