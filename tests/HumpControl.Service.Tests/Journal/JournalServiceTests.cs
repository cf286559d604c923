using System.Net;
using System.Text.Json;
using HumpControl.Files;
using HumpControl.Journal.Storage;
using HumpControl.Office.Trains;

namespace HumpControl.Service.Tests.Journal;

public sealed class JournalServiceTests : IDisposable
{
    private readonly Shelf shelf = new();

    public void Dispose() => shelf.Dispose();

    [Fact]
    public async Task Scan_goes_on_under_the_alarm_while_the_journal_cannot_be_written_and_nothing_is_lost()
    {
        Directory.CreateDirectory(shelf.Path);
        await using Bench bench = await Start();
        await Bench.Until(() => bench.StorageFailed);

        await Post(bench, "orders", """{"order": "shunt"}""");
        await bench.NextScans();
        Directory.Delete(shelf.Path);
        await Bench.Until(() => !bench.StorageFailed && shelf.Orders() is ["shunt"]);

        Assert.Contains(shelf.Read(history => history.Modes(new())).Items, changed => changed.Mode == "shunting");
        Assert.Single(bench.Log.Lines, line => line.StartsWith("Error: The journal", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Entries_that_a_restart_cost_are_named_as_a_gap()
    {
        Task<Bench> StartWithState() =>
            Bench.StartAsync(stateFile: $"{shelf.Path}.json", amend: settings => settings with { Journal = new(shelf.Path) });

        shelf.Write();
        using (Files.WriterLock.Take(shelf.Path))
        {
            await using Bench first = await StartWithState();
            await Bench.Until(() => first.Get<Sharing.SharedOffice>().Storage.UnwrittenEntries > 0);
            await Post(first, "orders", """{"order": "shunt"}""");
        }

        await using Bench second = await StartWithState();
        await Bench.Until(() => shelf.Report().Gaps.Any());

        Assert.Equal(Shelf.Noon, shelf.Report().Gaps.Single().From);
    }

    [Fact]
    public async Task Newer_journal_raises_the_alarm_but_does_not_prevent_the_start()
    {
        shelf.Write();
        shelf.Run("PRAGMA user_version = 99");

        await using Bench bench = await Start();
        await Bench.Until(() => bench.StorageFailed && bench.Log.Lines.Any(line => line.Contains("entries go to")));

        Assert.Equal(HttpStatusCode.OK, (await bench.Http.GetAsync("history/trains")).StatusCode);
    }

    [Fact]
    public async Task Second_service_that_cannot_listen_leaves_no_mark_on_the_journal()
    {
        await using Bench first = await Start();
        await Bench.Until(() => File.Exists(shelf.Path) && shelf.Report().LastWritten is not null);

        await Assert.ThrowsAsync<InputException>(() => Start(first.Service.Addresses[0].ToString()));
        DateTimeOffset failedAt = DateTimeOffset.UtcNow;
        await Post(first, "orders", """{"order": "stop"}""");
        await Bench.Until(() => shelf.Report().LastWritten > failedAt);

        Assert.Equal(1, JournalFile.Read(shelf.Path, journal => journal.Number($"SELECT count(*) FROM runs")));
        Assert.False(first.StorageFailed);
    }

    [Fact]
    public async Task History_is_chosen_by_time_and_wagon_and_paged()
    {
        shelf.Write(
            new TrainListed(0, 1, 1, Shelf.List with { Name = "<script>" }), Shelf.Cut(1, 1), Shelf.Cut(1, 2), Shelf.Cut(1, 3));
        await using Bench bench = await Start();
        async Task<JsonElement> Get(string query) => JsonElement.Parse(await bench.Http.GetStringAsync($"history/{query}"));
        static List<int> Cuts(JsonElement page) =>
            [.. page.GetProperty("items").EnumerateArray().Select(cut => cut.GetProperty("cut").GetInt32())];

        JsonElement page = await Get("cuts?limit=2");

        Assert.Equal([3, 2], Cuts(page));
        Assert.Equal([1], Cuts(await Get($"cuts?before={page.GetProperty("next")}")));
        Assert.Equal([2], Cuts(await Get("cuts?from=2026-03-10T12:00:02Z&to=2026-03-10T12:00:03Z")));
        Assert.Equal([1], Cuts(await Get($"cuts?wagon={Shelf.List.Wagons[0].Number}")));
        Assert.Equal("<script>", (await Get("trains?to=2026-03-10")).GetProperty("items")[0].GetProperty("name").GetString());
        foreach (string wrong in new[] { "cuts?limit=1001", "cuts?from=today", "alarms?before=x", "orders?train=1",
            "trains?from=2026-02-01&to=2026-01-01" })
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await bench.Http.GetAsync($"history/{wrong}")).StatusCode);
        }
    }

    [Fact]
    public async Task History_without_a_journal_says_how_to_get_one()
    {
        await using Bench bench = await Bench.StartAsync();

        HttpResponseMessage answer = await bench.Http.GetAsync("history/orders");

        Assert.Equal((HttpStatusCode.NotFound, "application/problem+json"),
            (answer.StatusCode, answer.Content.Headers.ContentType.MediaType));
        Assert.Contains("keeps no journal", await answer.Content.ReadAsStringAsync());
    }

    private static async Task Post(Bench bench, string route, string json) =>
        (await bench.Http.PostAsync(route, new StringContent(json, null, "application/json"))).EnsureSuccessStatusCode();

    private Task<Bench> Start(string urls = "http://127.0.0.1:0") =>
        Bench.StartAsync(urls, amend: settings => settings with { Journal = new(shelf.Path) });
}
