using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization;
using HumpControl.Office.Orders;

namespace HumpControl.Service.Forms;

/// <summary>
/// An order as JSON, in a request or in the state file. Corrections and inspections are the office's. The others are the
/// tick's, under the same names. Whatever is wrong throws <see cref="InputException"/>.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "order")]
[JsonDerivedType(typeof(Start), "start"), JsonDerivedType(typeof(Stop), "stop"), JsonDerivedType(typeof(Resume), "resume")]
[JsonDerivedType(typeof(Shunt), "shunt"), JsonDerivedType(typeof(Withdraw), "withdraw")]
[JsonDerivedType(typeof(LockOut), "lock_out"), JsonDerivedType(typeof(ReturnToService), "return_to_service")]
[JsonDerivedType(typeof(CloseTrack), "close_track"), JsonDerivedType(typeof(OpenTrack), "open_track")]
[JsonDerivedType(typeof(Retarget), "retarget"), JsonDerivedType(typeof(SetFreeLength), "set_free_length")]
[JsonDerivedType(typeof(SetWeather), "set_weather"), JsonDerivedType(typeof(Forget), "forget")]
[JsonDerivedType(typeof(LetGo), "let_go"), JsonDerivedType(typeof(Cleaned), "cleaned")]
[JsonDerivedType(typeof(RemoveTrain), "remove_train"), JsonDerivedType(typeof(Inspected), "inspected")]
[JsonDerivedType(typeof(MoveUp), "move_up")]
[JsonDerivedType(typeof(Pulled), "pulled"), JsonDerivedType(typeof(Trimmed), "trimmed"), JsonDerivedType(typeof(Moved), "moved")]
internal abstract record OrderForm : SignedForm
{
    /// <summary>It takes any value, since a stop must not fail for it. Any other order is then refused as stale.</summary>
    [Description("What its sender saw: the list's for an order that names a cut or a waiting train, and else the status's")]
    public JsonElement? Revision { get; init; }

    internal int? Seen => Revision is not { ValueKind: not JsonValueKind.Null } given ? null
        : int.TryParse(given.ToString(), out int seen) ? seen
        : -1;

    /// <summary>None if it is not the tick's.</summary>
    internal Order Order => Enum.TryParse(GetType().Name, out Order order) ? order : Order.None;

    internal string Kind => JsonNamingPolicy.SnakeCaseLower.ConvertName(GetType().Name);

