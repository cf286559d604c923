using System.Text.Json.Nodes;
using HumpControl.Control.Tick;
using HumpControl.Office.Saved;
using HumpControl.Office.Trains;
using HumpControl.Recordings.Storage;
using HumpControl.Service.Sharing;
using HumpControl.Service.Tests.Journal;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Service.Tests;

public sealed class StatedFiguresTests
{
    private const string List = "wagon,gross_t,track,length_m,tare_t\n79102364,168,5,21.1,49\n";

    [Fact]
    public async Task Figures_outlast_an_amendment_a_restart_and_rehumping()
    {
        OfficeState stored;
        await using (Bench bench = await Bench.StartAsync(acceptsTrains: false))
        {
            await Reply.To(bench.Http, "trains", List);
            await Reply.To(bench.Http, "trains/1/amendments", """
                {"revision": 1, "amend": "insert", "first_wagon": 2,
                 "insert": [{"wagon": "x", "gross_t": 18, "track": 5, "length_m": 12}]}
                """);
            await bench.Tell(new ControlEvent(EventKind.EnteredTrack, 1, 1) { Wagon = 1, Wagons = 1, Track = 6 });
            stored = StateJson.ReadOffice(StateJson.Write(bench.Get<SharedOffice>().Use(office => office.Carry())), "state");
        }

        await using Bench next = await Bench.StartAsync(amend: settings => settings with { OfficeState = stored });
        await Reply.To(next.Http, "tracks/6/rehump", "{}");

        Assert.Equal(["tank 8 21.1 49", "unknown 4 12 22"], await Figures(next, 1));
        Assert.Equal(["tank 8 21.1 49"], await Figures(next, 2));
    }

    [Fact]
    public void Journal_keeps_them()
    {
        using Shelf shelf = new();
        shelf.Write(new TrainListed(0, 1, 1, HumpListFile.Parse(List, "list", Bench.Yard)), Shelf.Cut(1, 1));

        var wagon = shelf.Read(history => history.Cuts(new())).Items[0].Wagons[0];

        Assert.Equal((8, 21.1, 49), (wagon.Axles, wagon.LengthM, wagon.TareT));
    }

    private static async Task<IEnumerable<string>> Figures(Bench bench, int train) =>
        ((JsonArray)(await Reply.To(bench.Http, $"trains/{train}")).Json["wagons"])
        .Select(wagon => $"{wagon["type"]} {wagon["axles"]} {wagon["length_m"]} {wagon["tare_t"]}");
}
