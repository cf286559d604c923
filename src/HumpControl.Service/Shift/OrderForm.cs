using System.Text.Json;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Formats;
using HumpControl.Formats.Reading;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Service.Api;

namespace HumpControl.Service.Shift;

/// <summary>An order as JSON, in a request or in the state file. Whatever is wrong throws <see cref="InputException"/>.</summary>
internal sealed class OrderForm
{
    private const int LongestText = 200;

    private static readonly string[] CommonKeys = ["order", "name", "reason"];

    /// <summary>The last three correct a track's list, and are not the tick's.</summary>
    private static readonly Dictionary<string, (Order Order, string[] Keys)> Kinds = new()
    {
        ["start"] = (Order.Start, []),
        ["stop"] = (Order.Stop, []),
        ["resume"] = (Order.Resume, []),
        ["shunt"] = (Order.Shunt, []),
        ["withdraw"] = (Order.Withdraw, []),
        ["lock_out"] = (Order.LockOut, ["retarder", "nobody_works_there"]),
        ["return_to_service"] = (Order.ReturnToService, ["retarder"]),
        ["close_track"] = (Order.CloseTrack, ["track"]),
        ["open_track"] = (Order.OpenTrack, ["track"]),
        ["retarget"] = (Order.Retarget, ["train", "cut", "track"]),
        ["set_free_length"] = (Order.SetFreeLength, ["track", "free_length_m"]),
        ["set_weather"] = (Order.SetWeather, ["wind_mps", "wind_from_deg", "temperature_c"]),
        ["pulled"] = (Order.None, ["track", "wagons"]),
        ["trimmed"] = (Order.None, ["track"]),
        ["moved"] = (Order.None, ["wagon", "track"]),
    };

    private readonly JsonElement body;
    private readonly Yard yard;

    public OrderForm(string json, Yard yard)
    {
        this.yard = yard;
        body = JsonBody.Parse(json, "order");
        Name = body.Text("order") ?? throw JsonBody.Refused($"order is missing; it is one of {string.Join(", ", Kinds.Keys)}");
        (Order, string[] keys) = Kinds.TryGetValue(Name, out var kind) ? kind : throw JsonBody.Refused(Wording.Unknown("order", Name, Kinds.Keys));
        body.Allow([.. CommonKeys, .. keys]);
    }

    public string Name { get; }

    public Order Order { get; }

    /// <summary>On one line, with control characters escaped.</summary>
    public string Text => Wording.Printable(JsonSerializer.Serialize(body, LogJson));

    public Route Route => Whole("track", 0, int.MaxValue) is var track && yard.RouteTo(track) is { } route
        ? route
        : throw JsonBody.Refused($"the yard {Wording.Quote(yard.Name)} has no track {track}");

    private static JsonSerializerOptions LogJson { get; } =
        new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public bool Has(string key) => body.TryGetProperty(key, out JsonElement value) && value.ValueKind != JsonValueKind.Null;

    public int Whole(string key, int least, int most) =>
        Required(key) is { ValueKind: JsonValueKind.Number } value && value.TryGetInt32(out int number) && number >= least && number <= most
            ? number
            : throw JsonBody.Refused($"{key} must be a whole number from {least}{(most == int.MaxValue ? "" : $" to {most}")}");

    public string Line(string key) =>
        Required(key) is { ValueKind: JsonValueKind.String or JsonValueKind.Number } value
        && value.ToString().Trim() is { Length: > 0 and <= LongestText } text && !text.Any(char.IsControl)
            ? text
            : throw JsonBody.Refused($"{key} must be one line of 1 to {LongestText} characters");

    /// <param name="at">When it was given.</param>
    public OrderSlip Slip(string at) =>
        new(Order, Detail(), Order is Order.LockOut or Order.CloseTrack ? new Signature(Line("name"), Line("reason"), at) : null);

    private OrderDetail Detail() => Order switch
    {
        Order.LockOut => new(Retarder: Retarder(), NobodyWorksThere: Flag("nobody_works_there")),
        Order.ReturnToService => new(Retarder: Retarder()),
        Order.CloseTrack or Order.OpenTrack => new(Route.Track),
        Order.Retarget => new(Route.Track, Train: Whole("train", 1, int.MaxValue), Cut: Whole("cut", 1, HumpList.MaxWagons)),
        Order.SetFreeLength => new(Route.Track, FreeLengthM: Number("free_length_m", 0, Math.Ceiling(Route.EndM - Route.BowlFromM))),
        Order.SetWeather =>
            new(Weather: new Weather(Number("wind_mps", 0, 60), Number("wind_from_deg", 0, 360), Number("temperature_c", -70, 60))),
        _ => default,
    };

    private JsonElement Required(string key) => Has(key) ? body.GetProperty(key) : throw JsonBody.Refused($"{Name} needs {key}");

    private int Retarder() => Line("retarder") is var id && yard.Retarders.FirstOrDefault(known => known.Id == id) is { } retarder
        ? retarder.Index
        : throw JsonBody.Refused(Wording.Unknown("retarder", id, yard.Retarders.Select(known => known.Id)));

    private bool Flag(string key) => Has(key) && body.GetProperty(key).ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw JsonBody.Refused($"{key} must be true or false"),
    };

    private double Number(string key, double least, double most) =>
        Required(key) is { ValueKind: JsonValueKind.Number } value && value.GetDouble() is var number && number >= least && number <= most
            ? number
            : throw JsonBody.Refused($"{key} must be a number from {least} to {most}");
}
