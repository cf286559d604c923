using System.Net;
using System.Text.Json.Nodes;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Service.Restart;

namespace HumpControl.Service.Tests;

public sealed class ShiftTests : IAsyncLifetime
{
    private const string Closure = "'order': 'close_track', 'track': 5, 'name': 'Shift lead', 'reason': 'Broken rail'";

    private static readonly Route Five = Bench.Yard.RouteTo(5);
    private static readonly Retarder Last = Five.Retarders[^1];
    private static readonly string Lockout = $"'order': 'lock_out', 'retarder': '{Last.Id}', 'name': 'Fitter', 'reason': 'Shoes'";

    private readonly string folder = Directory.CreateTempSubdirectory().FullName;
    private Bench bench;

    private string StatePath => Path.Join(folder, "state.json");

    public async Task InitializeAsync() => bench = await Bench.StartAsync(stateFile: StatePath);

    public async Task DisposeAsync()
    {
        await bench.DisposeAsync();
        Directory.Delete(folder, recursive: true);
    }

    [Fact]
    public async Task Every_order_reaches_the_tick_with_its_detail()
    {
        (string Body, Order Order, OrderDetail Detail)[] orders =
        [
            ("'order': 'start'", Order.Start, default),
            ("'order': 'resume'", Order.Resume, default),
            ("'order': 'shunt'", Order.Shunt, default),
            ("'order': 'withdraw'", Order.Withdraw, default),
            ($"{Lockout}, 'nobody_works_there': true", Order.LockOut, new(Retarder: Last.Index, NobodyWorksThere: true)),
            ($"'order': 'return_to_service', 'retarder': '{Last.Id}'", Order.ReturnToService, new(Retarder: Last.Index)),
            (Closure, Order.CloseTrack, new(5)),
            ("'order': 'open_track', 'track': 5", Order.OpenTrack, new(5)),
            ("'order': 'retarget', 'train': 2, 'cut': 7, 'track': 3", Order.Retarget, new(3, Train: 2, Cut: 7)),
            ("'order': 'set_free_length', 'track': 4, 'free_length_m': 210.5", Order.SetFreeLength, new(4, FreeLengthM: 210.5)),
            ("'order': 'set_weather', 'wind_mps': 6, 'wind_from_deg': 270, 'temperature_c': -8", Order.SetWeather,
                new(Weather: new Weather(6, 270, -8))),
            ($"'order': 'forget', 'device': '{Last.Id}'", Order.Forget, new(Device: Last.Index)),
            ("'order': 'let_go', 'train': 2, 'cut': 7, 'name': 'Lead', 'reason': 'Bowl warned'", Order.LetGo, new(Train: 2, Cut: 7)),
            ($"'order': 'cleaned', 'retarder': '{Last.Id}'", Order.Cleaned, new(Retarder: Last.Index)),
            ("'order': 'remove_train', 'train': 3", Order.RemoveTrain, new(Train: 3)),
            ("'order': 'stop'", Order.Stop, default),
        ];
        foreach ((string body, _, _) in orders)
        {
            Assert.Equal("done", (string)(await Give(body))["outcome"]);
        }

        Assert.Equal(orders.Select(given => (given.Order, given.Detail)), bench.Orders.Zip(bench.Details).Distinct());
        Assert.Equal(Enum.GetValues<Order>().Except([Order.None, Order.Amend, Order.TryJoin]), orders.Select(given => given.Order).Order());
        Assert.Equal("shunting", (string)(await Get("status"))["mode"]);
    }

    [Fact]
    public async Task Refusal_is_answered_and_logged_with_its_cause()
    {
        bench.InTheWay = Alarm.LowAir;

        JsonNode answer = await Give("'order': 'resume', 'name': 'a\\nb'");

        Assert.Equal(("refused", "low_air"), ((string)answer["outcome"], (string)answer["cause"]));
        Assert.Contains("""Warning: Order {"order":"resume","name":"a\nb"}: Refused because of LowAir.""", bench.Log.Lines);
    }

