using System.Net;
using System.Text.Json.Nodes;
using HumpControl.Reporting;

namespace HumpControl.Cli.Tests;

/// <summary>`humpctl run` on the least site file that works, against a PLC that outlives it.</summary>
internal sealed class RunningSite : IAsyncDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private CancellationTokenSource stopping;
    private Task<int> service;

    public RunningSite(string keys = "")
    {
        // These tests are not about the scan's pace, and in lockstep a busy machine cannot stop the humping.
        http.BaseAddress = new Uri($"http://127.0.0.1:{SiteCommandTests.FreePort()}/api/v1/");
        File.Copy(Repository.PathOf("config/yards/small.yaml"), PathOf("yard.yaml"));
        SitePath = folder.Write("site.yaml", $$"""
            format: 1
            yard: yard.yaml
            pace: lockstep
            listen: http://{{http.BaseAddress.Authority}}
            links:
              plc: {tcp: "{{Plc.Site.Links[0].Address}}"}
            {{keys}}
            """);
        Array.Fill(Plc.Readings.RadarMps, double.NaN);
        Array.Fill(Plc.Readings.FreeLengthM, double.NaN);
        Plc.Readings.WeatherIsStale = true;
        Plc.Meddle = () => Thread.Sleep(1);
    }

    public BenchPlc Plc { get; } = new();

    public string SitePath { get; set; }

    public bool HoldsAllOpen => Plc.Commands.Steps.Concat(Plc.Commands.FallbackSteps).All(step => step == 0);

    public string PathOf(string name) => folder.PathOf(name);

    /// <summary>Returns the status once the scans that hold every retarder open at a start are over.</summary>
    public async Task<JsonNode> Start()
    {
        stopping = new CancellationTokenSource();
        using StringWriter error = new();
        service = Program.RunAsync(["run", "--config", SitePath], new Terminal(TextWriter.Null, error), stopping.Token);
        await Until(async () =>
        {
            Assert.False(service.IsCompleted, error.ToString());
            try
            {
                return (int)(await Get("status"))["scans"] > 20;
            }
            catch (HttpRequestException)
            {
                return false;
            }
        });
        return await Get("status");
    }

    public async Task Stop()
    {
        await stopping.CancelAsync();
        Assert.Equal(0, await service);
        service = null;
    }

    /// <summary>Leaves the files and the PLC as a kill at this moment would.</summary>
    public async Task Kill()
    {
        string[] names = ["state.json", "journal.db", "journal.db-wal"];
        using ScratchFolder moment = new();
        string[] marks = Directory.GetFiles(PathOf(""), "state.json.outdated.*");

        // Another process copies them, since closing the journal in this one would drop SQLite's locks.
        Peer.Run("cp", [.. names.Select(PathOf).Where(File.Exists), moment.PathOf("")]);
        Plc.IsDeaf = true;
        await Stop();
        foreach (string name in names.Append("journal.db-shm"))
        {
            File.Delete(PathOf(name));
            if (File.Exists(moment.PathOf(name)))
            {
                File.Move(moment.PathOf(name), PathOf(name));
            }
        }

        Assert.Equal(marks, Directory.GetFiles(PathOf(""), "state.json.outdated.*"));
        Plc.IsDeaf = false;
    }

    public static async Task Until(Func<Task<bool>> done)
    {
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(1));
        while (!await done())
        {
            await Task.Delay(20, patience.Token);
        }
    }

    public async Task<HttpResponseMessage> Send(string route, string body = null, string role = "operator", string key = null)
    {
        HttpRequestMessage request = new(body is null ? HttpMethod.Get : HttpMethod.Post, route)
        {
            Content = body is null ? null : new StringContent(body.Replace('\'', '"')),
        };
        if (Path.Join(Path.GetDirectoryName(SitePath), $"{role}.token") is var secret && File.Exists(secret))
        {
            request.Headers.Authorization = new("Bearer", File.ReadAllText(secret).Trim());
        }

        if (key is not null)
        {
            request.Headers.Add("Idempotency-Key", key);
        }

        return await http.SendAsync(request);
    }

    public async Task<JsonNode> Get(string route, string body = null) =>
        JsonNode.Parse(await (await Send(route, body)).EnsureSuccessStatusCode().Content.ReadAsStringAsync());

    /// <summary>Returns once it is done and the PLC has heard of it.</summary>
    public async Task Order(string name, string fields = "")
    {
        await Until(async () => (string)(await Get("orders", $"{{'order': '{name}'{fields}}}"))["outcome"] == "done");
        int scans = (int)(await Get("status"))["scans"];
        await Until(async () => (int)(await Get("status"))["scans"] > scans + 1);
    }

    public async Task<(HttpStatusCode Status, int? Id)> Load(string name, string key = null)
    {
        HttpResponseMessage reply =
            await Send($"trains?name={name}&another=true", "wagon,type,gross_t,track\n1,tank,80,1\n", key: key);
        return (reply.StatusCode, (int?)JsonNode.Parse(await reply.Content.ReadAsStringAsync())["id"]);
    }

    public async Task<string> Trains() =>
        string.Join(", ", (await Get("trains")).AsArray().Select(train => $"{train["id"]} {train["name"]} {train["state"]}"));

    public async ValueTask DisposeAsync()
    {
        if (service is { IsCompleted: false })
        {
            await Stop();
        }

        http.Dispose();
        Plc.Dispose();
        folder.Dispose();
    }
}
