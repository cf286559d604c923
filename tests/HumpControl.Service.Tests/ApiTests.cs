using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using HumpControl.Control.Tick;
using HumpControl.Files;

namespace HumpControl.Service.Tests;

public sealed class ApiTests : IAsyncLifetime
{
    private const string Csv = "wagon,type,gross_t,track\n1,gondola,90.5,5\n2,tank,30,5\n3,flat,50,5\n";

    private Bench bench;

    public async Task InitializeAsync() => bench = await Bench.StartAsync();

    public async Task DisposeAsync() => await bench.DisposeAsync();

    [Fact]
    public async Task Queued_list_gets_a_plan_and_its_cuts_their_ceilings()
    {
        using HttpResponseMessage queued = await Post("trains?name=2401", Csv, "text/csv");
        Assert.Equal((HttpStatusCode.Created, "/api/v1/trains/1/plan"), (queued.StatusCode, queued.Headers.Location.ToString()));
        Assert.Equal("""{"id":1,"name":"2401","wagons":3,"warnings":[]}""", await queued.Content.ReadAsStringAsync());
        await Bench.Until(() => !bench.Trains.IsEmpty);
        await bench.NextScans();

        Assert.StartsWith(
            """{"train":1,"name":"2401","ready":true,"cuts":[{"cut":1,"track":5,"first_wagon":1,"wagons":2,"split":"too_long",""",
            await bench.Http.GetStringAsync("trains/1/plan"));
        Assert.Equal(2, JsonNode.Parse(await bench.Http.GetStringAsync("cuts")).AsArray().Count);
        Assert.Equal(
            """[{"position":2,"step":1,"limited_by":{"wagon":2,"mode":"wheel_on_shoe"},"spans":[],"target_mps":3.5}]""",
            JsonNode.Parse(await bench.Http.GetStringAsync("cuts?train=1&cut=1")).AsArray().Single()["positions"].ToJsonString());
    }

    [Fact]
    public async Task Json_list_reaches_the_policy_with_its_text_intact()
    {
        using HttpResponseMessage queued = await Post("trains", """
            {"name": "<b>7</b>", "wagons": [
              {"wagon": "a,\"b\";c", "type": "tank", "gross_t": 76.6, "track": 3, "handling": "careful", "cut": null},
              {"wagon": 52, "type": "flat", "gross_t": 40, "track": 4, "colour": "x"}]}
            """);
        await Bench.Until(() => !bench.Trains.IsEmpty);

        HumpList list = bench.Trains.Single().List;
        Assert.Equal("<b>7</b>", list.Name);
        Assert.Equal(
            [("a,\"b\";c", 76_600, 3, Handling.Careful), ("52", 40_000, 4, Handling.Normal)],
            list.Wagons.Select(listed => (listed.Number, listed.Wagon.MassKg, listed.Route.Track, listed.Handling)));
        Assert.Contains("colour", (string)JsonNode.Parse(await queued.Content.ReadAsStringAsync())["warnings"][0]["cause"]);
    }

    [Fact]
    public async Task Orders_reach_the_policy()
    {
        foreach ((int given, string order) in ((string[])["start", "stop", "resume"]).Index())
        {
            using HttpResponseMessage reply = await Post("orders", $$"""{"order": "{{order}}"}""");
            Assert.Equal(HttpStatusCode.Accepted, reply.StatusCode);
            await Bench.Until(() => bench.Orders.Distinct().Count() > given);
        }

        Assert.Equal([Order.Start, Order.Stop, Order.Resume], bench.Orders.Distinct());
    }

