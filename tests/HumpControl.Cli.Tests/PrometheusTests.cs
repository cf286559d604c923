using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HumpControl.Reporting;
using static HumpControl.Cli.Tests.MonitoringFiles;

namespace HumpControl.Cli.Tests;

/// <summary>A real Prometheus, with the shipped settings and rules, scrapes the demo.</summary>
public sealed class PrometheusTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly string demo = $"127.0.0.1:{SiteCommandTests.FreePort()}";
    private readonly string server = $"127.0.0.1:{SiteCommandTests.FreePort()}";

    public void Dispose()
    {
        http.Dispose();
        folder.Dispose();
    }

    [SkippableFact]
    public async Task Every_query_of_the_dashboards_and_the_rules_returns_numbers()
    {
        string settings = folder.Write("prometheus.yml", File.ReadAllText(Repository.PathOf("config/prometheus/prometheus.yml"))
            .Replace("127.0.0.1:5080", demo).Replace("5s", "1s")
            .Replace("- rules.yml", $"- {Repository.PathOf("config/prometheus/rules.yml")}"));
        using Peer prometheus =
            new("prometheus", $"--config.file={settings}", $"--storage.tsdb.path={folder.PathOf("data")}",
                $"--web.listen-address={server}");
        using CancellationTokenSource stop = new();
        using StringWriter complaints = new();
        Assert.Empty(await Silent(["vector(1)"], () => false));

        // Slowly enough that Prometheus, which takes 5 s to find its targets, sees the first cut move the counters.
        Task<int> humping = Program.RunAsync(
            ["demo", "--speed", "12", "--urls", $"http://{demo}", "--yard", Repository.PathOf("config/yards/small.yaml")],
            new Terminal(TextWriter.Null, complaints), stop.Token);
        try
        {
            List<string> silent = await Silent(Queries(), () => humping.IsCompleted);
            Assert.False(humping.IsCompleted, $"The demo ended: {complaints}");
            Assert.True(silent.Count == 0, $"These returned no number:\n{string.Join('\n', silent)}");
            Assert.False(await ReturnsNumbers("hump_no_such_metric"));
            JsonNode[] rules = [.. (await Get("rules"))["data"].All("groups").SelectMany(group => group.All("rules"))];
            Assert.Equal(Alerts.Select(alert => (alert.Text("alert"), "ok")).Order(),
                rules.Select(rule => (rule.Text("name"), rule.Text("health"))).Order());
            Assert.DoesNotContain(rules, rule => rule.Text("state") == "firing");
        }
        finally
        {
            await stop.CancelAsync();
            await humping;
        }
    }

    /// <summary>
    /// On a sound hump an alert returns nothing, so its comparisons are made to return 0 instead. A panel with a fallback returns
    /// something whatever it asks for, so each selector is also tried alone.
    /// </summary>
    private IEnumerable<string> Queries()
    {
        string[] whole =
        [
            .. Panels.SelectMany(panel => panel.All("targets")).Select(target => target.Text("expr")),
            .. Dashboards.SelectMany(dashboard => dashboard["templating"].All("list"))
                .Select(variable => Regex.Replace(variable.Text("query"), @"^label_values\((.*)\}, (\w+)\)$", "$1, $2!=\"\"}")),
            .. Alerts.Select(alert => Regex.Replace(alert.Text("expr"), " (>|<|==) ", " $1 bool ")),
        ];
        IEnumerable<Match> selectors = whole.SelectMany(query => Regex.Matches(query, @"\bhump_\w+(\{[^}]*\})?"));
        return whole.Concat(selectors.Select(selector => selector.Value))
            .Select(query => query.Replace("$instance", demo).Replace("$retarder", "R-hump").Replace("$__rate_interval", "20s")
                .Replace("$__range", "1h"))
            .Distinct();
    }

    /// <summary>Asks each query until it returns numbers, and gives those that never do.</summary>
    private async Task<List<string>> Silent(IEnumerable<string> queries, Func<bool> isHopeless)
    {
        using CancellationTokenSource patience = new(TimeSpan.FromMinutes(3));
        List<string> silent = [];
        foreach (string query in queries)
        {
            while (!await ReturnsNumbers(query))
            {
                if (patience.IsCancellationRequested || isHopeless())
                {
                    silent.Add(query);
                    break;
                }

                await Task.Delay(250);
            }
        }

        return silent;
    }

    private async Task<bool> ReturnsNumbers(string query)
    {
        JsonNode reply = await Get($"query?query={Uri.EscapeDataString(query)}");
        Assert.True(reply?.Text("error") is null, $"{query}: {reply}");
        return reply is not null
            && reply["data"].All("result").Any(series => $"{series["value"][1]}" is not ("NaN" or "+Inf" or "-Inf"));
    }

    /// <summary>Null while Prometheus is starting.</summary>
    private async Task<JsonNode> Get(string path)
    {
        try
        {
            using HttpResponseMessage reply = await http.GetAsync($"http://{server}/api/v1/{path}");
            return (int)reply.StatusCode == 503 ? null : JsonNode.Parse(await reply.Content.ReadAsStringAsync());
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }
}
