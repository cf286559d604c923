using HumpControl.Control.Tick;
using HumpControl.Service.Sharing;
using static System.Net.HttpStatusCode;

namespace HumpControl.Service.Tests;

public sealed class HoldTests
{
    private const string List = "wagon,type,gross_t,track\na,tank,70,5\nb,tank,70,6\nc,tank,70,6\nd,tank,70,7\ne,tank,70,8\n";

    [Fact]
    public async Task One_amendment_settles_every_held_cut()
    {
        await using Bench bench = await Bench.StartAsync(acceptsTrains: false);
        await Ask(bench, "trains", List);

        await Settle(bench, "{'first_wagon': 1, 'wagons': 1, 'set_aside': true}, {'first_wagon': 4, 'wagons': 1, 'track': 9}, "
            + "{'first_wagon': 2, 'wagons': 2, 'split': true}");

        Assert.Equal(
            ["b 6 Split", "c 6 ByList", "d 9 ByList", "e 8 ByList"],
            bench.Get<SharedOffice>().Use(office => office.ListOf(1)).List.Wagons.Select(each => $"{each.Number} {each.Route.Track} {each.Behind}"));
    }

    [Theory]
    [InlineData("{'first_wagon': 1, 'wagons': 1}", "needs one of")]
    [InlineData("{'first_wagon': 1, 'wagons': 1, 'split': true}", "needs one of")]
    [InlineData("{'first_wagon': 1, 'wagons': 5, 'set_aside': true}", "with no wagons")]
    [InlineData("{'first_wagon': 1, 'wagons': 2, 'track': 9}, {'first_wagon': 2, 'wagons': 1, 'track': 9}", "wagons must be")]
    public async Task Settlement_that_is_unclear_or_overlaps_another_changes_nothing(string cuts, string cause)
    {
        await using Bench bench = await Bench.StartAsync(acceptsTrains: false);
        await Ask(bench, "trains", List);

        Assert.Contains(cause, (await Settle(bench, cuts)).Refusal(BadRequest));
        Assert.Equal(1, (int)(await Ask(bench, "trains/1")).Json["revision"]);
    }

    [Fact]
    public async Task Letting_go_needs_a_name_and_a_reason_and_the_list_that_was_seen()
    {
        await using Bench bench = await Bench.StartAsync();
        await Ask(bench, "trains", List);
        Task<Reply> LetGo(string rest) => Ask(bench, "orders", $"{{'order': 'let_go', 'train': 1, 'cut': 2, {rest}}}");

        Assert.Contains("needs name", (await LetGo("'reason': 'skates are laid'")).Refusal(BadRequest));
        Assert.Contains("needs reason", (await LetGo("'name': 'Shift 1'")).Refusal(BadRequest));
        Assert.Equal("refused", (string)(await LetGo("'name': 'Shift 1', 'reason': 'skates', 'revision': 2")).Json["outcome"]);
        Assert.Empty(bench.Orders);
        Assert.Equal("done", (string)(await LetGo("'name': 'Shift 1', 'reason': 'skates', 'revision': 1")).Json["outcome"]);
        Assert.Equal((Order.LetGo, new OrderDetail(Train: 1, Cut: 2)), (bench.Orders.Single(), bench.Details.Single()));
    }

    [Fact]
    public async Task Wagons_on_both_sides_of_a_hard_coupling_are_listed_through_a_restart_until_they_are_signed_off()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string stateFile = Path.Combine(folder.FullName, "state.json");
        await using (Bench bench = await Bench.StartAsync(stateFile: stateFile))
        {
            await Ask(bench, "trains", List);
            await Bench.Until(() => !bench.Trains.IsEmpty);
            await Couple(bench, cut: 1, firstWagon: 1, wagons: 2, speedMps: 1.5);
            await Couple(bench, cut: 2, firstWagon: 3, wagons: 1, speedMps: 3);
            await Ask(bench, "orders", "{'order': 'stop'}");
        }

        await using (Bench bench = await Bench.StartAsync(stateFile: stateFile))
        {
            Assert.Equal(
                ["""5 3 ["c"] ["b"]"""],
                (await Ask(bench, "status")).Json["inspections"].AsArray().Select(
                    each => $"{each["track"]} {each["speed_mps"]} {each["wagons"].ToJsonString()} {each["struck"].ToJsonString()}"));
            const string signOff = "{'order': 'inspected', 'id': 1, 'name': 'Examiner', 'reason': 'no damage'}";
            Assert.Equal("done", (string)(await Ask(bench, "orders", signOff)).Json["outcome"]);
            Assert.Equal("refused", (string)(await Ask(bench, "orders", signOff)).Json["outcome"]);
            Assert.Empty((await Ask(bench, "status")).Json["inspections"].AsArray());
        }

        folder.Delete(recursive: true);
    }

    private static async Task Couple(Bench bench, int cut, int firstWagon, int wagons, double speedMps)
    {
        bench.Sightings = [new(1, cut, firstWagon, wagons, 5, CutStage.InBowl, 500, 24, speedMps, false) { CouplingMps = speedMps, GapM = 0 }];
        await bench.Tell(new ControlEvent(EventKind.EnteredTrack, 1, cut) { Track = 5, Wagon = firstWagon, Wagons = wagons });
        bench.Sightings = [];
        await bench.NextScans();
    }

    private static Task<Reply> Ask(Bench bench, string route, string body = null) => Reply.To(bench.Http, route, body?.Replace('\'', '"'));

    private static Task<Reply> Settle(Bench bench, string cuts) =>
        Ask(bench, "trains/1/amendments", $"{{'revision': 1, 'amend': 'settle', 'cuts': [{cuts}]}}");
}