    [Theory]
    [InlineData("'order': 'close_track', 'track': 5, 'reason': 'x'", "close_track needs name")]
    [InlineData("'order': 'close_track', 'track': 5, 'name': 'x', 'reason': ' '", "reason must be one line")]
    [InlineData("'order': 'lock_out', 'retarder': 'nowhere', 'name': 'x', 'reason': 'y'", "unknown retarder 'nowhere'")]
    [InlineData("'order': 'open_track', 'track': 99", "has no track 99")]
    [InlineData("'order': 'open_track', 'track': '5'", "track must be a whole number")]
    [InlineData("'order': 'set_free_length', 'track': 5, 'free_length_m': 1e999", "free_length_m must be a number from 0")]
    [InlineData("'order': 'set_free_length', 'track': 5, 'free_length_m': 9999", "free_length_m must be a number from 0 to")]
    [InlineData("'order': 'lock_out', 'retarder': 'x', 'name': [], 'reason': 'y'", "name must be one line")]
    [InlineData("'order': 'set_weather', 'wind_mps': 3", "set_weather needs wind_from_deg")]
    [InlineData("'order': 'pulled', 'track': 5, 'wagons': 1", "track 5 lists only 0")]
    [InlineData("'order': 'moved', 'track': 5, 'wagon': 'x'", "has a wagon 'x'")]
    public async Task Bad_order_is_refused_with_its_cause_and_never_reaches_the_tick(string body, string cause)
    {
        Assert.Contains(cause, (string)(await Give(body, HttpStatusCode.BadRequest))["detail"]);
        await bench.NextScans();
        Assert.Empty(bench.Orders);
    }

    [Fact]
    public async Task Lockout_and_closure_outlast_restarts_and_end_only_by_order()
    {
        Assert.True((bool)(await Give(Closure))["saved"]);
        Assert.True((bool)(await Give(Lockout))["saved"]);
        string before = (await Get("status"))["restrictions"].ToJsonString();

        await Restart();
        await Give("'order': 'start'");
        Assert.Equal([(Order.LockOut, new(Retarder: Last.Index)), (Order.CloseTrack, new(5)), (Order.Start, default)], bench.Orders.Zip(bench.Details));
        Assert.Equal(before, (await Get("status"))["restrictions"].ToJsonString());
        Assert.Contains("\"name\":\"Fitter\",\"reason\":\"Shoes\",\"since\":\"20", before);

        await Give("'order': 'open_track', 'track': 5");
        await Restart();
        Assert.Equal([5], await ClosedTracks());
        await Give($"'order': 'return_to_service', 'retarder': '{Last.Id}'");
        await Restart();
        Assert.Empty(await ClosedTracks());
    }

    [Fact]
    public async Task Disk_that_fails_raises_the_input_until_the_closure_is_saved()
    {
        await Give("'order': 'stop'");
        Directory.CreateDirectory($"{StatePath}.new");

        JsonNode answer = await Give(Closure);

        Assert.Equal(("done", false), ((string)answer["outcome"], (bool)answer["saved"]));
        await Bench.Until(() => bench.StorageFailed);
        Assert.Contains("may lack", Assert.Throws<InputException>(() => StateFile.Load(StatePath, Bench.Yard)).Message);
        Directory.Delete($"{StatePath}.new");
        await Bench.Until(() => !bench.StorageFailed);
        Assert.Equal(5, StateFile.Load(StatePath, Bench.Yard).Single().Detail.Track);
    }

