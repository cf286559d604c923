using System.Text.Json;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Office.Orders;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;

namespace HumpControl.Service.Forms;

/// <summary>An order as JSON, in a request or in the state file. Whatever is wrong throws <see cref="InputException"/>.</summary>
internal sealed class OrderForm
{
    /// <summary>The last three correct a track's list. The others are the tick's, under the same names.</summary>
    public static readonly FormKinds Kinds = new("order", ["name?", "reason?"], new()
    {
        ["start"] = [],
        ["stop"] = [],
        ["resume"] = [],
        ["shunt"] = [],
        ["withdraw"] = [],
        ["lock_out"] = ["retarder", "reason", "nobody_works_there?"],
        ["return_to_service"] = ["retarder"],
        ["close_track"] = ["track", "reason"],
        ["open_track"] = ["track"],
        ["retarget"] = ["train", "cut", "track"],
        ["set_free_length"] = ["track", "free_length_m"],
        ["set_weather"] = ["wind_mps", "wind_from_deg", "temperature_c"],
        ["pulled"] = ["track", "wagons?"],
        ["trimmed"] = ["track"],
        ["moved"] = ["wagon", "track"],
    });

    private readonly Yard yard;

    public OrderForm(string json, Yard yard)
    {
        Body = JsonBody.Parse(json, "order");
        (Name, this.yard) = (Kinds.KindOf(Body), yard);
        Fields = new JsonFields(Body, Name);
        Order = Enum.GetValues<Order>().FirstOrDefault(order => ApiJson.NameOf(order) == Name);
    }

    public JsonElement Body { get; }

    public JsonFields Fields { get; }

    public string Name { get; }

    /// <summary>None if it is not the tick's.</summary>
    public Order Order { get; }

    public Route Route => Fields.Route(yard);

    public static bool IsStop(byte[] body)
    {
        try
        {
            return Kinds.KindOf(JsonBody.Parse(TextFile.Decode(body, JsonBody.Source), "order")) == "stop";
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <param name="at">When it was given.</param>
    /// <param name="tokenName">Whose lockout or closure it is, if it names nobody else.</param>
    public OrderTicket Ticket(string at, string? tokenName = null) => new(
        Order,
        Detail(),
        Order is Order.LockOut or Order.CloseTrack
            ? new Signature(tokenName is null || Fields.Has("name") ? Fields.Line("name") : tokenName, Fields.Line("reason"), at)
            : null);

    private OrderDetail Detail() => Order switch
    {
        Order.LockOut => new(Retarder: Retarder(), NobodyWorksThere: Fields.Flag("nobody_works_there")),
        Order.ReturnToService => new(Retarder: Retarder()),
        Order.CloseTrack or Order.OpenTrack => new(Route.Track),
        Order.Retarget =>
            new(Route.Track, Train: Fields.Whole("train", 1, int.MaxValue), Cut: Fields.Whole("cut", 1, HumpList.MaxWagons)),
        Order.SetFreeLength =>
            new(Route.Track, FreeLengthM: Fields.Number("free_length_m", 0, Math.Ceiling(Route.EndM - Route.BowlFromM))),
        Order.SetWeather => new(Weather: new Weather(
            Fields.Number("wind_mps", 0, Weather.MostWindMps), Fields.Number("wind_from_deg", 0, 360),
            Fields.Number("temperature_c", Weather.LeastTemperatureC, Weather.MostTemperatureC))),
        _ => default,
    };

    private int Retarder() =>
        Fields.Line("retarder") is var id && yard.Retarders.FirstOrDefault(known => known.Id == id) is { } retarder
            ? retarder.Index
            : throw JsonBody.Refused(Wording.Unknown("retarder", id, yard.Retarders.Select(known => known.Id)));
}
