using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HumpControl.Control.Tick;
using Json.Schema;

namespace HumpControl.Service.Tests;

public sealed partial class OpenApiTests : IAsyncLifetime
{
    private const string Wagon = "{'wagon': '1', 'type': 'tank', 'gross_t': 80, 'track': 5}";

    private Bench bench;
    private JsonNode document;

    public async Task InitializeAsync()
    {
        bench = await Bench.StartAsync();
        document = (await Reply.To(bench.Http, "/openapi/v1.json")).Json;
    }

    public async Task DisposeAsync() => await bench.DisposeAsync();

    [Fact]
    public void Document_describes_just_the_routes_that_exist_and_each_in_full()
    {
        var described = document["paths"].AsObject()
            .SelectMany(path =>
                path.Value.AsObject().Select(each => (Method: each.Key.ToUpperInvariant(), Path: path.Key, Says: each.Value)))
            .Where(route => IsApi(route.Path)).ToList();

        Assert.Equal(
            bench.Routes.Where(route => IsApi(route.Path)).Select(route => (route.Method, Constraint().Replace(route.Path, "}")))
                .Order(),
            described.Select(route => (route.Method, route.Path)).Order());
        Assert.All(described, route =>
        {
            JsonObject responses = route.Says["responses"].AsObject();
            Assert.NotEmpty((string)route.Says["summary"] ?? "");
            Assert.Equal(route.Method == "POST", route.Says["requestBody"]?["content"]["application/json"]["schema"] is not null);
            Assert.Contains(responses, response => response.Key[0] == '2');
            Assert.Contains("401", responses.Select(response => response.Key));
            Assert.All(responses, response =>
                Assert.Contains(response.Value["content"]?.AsObject() ?? [], type => type.Value["schema"] is not null));
        });
    }

    [Fact]
    public async Task Real_requests_and_replies_fit_their_schemas()
    {
        await Check("/trains", $"{{'name': 'n', 'wagons': [{Wagon}, {Wagon}, {Wagon}]}}", 201);
        await bench.Tell(
            new(EventKind.Alarm, 1, 1) { Alarm = Alarm.RetarderManual, Device = 1 },
            new(EventKind.EnteredTrack, 1, 1) { Wagon = 1, Wagons = 1, Track = 1 });
        await Check("/orders", "{'order': 'close_track', 'track': 5, 'name': 'a', 'reason': 'b'}", 202);
        await Check("/orders", "{'order': 'set_weather', 'wind_mps': 6, 'wind_from_deg': 270, 'temperature_c': -8}", 202);
        await Check("/orders", "{'order': 'forget', 'device': 'V-T3'}", 202);
        await Check("/orders", "{'order': 'stop', 'track': 5}", 400);
        await Check("/orders", "{'order': 'open_track'}", 400);
        await Check("/alarms/acknowledge", "{'ids': [1]}", 200);
        await Check(
            "/trains/{id}/amendments", $"{{'revision': 1, 'amend': 'insert', 'first_wagon': 4, 'insert': [{Wagon}]}}", 202);
        await Check("/trains/{id}/amendments", "{'revision': 9, 'amend': 'reverse'}", 409);
        await Check("/tracks/{track}/rehump", "{'wagons': [{'wagon': '1', 'track': 2}]}", 201);
        foreach (string route in (string[])["/trains", "/trains/{id}", "/trains/{id}/plan", "/trains/{id}/as-humped", "/cuts"])
        {
            await Check(route, null, 200);
        }

        foreach (string route in (string[])["/status", "/tracks", "/session", "/calibration"])
        {
            await Check(route, null, 200);
        }
    }

    private static bool IsApi(string path) => path.StartsWith("/api/", StringComparison.Ordinal);

    [GeneratedRegex(@":\w+}")]
    private static partial Regex Constraint();

    /// <summary>A request fits its schema unless the service finds fault with it.</summary>
    private async Task Check(string route, string body, int status)
    {
        JsonNode operation = document["paths"][$"/api/v1{route}"][body is null ? "get" : "post"];
        Reply reply = await Reply.To(bench.Http, Bench.Filled(route[1..]), body);

        Assert.Equal((route, status), (route, (int)reply.Status));
        JsonNode answer = operation["responses"][$"{status}"]["content"][reply.Headers["Content-Type"].Split(';')[0]];
        Assert.True(Fits(answer["schema"], reply.Text), $"{route}: {reply.Text}");
        if (body is not null)
        {
            Assert.Equal(
                status != 400, Fits(operation["requestBody"]["content"]["application/json"]["schema"], body.Replace('\'', '"')));
        }
    }

    private bool Fits(JsonNode schema, string json)
    {
        JsonObject whole =
            new() { ["allOf"] = new JsonArray(schema.DeepClone()), ["$defs"] = document["components"]["schemas"].DeepClone() };

        // OpenAPI adds this keyword to JSON Schema, as a hint that changes no verdict.
        whole["$defs"].AsObject().ToList().ForEach(named => named.Value.AsObject().Remove("discriminator"));
        string text = whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/");
        return JsonSchema.FromText(text, new BuildOptions { SchemaRegistry = new() }).Evaluate(JsonElement.Parse(json)).IsValid;
    }
}