    [Theory]
    [InlineData("", "not valid JSON")]
    [InlineData("{'format': 1, 'restrictions': [\n{'order': 'close_tr", ":2: this is not valid JSON")]
    [InlineData("{'restrictions': []}", "it has no format")]
    [InlineData("{'format': 1}", "no list of restrictions")]
    [InlineData("{'format': 1, 'restrictions': [], 'shift': {'keys': [null]}}", "its shift cannot be read")]
    public async Task Damaged_state_file_is_kept_and_the_first_tick_is_told_to_stop(string text, string cause)
    {
        await bench.DisposeAsync();
        File.WriteAllText(StatePath, text.Replace('\'', '"'));

        await InitializeAsync();
        await bench.NextScans();

        Assert.Equal([Order.Stop], bench.Orders);
        Assert.Contains(bench.Log.Lines, line => line.Contains("cannot tell how it was left") && line.Contains(cause));
        Assert.Equal(text.Replace('\'', '"'), File.ReadAllText($"{StatePath}.damaged"));
    }

    [Fact]
    public async Task State_file_of_the_first_release_opens_whole()
    {
        await bench.DisposeAsync();
        File.WriteAllText(
            StatePath, $"{{'format': 1, 'restrictions': [{{{Closure}, 'since': '2026-03-02T08:15:00Z'}}]}}".Replace('\'', '"'));

        await InitializeAsync();
        await bench.NextScans();

        Assert.Equal([Order.CloseTrack], bench.Orders);
        Assert.Equal("2026-03-02T08:15:00Z", (string)(await Get("status"))["restrictions"][0]["since"]);
    }

    [Fact]
    public async Task Last_orders_and_the_alarm_that_stopped_the_humping_outlast_a_restart()
    {
        await bench.Tell(new ControlEvent(EventKind.Alarm, 3, 7) { Alarm = Alarm.CutStalled });
        await Give("'order': 'stop', 'name': 'Ivanova'");
        JsonNode before = (await Get("status"))["alarms"][0];

        await Restart();

        Assert.Equal("Ivanova", bench.Get<Sharing.SharedOffice>().Use(office => office.History.Recent).Single().By);
        JsonNode after = (await Get("status"))["alarms"][0];
        Assert.All((string[])["alarm", "id", "train", "cut", "since"], key => Assert.Equal($"{before[key]}", $"{after[key]}"));
    }

    [Fact]
    public void State_file_is_replaced_within_the_room_that_it_has_taken()
    {
        string path = Path.Join(folder, "other.json");
        long Taken() => new DirectoryInfo(folder).GetFiles("other.json*").Sum(file => file.Length);
        ReservedFile.Write(path, "{}"u8.ToArray());
        long room = Taken();

        foreach (string text in (string[])[new('a', 100_000), "b", "cc"])
        {
            ReservedFile.Write(path, System.Text.Encoding.ASCII.GetBytes(text));
            Assert.Equal((text, room), (File.ReadAllText(path).TrimEnd(), Taken()));
        }
    }

    [Theory]
    [InlineData("{'format': 2, 'more': 0}", "a newer HumpControl wrote it in format 2")]
    [InlineData("{'format': 1, 'restrictions': [7]}", "must be an object")]
    [InlineData("{'format': 1, 'restrictions': [{'order': 'resume'}]}", "lock_out or close_track")]
    [InlineData("{'format': 1, 'restrictions': [{'order': 'lock_out', 'retarder': 'gone', 'name': 'a', 'reason': 'b'}]}", "retarder 'gone'")]
    public async Task State_file_that_cannot_be_obeyed_stops_the_start_and_is_left_as_it_is(string text, string cause)
    {
        string path = Path.Join(folder, "other.json");
        File.WriteAllText(path, text.Replace('\'', '"'));

        string message = (await Assert.ThrowsAsync<InputException>(() => Bench.StartAsync(stateFile: path))).Message;

        Assert.StartsWith(path, message);
        Assert.Contains(cause, message);
        Assert.Equal(text.Replace('\'', '"'), File.ReadAllText(path));
    }

