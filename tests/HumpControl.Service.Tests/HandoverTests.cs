using System.Text.Json.Nodes;
using HumpControl.Control.Tick;
using static System.Net.HttpStatusCode;

namespace HumpControl.Service.Tests;

public sealed class HandoverTests : IAsyncLifetime
{
    private static readonly ControlEvent LowAir = new(EventKind.Alarm, 0, 0) { Alarm = Alarm.LowAir };
    private static readonly ControlEvent Radar = new(EventKind.Alarm, 0, 0) { Alarm = Alarm.RadarFailed, Device = 1 };

    private Bench bench;

    public async Task InitializeAsync() => bench = await Bench.StartAsync();

    public async Task DisposeAsync() => await bench.DisposeAsync();

    [Fact]
    public async Task Acknowledgement_is_for_one_alarm_names_who_gave_it_and_ends_nothing()
    {
        await bench.Tell(LowAir, Radar);

        Assert.Equal("""{"acknowledged":[1],"not_standing":[9]}""", (await Acknowledge("{'ids': [1, 9], 'name': 'Day shift'}")).Text);
        Assert.Equal([(1, true, "Day shift"), (2, false, null)], await Alarms());
        Assert.Equal("""{"acknowledged":[2],"not_standing":[]}""", (await Acknowledge("{'all': true, 'name': 'Night shift'}")).Text);
        Assert.Equal([(1, true, "Day shift"), (2, true, "Night shift")], await Alarms());

        await bench.NextScans();
        Assert.Empty(bench.Orders);
        await Bench.Until(() => bench.Given.Count == 2);
        Assert.Equal(("acknowledge", "Day shift"), (bench.Given.First().Order, bench.Given.First().By));
        Assert.Contains("LowAir", bench.Given.First().Detail);
    }

    [Fact]
    public async Task Stop_alarm_raised_again_needs_a_new_acknowledgement_and_so_does_a_warning_that_had_gone()
    {
        await bench.Tell(LowAir, Radar);
        await Acknowledge("{'all': true}");

        await bench.Tell(LowAir with { Kind = EventKind.AlarmCleared }, Radar);
        Assert.Equal([(1, true, null), (2, true, null)], await Alarms());
        await bench.Tell(LowAir, Radar with { Kind = EventKind.AlarmCleared }, Radar);
        Assert.Equal([(1, false, null), (3, false, null)], await Alarms());
    }

    [Fact]
    public async Task Acknowledgement_that_names_no_alarms_acknowledges_none()
    {
        await bench.Tell(LowAir);
        foreach (string body in (string[])["{}", "{'all': false}", "{'ids': []}", "{'ids': ['1']}", "{'ids': [1], 'all': true}"])
        {
            (await Acknowledge(body)).Refusal(BadRequest);
        }

        Assert.Equal([(1, false, null)], await Alarms());
    }

    [Fact]
    public async Task Status_dates_manual_levers_and_the_typed_values_that_are_in_force()
    {
        DateTime before = DateTime.UtcNow.AddMilliseconds(-1);
        await bench.Tell(new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = Alarm.RetarderManual, Device = 2 });
        await Give("'set_free_length', 'track': 4, 'free_length_m': 300");
        await Give("'set_weather', 'wind_mps': 6, 'wind_from_deg': 270, 'temperature_c': -8, 'name': 'Day shift'");
        await Give("'set_free_length', 'track': 4, 'free_length_m': 210");
        bench.InTheWay = Alarm.LowAir;
        await Give("'set_free_length', 'track': 4, 'free_length_m': 1");

        JsonNode status = await Status();
        (JsonArray typed, JsonNode lever) = (status["typed_in"].AsArray(), status["manual_levers"].AsArray().Single());
        Assert.Equal(
            ["weather  6 Day shift", "free_length 210  "],
            typed.Select(value => $"{value["what"]} {value["free_length_m"]} {value["wind_mps"]} {value["by"]}"));
        Assert.Equal(Bench.Yard.Retarders[2].Id, (string)lever["retarder"]);
        DateTime[] times =
            [before, (DateTime)lever["since"], (DateTime)typed[0]["at"], (DateTime)typed[1]["at"], (DateTime)status["now"]];
        Assert.Equal(times.Order(), times);

        bench.InTheWay = Alarm.None;
        await Give("'shunt'");
        Assert.Equal("weather", (string)(await Status())["typed_in"].AsArray().Single()["what"]);
    }

    private Task<Reply> Give(string order) => Reply.To(bench.Http, "orders", $"{{'order': {order}}}");

    private Task<Reply> Acknowledge(string body) => Reply.To(bench.Http, "alarms/acknowledge", body);

    private async Task<JsonNode> Status() => (await Reply.To(bench.Http, "status")).Json;

    private async Task<IEnumerable<(int, bool, string)>> Alarms() => (await Status())["alarms"].AsArray()
        .Select(alarm => ((int)alarm["id"], (bool)alarm["acknowledged"], (string)alarm["acknowledged_by"]));
}