    [Theory]
    [InlineData("trains", "wagon,type,gross_t,track\n1,tank,80,5\n2,tank,80,99", "body:3: the yard 'Reference hump' has no track '99'")]
    [InlineData("trains", "", "body:1: ")]
    [InlineData("trains?name=a%0Ab", Csv, "name: must be one line")]
    [InlineData("trains", """{"wagons": [{"wagon": 1, "type": "tank", "gross_t": 800, "track": 5}]}""", "wagons[0]: impossible gross_t")]
    [InlineData("trains", """{"wagons": [{"wagon": 1, "type": "tank", "track": 5}]}""", "wagons[0]: nothing is given for gross_t")]
    [InlineData("trains", """{"wagons": [{"wagon": 1, "type": "tank", "gross_t": 80, "track": 5}, {}]}""", "wagons[1]: must be an object")]
    [InlineData("trains", """{"wagons": [null]}""", "wagons[0]: must be an object")]
    [InlineData("trains", """{"wagons": [{"wagon": "\ud800"}]}""", "body: this is not valid JSON")]
    [InlineData("trains", """{"wagons": []}""", "body: wagons must be an array of 1 to 250")]
    [InlineData("trains", "{\n\"wagons\": [", "body:2: this is not valid JSON")]
    [InlineData("orders", """{"order": "none"}""", "body: unknown order 'none'")]
    [InlineData("orders", """{"order": 1}""", "body: order must be text")]
    [InlineData("orders", """{"order": "stop", "order": "start"}""", "body")]
    [InlineData("orders", """{"order": "start", "cut": 2}""", "body: unknown key 'cut'")]
    [InlineData("orders", "{}", "body: order is missing")]
    [InlineData("orders", "[]", "body: expected an object")]
    public async Task Bad_body_is_refused_with_its_place_and_cause(string route, string body, string detail) =>
        Assert.StartsWith(detail, await Refusal(Post(route, body, "text/plain"), HttpStatusCode.BadRequest));

    [Theory]
    [InlineData("trains/7/plan", HttpStatusCode.NotFound, "no train 7")]
    [InlineData("cuts?train=7", HttpStatusCode.NotFound, "no train 7")]
    [InlineData("cuts?cut=x", HttpStatusCode.BadRequest, "cut: must be a whole number")]
    [InlineData("nowhere", HttpStatusCode.NotFound, "/openapi/v1.json")]
    [InlineData("orders", HttpStatusCode.MethodNotAllowed, "takes POST")]
    public async Task Bad_query_is_refused_with_its_cause(string route, HttpStatusCode status, string detail) =>
        Assert.Contains(detail, await Refusal(bench.Http.GetAsync(route), status));

    [Theory]
    [InlineData("orders", 256 << 10)]
    [InlineData("alarms/acknowledge", 256 << 10)]
    [InlineData("trains", TextFile.MaxBytes)]
    public async Task Oversized_body_is_refused(string route, int limit)
    {
        bench.Http.DefaultRequestHeaders.ExpectContinue = true;
        Assert.Contains($"{limit}", await Refusal(Post(route, new string('x', limit + 1)), HttpStatusCode.RequestEntityTooLarge));
    }

    [Fact]
    public async Task Lists_beyond_those_that_may_wait_are_refused()
    {
        bench.AcceptsTrains = false;
        await bench.NextScans();
        for (int list = 0; list < 16; list++)
        {
            (await Post($"trains?name={list}", Csv, "text/csv")).EnsureSuccessStatusCode().Dispose();
        }

        Assert.Contains("16 hump lists", await Refusal(Post("trains", Csv, "text/csv"), HttpStatusCode.TooManyRequests));
        Assert.Contains("\"ready\":false", await bench.Http.GetStringAsync("trains/16/plan"));
    }

    [Theory]
    [InlineData("Origin", "https://pages.example")]
    [InlineData("Origin", "null")]
    [InlineData("Origin", "http://127.0.0.1:1")]
    [InlineData("Host", "pages.example")]
    [InlineData("Host", "127.0.0.1.pages.example")]
    public async Task Web_page_cannot_give_an_order(string header, string value)
    {
        bench.Http.DefaultRequestHeaders.Add(header, value);
        await Refusal(Post("orders", """{"order": "start"}"""), HttpStatusCode.Forbidden);
        await bench.NextScans();
        Assert.Empty(bench.Orders);
    }

    [Theory]
    [InlineData("localhost:5080")]
    [InlineData("[::1]:5080")]
    public async Task Page_of_the_service_itself_is_admitted(string host)
    {
        bench.Http.DefaultRequestHeaders.Host = host;
        bench.Http.DefaultRequestHeaders.Add("Origin", $"http://{host}");
        Assert.Equal("[]", await bench.Http.GetStringAsync("cuts"));
    }

    private static async Task<string> Refusal(Task<HttpResponseMessage> request, HttpStatusCode status)
    {
        using HttpResponseMessage reply = await request;
        Assert.Equal((status, "application/problem+json"), (reply.StatusCode, reply.Content.Headers.ContentType?.MediaType));
        return (string)JsonNode.Parse(await reply.Content.ReadAsStringAsync())["detail"];
    }

    private Task<HttpResponseMessage> Post(string route, string body, string type = "application/json") =>
        bench.Http.PostAsync(route, new StringContent(body, Encoding.UTF8, type));
}