    [Fact]
    public async Task Alarms_are_ranked_named_and_logged()
    {
        bench.Events.Enqueue(new(EventKind.Alarm, 0, 0) { Alarm = Alarm.RadarFailed, Device = 1 });
        bench.Events.Enqueue(new(EventKind.Alarm, 0, 0) { Alarm = Alarm.RetarderStuck, Device = Last.Index });
        await Bench.Until(() => bench.Log.Lines.Contains($"Error: Alarm: RetarderStuck, {Last.Id}. Stop humping."));

        Assert.Equal(
            [("retarder_stuck", Last.Id, true), ("radar_failed", Bench.Yard.Radars[1].Id, false)],
            (await Get("status"))["alarms"].AsArray().Select(alarm => ((string)alarm["alarm"], (string)alarm["device"], (bool)alarm["stops"])));
        await Give("'order': 'resume'");
        await Bench.Until(() => bench.Log.Lines.Contains($"Information: Alarm over: RetarderStuck, {Last.Id}."));
    }

    [Fact]
    public async Task Track_list_follows_arrivals_and_corrections()
    {
        double lengthM = Five.EndM - Five.BowlFromM;
        Assert.Null((await Give("'order': 'trimmed', 'track': 5"))["free_length_m"]);
        Assert.Equal(lengthM, (double)(await Give("'order': 'pulled', 'track': 5"))["free_length_m"]);
        using StringContent list = new("wagon,type,gross_t,track\na,tank,80,5\nb,tank,80,5\nc,tank,80,5\nd,tank,80,6\n");
        (await bench.Http.PostAsync("trains", list)).EnsureSuccessStatusCode();
        bench.Events.Enqueue(new(EventKind.EnteredTrack, 1, 2) { Wagon = 3, Wagons = 1, Track = 5 });
        bench.Events.Enqueue(new(EventKind.EnteredTrack, 1, 1) { Wagon = 1, Wagons = 2, Track = 5 });
        await Bench.Until(() => bench.Events.IsEmpty);
        await Give("'order': 'start'");
        Assert.Equal("c a b", await WagonsIn(5));

        await Give("'order': 'moved', 'wagon': 'a', 'track': 6");
        Assert.Equal("still_on_train", (string)(await Give("'order': 'moved', 'wagon': 'd', 'track': 5"))["why"]);
        await bench.Tell(new ControlEvent(EventKind.TrainHumped, 1, 0));
        await Give("'order': 'moved', 'wagon': 'd', 'track': 5");
        await Give("'order': 'pulled', 'track': 5, 'wagons': 1");
        await Give("'order': 'trimmed', 'track': 5");

        Assert.Equal(("b d", "a"), (await WagonsIn(5), await WagonsIn(6)));
        double tankM = Bench.Yard.WagonTypes.Single(type => type.Name == "tank").Geometry.LengthM;
        Assert.Equal([new(5, FreeLengthM: lengthM), default, new(5, FreeLengthM: lengthM - 2 * tankM)], bench.Details);
    }

    private async Task Restart()
    {
        await bench.DisposeAsync();
        await InitializeAsync();
    }

    private async Task<JsonNode> Get(string route) => JsonNode.Parse(await bench.Http.GetStringAsync(route));

    private async Task<IEnumerable<int>> ClosedTracks() =>
        (await Get("tracks")).AsArray().Where(track => (bool)track["closed"]).Select(track => (int)track["track"]);

    private async Task<string> WagonsIn(int number) => string.Join(
        ' ', (await Get("tracks")).AsArray().Single(track => (int)track["track"] == number)["wagons"].AsArray().Select(wagon => wagon["wagon"]));

    private async Task<JsonNode> Give(string fields, HttpStatusCode status = HttpStatusCode.Accepted)
    {
        using HttpResponseMessage reply = await bench.Http.PostAsync("orders", new StringContent($"{{{fields.Replace('\'', '"')}}}"));
        Assert.Equal(status, reply.StatusCode);
        return JsonNode.Parse(await reply.Content.ReadAsStringAsync());
    }
}