    public static bool IsStop(byte[] body)
    {
        try
        {
            return Read<OrderForm>(JsonBody.Parse(TextFile.Decode(body, JsonBody.Source), "order")) is Stop;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <param name="at">When it was given.</param>
    /// <param name="tokenName">Whose order it is, if it names nobody else.</param>
    public OrderTicket Ticket(Yard yard, string at, string? tokenName = null) => new(
        Order,
        Detail(yard),
        this is Named signed
            ? new Signature(signed.Name ?? tokenName ?? throw JsonBody.Refused($"{Kind} needs name"), signed.Reason, at)
            : null)
    {
        Seen = Seen,
        Restriction = (this as Lift)?.Restriction,
    };

    private static int RetarderOf(Yard yard, string id) => yard.Retarders.FirstOrDefault(known => known.Id == id)?.Index
        ?? throw JsonBody.Refused(Wording.Unknown("retarder", id, yard.Retarders.Select(known => known.Id)));

    private static int CalibratedOf(Yard yard, Forget order) => order switch
    {
        ({ } id, null) => yard.Calibrated.IndexOf(id) is >= 0 and int index
            ? index
            : throw JsonBody.Refused(Wording.Unknown("device", id, yard.Calibrated)),
        (null, { } track) => yard.Calibrated.LastIndexOf(yard.PostedRoute(track).Sections[^1].Id),
        _ => throw JsonBody.Refused("forget needs either device or track"),
    };

    private OrderDetail Detail(Yard yard) => this switch
    {
        LockOut order => new(Retarder: RetarderOf(yard, order.Retarder), NobodyWorksThere: order.NobodyWorksThere == true),
        ReturnToService order => new(Retarder: RetarderOf(yard, order.Retarder)),
        Cleaned order => new(Retarder: RetarderOf(yard, order.Retarder)),
        LetGo order => new(Train: order.Train, Cut: order.Cut),
        RemoveTrain order => new(Train: order.Train),
        CloseTrack order => new(yard.PostedRoute(order.Track).Track),
        OpenTrack order => new(yard.PostedRoute(order.Track).Track),
        Retarget order => new(yard.PostedRoute(order.Track).Track, Train: order.Train, Cut: order.Cut),
        SetFreeLength order => yard.PostedRoute(order.Track) is var route
            && Math.Ceiling(route.EndM - route.BowlFromM) is var most && order.FreeLengthM <= most
                ? new(route.Track, FreeLengthM: order.FreeLengthM)
                : throw JsonBody.Refused($"free_length_m must be a number from 0 to {most}"),
        SetWeather order => new(Weather: new Weather(order.WindMps, order.WindFromDeg, order.TemperatureC)),
        Forget order => new(Device: CalibratedOf(yard, order)),
        _ => default,
    };

    internal sealed record Start([property: Whole(1), Description("It is refused unless this train is next")] int? Train = null)
        : OrderForm;

    internal sealed record Stop : OrderForm;

    internal sealed record Resume : OrderForm;

    internal sealed record Shunt : OrderForm;

    internal sealed record Withdraw(
        [property: Whole(1), Description("It is refused unless this train is at the crest")] int? Train = null) : OrderForm;

    internal abstract record Lift : OrderForm
    {
        [Whole(1), Description("The id of the one to lift, from the status. It is needed where there are several.")]
        public int? Restriction { get; init; }
    }

    /// <summary>Someone must answer for it.</summary>
    internal abstract record Named : OrderForm
    {
        [Line, Description("Whose it is. It is needed where there are no tokens.")]
        public new string? Name { get; init; }

        [Line, Description("Why it is given")]
        public new required string Reason { get; init; }
    }

    internal sealed record LockOut(
        [property: Line, Description("Its id in the yard file")] string Retarder,
        [property: Description("Leaves the tracks behind the retarder open")] bool? NobodyWorksThere = null) : Named;

    internal sealed record ReturnToService(
        [property: Line, Description("Its id in the yard file")] string Retarder) : Lift;

    internal sealed record CloseTrack([property: Whole(0)] int Track) : Named;

    internal sealed record OpenTrack([property: Whole(0)] int Track) : Lift;

    internal sealed record Retarget(
        [property: Whole(1), Description("A train's id")] int Train,
        [property: Range(1, HumpList.MaxWagons), Description("A cut's number in its train")] int Cut,
        [property: Whole(0)] int Track) : OrderForm;

    internal sealed record SetFreeLength(
        [property: Whole(0)] int Track,
        [property: Range(0, double.MaxValue), Description("From the track's last retarder to its standing wagons")]
        double FreeLengthM) : OrderForm;

    internal sealed record SetWeather(
        [property: Range(0, Weather.MostWindMps)] double WindMps,
        [property: Range(0.0, 360), Description("Where the wind comes from, clockwise from north")] double WindFromDeg,
        [property: Range(Weather.LeastTemperatureC, Weather.MostTemperatureC)] double TemperatureC) : OrderForm;

    internal sealed record Forget(
        [property: Line, Description("The id of a retarder, a radar, a counter or the scale")] string? Device = null,
        [property: Whole(0), Description("In place of a device: a track, for its gauge and its profile")] int? Track = null)
        : OrderForm;

    internal sealed record LetGo(
        [property: Whole(1), Description("A train's id")] int Train,
        [property: Range(1, HumpList.MaxWagons), Description("A held cut's number in its train")] int Cut) : Named;

    internal sealed record Cleaned([property: Line, Description("Its id in the yard file")] string Retarder) : OrderForm;

    internal sealed record RemoveTrain([property: Whole(1), Description("The id of a train that waits")] int Train) : OrderForm;

    internal sealed record MoveUp([property: Whole(1), Description("The id of a train that waits")] int Train) : OrderForm;

    internal sealed record Inspected([property: Whole(1), Description("An inspection's id in the status")] int Id) : Named;

    internal abstract record Correction : OrderForm
    {
        [Whole(0)]
        public required int Track { get; init; }
    }

    internal sealed record Pulled([property: Whole(1), Description("How many wagons")] int? Wagons = null) : Correction;

    internal sealed record Trimmed : Correction;

    internal sealed record Moved([property: Line, Description("The wagon's number")] string Wagon) : Correction;
}
