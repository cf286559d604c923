using HumpControl.Control.Tick;
using HumpControl.Office.Alarms;
using HumpControl.Office.Tracks;
using HumpControl.Service.Forms;
using Microsoft.AspNetCore.Builder;
using Microsoft.OpenApi;

namespace HumpControl.Service.Api;

/// <summary>
/// Request bodies for the OpenAPI document. Routes read their bodies themselves, to put faults in the caller's terms and to
/// take any Content-Type, so the framework has no type to describe.
/// </summary>
internal static class BodySchemas
{
    public static OpenApiSchema Order => OneOf(OrderForm.Kinds);

    public static OpenApiSchema Amendment => OneOf(AmendmentForm.Kinds);

    public static OpenApiSchema List => Object(["wagons"], ("name", Text("The train's name")), ("wagons", ListedWagons));

    public static OpenApiSchema Rehump => Object(
        [],
        ("name", Text("The train's name")),
        ("wagons", Array(
            Object(["wagon", "track"], ("wagon", Field("wagon")), ("track", Field("track"))), TrackLists.MostInTrack)),
        ("track", Whole(
            "The new track of every wagon that is not named. Without it, only those named are drawn out.", least: 0)));

    public static OpenApiSchema Acknowledgement => Object(
        [],
        ("ids", Array(Whole("An alarm's id in the status"), AlarmList.MostStanding)),
        ("all", Flag("Every alarm that stands, in place of ids")),
        ("name", Field("name")),
        ("reason", Field("reason")));

    public static OpenApiSchema Forgetting =>
        Object(["note"], ("note", Field("note")), ("name", Field("name")), ("reason", Field("reason")));

    private static OpenApiSchema Rulings => Array(
        Object(
            ["note", "handling"],
            ("note", Field("note")),
            ("handling", Text("normal, careful or no_hump")),
            ("remember", Flag("It counts for later lists too"))),
        AmendmentForm.MostRulings);

    /// <summary>Any other column of a hump list file is a key too.</summary>
    private static OpenApiSchema ListedWagons => Array(
        new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Required = new HashSet<string> { "wagon", "gross_t", "track" },
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["wagon"] = Field("wagon"),
                ["type"] = Text("One of the yard's wagon types. Without one, it is taken from the number."),
                ["gross_t"] = Number("The gross mass in tonnes"),
                ["track"] = Field("track"),
                ["axles"] = Whole("4, 6 or 8"),
                ["length_m"] = Number("Over the couplers"),
                ["tare_t"] = Number("The empty mass in tonnes"),
                ["cut"] = Text("Neighbours with different labels are uncoupled, even for one track"),
                ["handling"] = Text("normal, careful or no-hump"),
                ["note"] = Text("Holds the wagon as no-hump until it is ruled on, unless it is settled"),
            },
        },
        HumpList.MaxWagons);

    /// <param name="orFile">The body may be a file instead, under any other Content-Type.</param>
    public static RouteHandlerBuilder Takes(this RouteHandlerBuilder route, OpenApiSchema json, bool orFile = false) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            Dictionary<string, OpenApiMediaType> content = new() { ["application/json"] = new() { Schema = json } };
            foreach (string type in orFile ? ["text/csv", "application/octet-stream"] : (string[])[])
            {
                content[type] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" } };
            }

            operation.RequestBody = new OpenApiRequestBody { Required = true, Content = content };
            return Task.CompletedTask;
        });

    private static OpenApiSchema Field(string key) => key switch
    {
        "name" => Text(
            "Who gives it. A lockout or closure needs one where there are no tokens. The journal takes a token's name first."),
        "reason" => Text("Why it is given"),
        "wagon" => Text("The wagon's number"),
        "retarder" => Text("Its id in the yard file"),
        "nobody_works_there" => Flag("Leaves the tracks behind the retarder open"),
        "track" => Whole("A track's number", least: 0),
        "train" => Whole("A train's id"),
        "cut" => Whole("A cut's number in its train"),
        "revision" => Whole("The revision of the list that it changes"),
        "first_wagon" => Whole("A wagon's place in that revision, from 1. Inserted wagons go before it."),
        "wagons" => Whole("How many wagons"),
        "insert" => ListedWagons,
        "rulings" => Rulings,
        "note" => Text("A note of a hump list, as the train gives it"),
        "free_length_m" => Number("From the track's last retarder to its standing wagons"),
        "wind_mps" => Number("The wind's speed"),
        "wind_from_deg" => Number("Where the wind comes from, clockwise from north"),
        "temperature_c" => Number("The air's temperature"),
        _ => throw new ArgumentOutOfRangeException(nameof(key), key, "The key has no schema."),
    };

    private static OpenApiSchema OneOf(FormKinds form) => new()
    {
        OneOf =
        [
            .. form.Own.Keys.Select(kind => Object(
                [form.Selector, .. form.KeysOf(kind).Where(each => each.IsRequired).Select(each => each.Key)],
                [
                    (form.Selector, new OpenApiSchema { Type = JsonSchemaType.String, Enum = [kind] }),
                    .. form.KeysOf(kind).Select(each => (each.Key, Field(each.Key))),
                ])),
        ],
    };

    private static OpenApiSchema Object(string[] required, params (string Key, OpenApiSchema Schema)[] keys) => new()
    {
        Type = JsonSchemaType.Object,
        Required = required.ToHashSet(),
        Properties = keys.ToDictionary(each => each.Key, IOpenApiSchema (each) => each.Schema),
        AdditionalPropertiesAllowed = false,
    };

    private static OpenApiSchema Array(OpenApiSchema items, int most) =>
        new() { Type = JsonSchemaType.Array, Items = items, MinItems = 1, MaxItems = most };

    private static OpenApiSchema Text(string meaning) => new() { Type = JsonSchemaType.String, Description = meaning };

    private static OpenApiSchema Flag(string meaning) => new() { Type = JsonSchemaType.Boolean, Description = meaning };

    private static OpenApiSchema Number(string meaning) => new() { Type = JsonSchemaType.Number, Description = meaning };

    private static OpenApiSchema Whole(string meaning, int least = 1) =>
        new() { Type = JsonSchemaType.Integer, Minimum = $"{least}", Description = meaning };
}
