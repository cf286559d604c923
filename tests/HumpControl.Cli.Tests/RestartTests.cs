using System.Net;
using System.Text.Json;
using HumpControl.Control;
using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Modbus;
using HumpControl.Modbus.Tcp;
using HumpControl.Physics.Layout;
using HumpControl.Rig;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Wire;
using HumpControl.Service;
using HumpControl.Service.Settings;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Cli.Tests;

/// <summary>Services one after another on one journal, against a yard in lockstep that outlives them.</summary>
public sealed class RestartTests : IDisposable
{
    private static readonly Yard Small = YardFile.Load(Repository.PathOf("config/yards/small.yaml"));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Learnt_values_the_bowl_a_waiting_list_and_the_train_in_progress_survive()
    {
        // Enough cuts that the first is in its track while the last is still on the train.
        string rows =
            string.Concat(Enumerable.Range(1, 9).Select(wagon => $"W{wagon},gondola,{60 + 3 * wagon},{1 + wagon % 3}\n"));
        HumpList list = HumpListFile.Load(folder.Write("long.csv", $"wagon,type,gross_t,track\n{rows}"), Small, _ => { });
        CarriedState before;
        string tracks;
        await using (Stand first = await Stand.StartAsync(Small, folder, list))
        {
            await first.HumpUntil(async () => (await first.Get("tracks")).ToString().Contains("\"W1\""));
            first.Staff.Queue(list with { Name = "waiting" });

            // What is learnt is stored within a second.
            do
            {
                before = first.Controller.Carry();
                await first.Scan(60);
            }
            while (!Strengths(before).SequenceEqual(Strengths(first.Controller.Carry())));

            (tracks, before) = ((await first.Get("tracks")).ToString(), first.Controller.Carry());
        }

        await using (Stand second = await Stand.StartAsync(Small, folder, list))
        {
            CarriedState after = second.Controller.Carry();

            Assert.Contains(after.Retarders, retarder => retarder.Condition.Strength != 1);
            Assert.Equal(Strengths(before), Strengths(after));
            Assert.Equal((Mode.Stopped, 1), (after.Mode, after.Humping?.Train));
            Assert.Equal(before.Trains[0].Cuts.ToArray(), after.Trains[0].Cuts.ToArray());
            Assert.InRange(after.Trains[0].Cuts.Length, 1, 8);
            Assert.Equal(Wagons(JsonElement.Parse(tracks)), Wagons(await second.Get("tracks")));
            Assert.Equal(["1 humping", "2 waiting"], (await second.Get("trains")).EnumerateArray().Select(Standing).Order());
            Assert.Equal(3, second.Staff.Queue(list with { Name = "next" }));
        }

        // The same journal under a yard file with other retarders, and with no room for the carried cuts.
        Yard other = YardFile.Load(folder.Write("other.yaml", File.ReadAllText(Repository.PathOf("config/yards/small.yaml"))
            .Replace("R-T1", "R-new").Replace("track: 3", "track: 4")));
        await using Stand third = await Stand.StartAsync(other, folder, null);
        await third.Scan(20);

        Assert.Equal(["1", "2", "3"], (await third.Get("history/trains")).GetProperty("items").EnumerateArray()
            .Select(train => train.GetProperty("train").ToString()).Order().Take(3));
        Assert.Equal(Strengths(before)[0], Strengths(third.Controller.Carry())[0]);
        Assert.Null(third.Controller.Carry().Humping);
    }

    /// <summary>In the precision in which they are stored.</summary>
    private static float[] Strengths(CarriedState state) => [.. state.Retarders.Select(each => (float)each.Condition.Strength)];

    private static string Standing(JsonElement train) => $"{train.GetProperty("id")} {train.GetProperty("state")}";

    private static string[] Wagons(JsonElement tracks) =>
        [.. tracks.EnumerateArray().Select(track => track.GetProperty("wagons").ToString())];

    /// <summary>A service and its simulated yard, which moves only when told to.</summary>
    private sealed class Stand : IAsyncDisposable
    {
        private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
        private HumpRig rig;
        private LockstepRig plc;
        private ModbusTcpServer server;
        private HumpService service;

        public HttpOfficeClient Staff { get; } = new();

        public Controller Controller { get; private init; }

        public static async Task<Stand> StartAsync(Yard yard, ScratchFolder folder, HumpList list)
        {
            RegisterMap map = RegisterMap.Default(yard);
            Stand stand = new() { Controller = new Controller(yard, new ControlSettings()) };
            stand.rig = new HumpRig(yard, map, new RigSettings { List = list }, stand.Staff);
            stand.plc = new LockstepRig(stand.rig, map);
            stand.server = new ModbusTcpServer(new IPEndPoint(IPAddress.Loopback, 0), stand.plc.UnitsOn(0));
            ServiceSettings settings = new()
            {
                Yard = yard,
                Map = map,
                Links = [new("plc", () => ModbusMaster.ConnectTcp(stand.server.Endpoint, SiteLink.LockstepTimeout))],
                Urls = LoopbackUrls.Parse("http://127.0.0.1:0", "--urls"),
                Journal = new(folder.PathOf("journal.db")),
                Pace = Field.Links.Pace.Lockstep,
            };
            stand.service = await HumpService.StartAsync(settings, stand.Controller, _ => { });
            stand.Staff.ConnectTo(stand.service.Addresses[0]);
            await stand.Scan(0);
            return stand;
        }

        public async Task<JsonElement> Get(string route) =>
            JsonElement.Parse(await http.GetStringAsync(new Uri(service.Addresses[0], $"api/v1/{route}")));

        public async Task HumpUntil(Func<Task<bool>> done)
        {
            while (!await done())
            {
                Assert.False(rig.IsFinished);
                await Scan(100);
            }
        }

        /// <summary>Returns once the service has ticked for the last of them, and waits for the next.</summary>
        public async Task Scan(int scans)
        {
            long untilMs = rig.ClockMs + scans * IPolicy.ScanMs;
            using CancellationTokenSource enough = new(TimeSpan.FromMinutes(2));
            Task running = scans == 0 ? Task.CompletedTask : Task.Run(() => plc.Run(null, enough.Token));
            while (rig.ClockMs < untilMs && !running.IsCompleted)
            {
                await Task.Delay(1);
            }

            await enough.CancelAsync();
            await running;
            using CancellationTokenSource patience = new(TimeSpan.FromMinutes(1));
            while ((await Get("status")).GetProperty("scans").GetInt64() < rig.ClockMs / IPolicy.ScanMs)
            {
                await Task.Delay(5, patience.Token);
            }
        }

        public async ValueTask DisposeAsync()
        {
            await service.DisposeAsync();
            server.Dispose();
            Staff.Dispose();
            http.Dispose();
        }
    }
}
