using System.Text.Json.Nodes;
using HumpControl.Control.Tick;
using HumpControl.Office.Saved;
using HumpControl.Recordings.Storage;
using HumpControl.Service.Sharing;
using static System.Net.HttpStatusCode;

namespace HumpControl.Service.Tests;

public sealed class RulingTests
{
    private const string List =
        "wagon;type;gross_t;track;note\na;tank;70;5;ОХР\nb;tank;70;5;течь\nc;tank;70;5;охр\nd;tank;70;5;ВМ\n";

    [Fact]
    public async Task Ruling_covers_all_its_wagons_and_is_remembered_over_a_restart_until_it_is_forgotten()
    {
        OfficeState stored;
        await using (Bench bench = await Start())
        {
            await Ask(bench, "trains", List);
            Assert.Equal("no_hump no_hump no_hump no_hump", await Handlings(bench, 1));
            Assert.Equal(
                ["ОХР [1,3]", "течь [2]"],
                (await Ask(bench, "trains/1")).Json["notes"].AsArray()
                    .Select(note => $"{note["note"]} {note["wagons"].ToJsonString()}"));

            Assert.Contains(
                "'ВМ' is on no wagon", (await Rule(bench, 1, "{'note': 'ВМ', 'handling': 'normal'}")).Refusal(BadRequest));
            await Rule(
                bench, 1, "{'note': 'ОХР', 'handling': 'careful', 'remember': true}, {'note': 'течь', 'handling': 'normal'}");
            Assert.Equal("careful normal careful no_hump", await Handlings(bench, 1));
            Assert.Equal(OK, (await Ask(bench, "trains", List)).Status);
            stored = StateJson.ReadOffice(StateJson.Write(bench.Get<SharedOffice>().Use(office => office.Carry())), "state");
        }

        await using Bench next = await Start(stored);
        await Rule(next, 2, "{'note': 'течь', 'handling': 'no_hump'}");
        Assert.Equal("careful no_hump careful no_hump", await Handlings(next, 1));
        await Ask(next, "trains?name=2", List);
        Assert.Equal("careful no_hump careful no_hump", await Handlings(next, 2));

        Assert.Empty((await Ask(next, "marks/forget", """{"note": "охр"}""")).Json["remembered"].AsArray());
        await Ask(next, "trains?name=3", List);
        Assert.Equal("no_hump no_hump no_hump no_hump", await Handlings(next, 3));
    }

    [Fact]
    public async Task Site_settles_notes_and_no_remembered_ruling_is_milder_than_its_own()
    {
        await using Bench bench = await Start(
            new OfficeState(0, [], []) { Rulings = [new("течь", Handling.Normal, null, default)] },
            new WagonNote("ОХР", Handling.Normal), new WagonNote("течь", Handling.NoHump));

        await Ask(bench, "trains", List);

        Assert.Equal("normal no_hump normal no_hump", await Handlings(bench, 1));
    }

    /// <summary>Lists stay in the office, which then takes their amendments at once.</summary>
    private static async Task<Bench> Start(OfficeState office = null, params WagonNote[] marks) =>
        await Bench.StartAsync(amend: settings => settings with { OfficeState = office, Marks = marks }, acceptsTrains: false);

    private static Task<Reply> Ask(Bench bench, string route, string body = null) => Reply.To(bench.Http, route, body);

    private static Task<Reply> Rule(Bench bench, int revision, string rulings) => Ask(
        bench, "trains/1/amendments", $"{{'revision': {revision}, 'amend': 'rule', 'rulings': [{rulings}]}}".Replace('\'', '"'));

    private static async Task<string> Handlings(Bench bench, int train) =>
        string.Join(' ', ((JsonArray)(await Ask(bench, $"trains/{train}")).Json["wagons"]).Select(wagon => wagon["handling"]));
}
