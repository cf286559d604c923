using System.Text;
using System.Text.Json.Nodes;
using HumpControl.Control.Tick;
using HumpControl.Office.Orders;
using static System.Net.HttpStatusCode;

namespace HumpControl.Service.Tests;

public sealed class TrainTests : IAsyncLifetime
{
    private const string Three = "wagon,type,gross_t,track\na,gondola,90.5,5\nb,tank,30,5\nc,flat,50,5\n";
    private const string Flat = "{'wagon': 'x', 'type': 'flat', 'gross_t': 40, 'track': 9}";

    private Bench bench;

    public async Task InitializeAsync() => bench = await Bench.StartAsync();

    public async Task DisposeAsync() => await bench.DisposeAsync();

    [Fact]
    public async Task List_sent_twice_is_loaded_once_until_its_train_is_humped()
    {
        Reply[] racing = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Ask("trains?name=7", Three)));
        Assert.Equal([(OK, 1), (OK, 1), (OK, 1), (Created, 1)], racing.Select(Loaded).Order());
        await bench.Tell(new ControlEvent(EventKind.TrainStarted, 1, 0));
        Assert.Equal((OK, 1), Loaded(await Ask("trains?name=7", Three.Replace(',', ';'))));

        Assert.Equal((Created, 2), Loaded(await Ask("trains?name=8", Three)));
        Assert.Equal((Created, 3), Loaded(await Ask("trains?name=7", Three.Replace("90.5", "90.4"))));
        Assert.Equal((Created, 4), Loaded(await Ask("trains?name=8&another=true", Three)));
        await bench.Tell(new ControlEvent(EventKind.TrainHumped, 1, 0));
        Assert.Equal((Created, 5), Loaded(await Ask("trains?name=7", Three)));
        Assert.StartsWith(
            """[{"id":1,"name":"7","revision":1,"state":"humped","wagons":3,"ending":null},{"id":2,"name":"8","revision":1,"state":"waiting",""",
            (await Ask("trains")).Text);
    }

    [Fact]
    public async Task Idempotency_key_outlasts_the_humping_and_belongs_to_one_list()
    {
        Assert.Equal((Created, 1), Loaded(await Ask("trains", Three, "Idempotency-Key: k")));
        await bench.Tell(new ControlEvent(EventKind.TrainHumped, 1, 0));

        Assert.Equal((OK, 1), Loaded(await Ask("trains?another=true", Three, "Idempotency-Key: k")));
        Assert.Contains("train 1", (await Ask("trains?name=other", Three, "Idempotency-Key: k")).Refusal(UnprocessableEntity));
        Assert.Equal((Created, 2), Loaded(await Ask("trains", Three, "Idempotency-Key: l")));
    }

    [Fact]
    public async Task File_in_a_code_page_is_read_from_its_bytes()
    {
        byte[] file = CodePagesEncodingProvider.Instance.GetEncoding(1251)
            .GetBytes("wagon;type;gross_t;track;примечание\nВагон-1;tank;76,6;3;да\n");

        Assert.Equal((Created, 1), Loaded(await Ask("trains", file)));

        JsonNode train = (await Ask("trains/1")).Json;
        Assert.Equal(("Вагон-1", 76.6), ((string)train["wagons"][0]["wagon"], (double)train["wagons"][0]["gross_t"]));
        Assert.Contains(train["warnings"].AsArray(), warning => ((string)warning["cause"]).Contains("примечание"));
    }

    [Fact]
    public async Task Each_amendment_makes_the_next_revision()
    {
        await Hold();
        await Ask("trains", Three);
        (string Amendment, string Wagons)[] steps =
        [
            ("'retarget', 'first_wagon': 2, 'wagons': 2, 'track': 7", "a5 b7 c7"),
            ($"'insert', 'first_wagon': 2, 'insert': [{Flat}]", "a5 x9 b7 c7"),
            ("'reverse'", "c7 b7 x9 a5"),
            ("'reverse', 'first_wagon': 2, 'wagons': 2", "c7 x9 b7 a5"),
            ("'remove', 'first_wagon': 1", "x9 b7 a5"),
            ($"'insert', 'first_wagon': 4, 'insert': [{Flat.Replace("'x'", "'y'")}]", "x9 b7 a5 y9"),
        ];
        foreach ((int done, (string amendment, string wagons)) in steps.Index())
        {
            Reply reply = await Amend(done + 1, amendment);
            Assert.Equal((Accepted, $$"""{"train":1,"revision":{{done + 2}},"outcome":"done","warnings":[],"ticket":null}"""), (reply.Status, reply.Text));
            Assert.Equal(wagons, await WagonsOf(1));
        }

        Assert.Contains("at revision 7, not 6", (await Amend(6, "'remove', 'first_wagon': 9")).Refusal(Conflict));
        Assert.Equal((OK, 1), Loaded(await Ask("trains", Three)));
        await Bench.Until(() => bench.Given.Count == 9);
        Assert.Equal(
            [.. Enumerable.Repeat(OrderOutcome.Done, 6), OrderOutcome.Refused],
            bench.Given.Where(given => given.Order == "amend").Select(given => given.Outcome));
    }

    [Fact]
    public async Task Bad_amendment_is_refused_with_its_cause_and_changes_nothing()
    {
        await Ask("trains", Three);
        (string Amendment, string Cause)[] bad =
        [
            ("'revers'", "did you mean 'reverse'"),
            ("'remove'", "remove needs first_wagon"),
            ("'remove', 'first_wagon': 4", "first_wagon must be a whole number from 1 to 3"),
            ("'remove', 'first_wagon': 3, 'wagons': 2", "wagons must be a whole number from 1 to 1"),
            ("'remove', 'first_wagon': 1, 'wagons': 3", "no wagons"),
            ("'remove', 'first_wagon': 1, 'track': 3", "unknown key 'track'"),
            ("'retarget', 'first_wagon': 1, 'track': 99", "has no track 99"),
            ($"'insert', 'first_wagon': 1, 'insert': [{Flat}, {Flat.Replace("40", "400")}]", "insert[1]: impossible gross_t"),
            ($"'insert', 'first_wagon': 1, 'insert': [{string.Join(',', Enumerable.Repeat(Flat, 248))}]", "more than 250 wagons"),
        ];
        foreach ((string amendment, string cause) in bad)
        {
            Assert.Contains(cause, (await Amend(1, amendment)).Refusal(BadRequest));
        }

        Assert.Contains("needs revision", (await Ask("trains/1/amendments", "{'amend': 'reverse'}")).Refusal(BadRequest));
        (await Ask("trains/2/amendments", "{'revision': 1, 'amend': 'reverse'}")).Refusal(NotFound);
        Assert.Equal("a5 b5 c5", await WagonsOf(1));
    }

    [Fact]
    public async Task Uncoupled_wagons_cannot_be_amended_and_are_listed_where_they_went()
    {
        await Ask("trains", Three);
        await Bench.Until(() => !bench.Trains.IsEmpty);
        bench.Sightings = [new(1, 1, FirstWagon: 1, Wagons: 2, Track: 6, CutStage.Rolling, FrontM: 40, 28, 4, IsInDoubt: false)];
        await bench.NextScans();

        Assert.Equal(
            [true, true, false], (await Ask("trains/1")).Json["wagons"].AsArray().Select(wagon => (bool)wagon["uncoupled"]));
        Assert.Contains("up to place 2", (await Amend(1, "'retarget', 'first_wagon': 2, 'track': 7")).Refusal(Conflict));
        Assert.Contains("up to place 2", (await Amend(1, $"'insert', 'first_wagon': 2, 'insert': [{Flat}]")).Refusal(Conflict));
        bench.InTheWay = Alarm.LowAir;
        Assert.Contains("The controller refused", (await Amend(1, "'retarget', 'first_wagon': 3, 'track': 7")).Refusal(Conflict));
        Assert.EndsWith(
            """{"wagon":"b","cut":1,"listed_track":5,"track":6,"misrouted":true}],"not_humped":["c"]}""",
            (await Ask("trains/1/as-humped")).Text);
    }

    [Fact]
    public async Task Rehumped_wagons_come_over_the_crest_from_the_far_end_and_leave_their_track_when_started()
    {
        await StandInTrackSix();
        const string Request = "{'wagons': [{'wagon': 'b', 'track': 1}, {'wagon': 'c', 'track': 2}], 'track': 3}";

        Reply reply = await Ask("tracks/6/rehump", Request, "Idempotency-Key: k");

        Assert.Equal(((Created, 2), "c2 a3 b1"), (Loaded(reply), await WagonsOf(2)));
        Assert.Contains("not listed", (string)reply.Json["warnings"][0]["cause"]);
        Assert.Equal((OK, 2), Loaded(await Ask("tracks/6/rehump", Request)));
        Assert.Contains("Train 2 already waits", (await Ask("tracks/6/rehump", "{'track': 4}")).Refusal(Conflict));
        Assert.Equal(3, (await Ask("tracks")).Json[5]["wagons"].AsArray().Count);

        await bench.Tell(new ControlEvent(EventKind.TrainStarted, 2, 0));
        Assert.Contains("lists no wagons", (await Ask("tracks/6/rehump", Request)).Refusal(Conflict));
        Assert.Equal((OK, 2), Loaded(await Ask("tracks/6/rehump", Request, "Idempotency-Key: k")));
    }

    [Theory]
    [InlineData("{}", "c5 a5 b5")]
    [InlineData("{'wagons': [{'wagon': 'b', 'track': 1}, {'wagon': 'a', 'track': 2}]}", "a2 b1")]
    [InlineData("{'wagons': [{'wagon': 'c', 'track': 1}]}", "c1")]
    public async Task Rehumping_takes_the_whole_track_or_wagons_from_one_end(string request, string wagons)
    {
        await StandInTrackSix();
        await Ask("tracks/6/rehump", request);
        Assert.Equal(wagons, await WagonsOf(2));
    }

    [Fact]
    public async Task Rehumping_cannot_pick_wagons_out_of_the_middle()
    {
        await StandInTrackSix();
        (string Wagons, string Cause)[] bad =
        [
            ("{'wagon': 'a', 'track': 1}", "'b' would be drawn out"),
            ("{'wagon': 'c', 'track': 1}, {'wagon': 'b', 'track': 1}", "'a' would be drawn out"),
            ("{'wagon': 'z', 'track': 1}", "lists no wagon 'z'"),
            ("{'wagon': 'b', 'track': 1}, {'wagon': 'b', 'track': 2}", "given twice"),
            ("{'wagon': 'b'}", "needs track"),
            ("7", "must be an object"),
        ];
        foreach ((string wagons, string cause) in bad)
        {
            Assert.Contains(cause, (await Ask("tracks/6/rehump", $"{{'wagons': [{wagons}]}}")).Refusal(BadRequest));
        }

        (await Ask("tracks/99/rehump", "{}")).Refusal(NotFound);
        Assert.Single((await Ask("trains")).Json.AsArray());
    }

    private static (System.Net.HttpStatusCode, int) Loaded(Reply reply) => (reply.Status, (int)reply.Json["id"]);

    private Task<Reply> Ask(string route, object body = null, params string[] headers) =>
        Reply.To(bench.Http, route, body, headers);

    private Task<Reply> Amend(int revision, string rest) =>
        Ask("trains/1/amendments", $"{{'revision': {revision}, 'amend': {rest}}}");

    private async Task<string> WagonsOf(int train) => string.Join(
        ' ', (await Ask($"trains/{train}")).Json["wagons"].AsArray().Select(wagon => $"{wagon["wagon"]}{wagon["track"]}"));

    /// <summary>Lists then wait in the office, which amends them itself.</summary>
    private Task Hold()
    {
        bench.AcceptsTrains = false;
        return bench.NextScans();
    }

    /// <summary>All were listed for track 5. Wagon c arrives first, and so stands at the far end.</summary>
    private async Task StandInTrackSix()
    {
        await Ask("trains", Three);
        await bench.Tell(
            new(EventKind.EnteredTrack, 1, 2) { Wagon = 3, Wagons = 1, Track = 6 },
            new(EventKind.EnteredTrack, 1, 1) { Wagon = 1, Wagons = 2, Track = 6 });
    }
}
