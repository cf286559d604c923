using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static HumpControl.Cli.Tests.MonitoringFiles;

namespace HumpControl.Cli.Tests;

public class MonitoringFileTests
{
    [SkippableTheory]
    [InlineData("check config", "prometheus.yml")]
    [InlineData("check rules --lint-fatal", "rules.yml")]
    [InlineData("test rules", "rules.test.yml")]
    public void Promtool_passes(string command, string file)
    {
        (int exitCode, string text) =
            Peer.Run("promtool", [.. command.Split(' '), Repository.PathOf($"config/prometheus/{file}")]);
        Assert.True(exitCode == 0 && text.Contains("SUCCESS", StringComparison.Ordinal), text);
    }

    /// <summary>Scrapes are 5 s apart, and the panels are read between two of them.</summary>
    [SkippableFact]
    public void Panels_that_count_events_show_just_as_many_as_there_were()
    {
        (string Values, int Events, string At)[] cases =
        [
            ("0x400 1x400", 1, "3702s"), ("5x400 8x400", 3, "3702s"), ("0+2x800", 1438, "3702s"),
            ("7x300 8x100 0x100 1x300", 2, "3702s"), ("0 1", 1, "9s"),
        ];
        string[] counts =
        [
            .. Panels.SelectMany(panel => panel.All("targets")).Select(target => target.Text("expr"))
                .Where(query => query.Contains("increase(", StringComparison.Ordinal) && !query.Contains('/'))
                .Select(query => query.Replace("$instance", "hump").Replace("$__range", "1h")),
        ];
        const string labels = """{instance="hump", kind="radar", device="V", alarm="low_air", braked_by="hand"}""";
        var tests = cases.Select(each => new
        {
            interval = "5s",
            input_series = counts.Select(query => Regex.Match(query, @"hump_\w+").Value).Distinct()
                .Select(name => new { series = name + labels, values = each.Values }),
            promql_expr_test = counts.Select(query => new
            {
                expr = $"sum({query})",
                eval_time = each.At,
                exp_samples = new[] { new { labels = "{}", value = each.Events } },
            }),
        });
        using ScratchFolder folder = new();
        string file = folder.Write("panels.json", JsonSerializer.Serialize(new { evaluation_interval = "3s", tests }));

        (int exitCode, string text) = Peer.Run("promtool", ["test", "rules", file]);

        Assert.InRange(counts.Length, 12, 100);
        Assert.True(exitCode == 0 && text.Contains("SUCCESS", StringComparison.Ordinal), text);
    }

    [Fact]
    public void Every_alert_says_what_to_do_and_is_tested_both_firing_and_quiet()
    {
        JsonNode[] tests = [.. Yaml("prometheus/rules.test.yml").All("tests")];
        Assert.NotEmpty(Alerts);
        Assert.All(Alerts, alert =>
        {
            string name = alert.Text("alert");
            Assert.Matches("^(critical|warning)$", alert["labels"].Text("severity"));
            Assert.All(["summary", "action"], key => Assert.EndsWith(".", alert["annotations"].Text(key)));
            Assert.Contains(tests.SelectMany(test => test.All("promql_expr_test")), check => check.All("exp_samples").Any()
                && check.Text("expr")
                    .EndsWith($"(ALERTS{{alertname=\"{name}\", alertstate=\"firing\"}})", StringComparison.Ordinal));
            Assert.Contains(
                tests.SelectMany(test => test.All("alert_rule_test")),
                check => check.Text("alertname") == name && !check.All("exp_alerts").Any());
        });
    }

    [Fact]
    public void Every_panel_has_a_unit_thresholds_a_description_and_the_provisioned_source()
    {
        JsonNode source = Yaml("grafana/provisioning/datasources/prometheus.yml")["datasources"][0];
        Assert.Equal(
            Yaml("prometheus/prometheus.yml")["global"].Text("scrape_interval"), source["jsonData"].Text("timeInterval"));
        Assert.Equal(["hump-maintainer", "hump-operator"], Dashboards.Select(dashboard => dashboard.Text("uid")).Order());
        Assert.NotEmpty(Panels);
        Assert.All(Panels, panel =>
        {
            JsonNode defaults = panel["fieldConfig"]["defaults"];
            double[] steps =
                [.. defaults["thresholds"].All("steps").Select(step => (double?)step["value"] ?? double.NegativeInfinity)];
            Assert.NotEmpty(defaults.Text("unit"));
            Assert.Equal([double.NegativeInfinity, .. steps.Where(double.IsFinite).Distinct().Order()], steps);
            Assert.EndsWith(".", panel.Text("description"));
            Assert.Equal(source.Text("uid"), panel["datasource"].Text("uid"));
            Assert.NotEmpty(panel.All("targets"));
        });
    }

    [Fact]
    public void Panels_have_their_own_ids_and_tile_the_page() => Assert.All(Dashboards, dashboard =>
    {
        (int X, int Y)[] cells =
        [
            .. from place in dashboard.All("panels").Select(panel => panel["gridPos"])
               from x in Enumerable.Range((int)place["x"], (int)place["w"])
               from y in Enumerable.Range((int)place["y"], (int)place["h"])
               select (x, y),
        ];
        Assert.Distinct(dashboard.All("panels").Select(panel => (int)panel["id"]));
        Assert.Distinct(cells);
        Assert.Equal((23, 24 * (cells.Max(cell => cell.Y) + 1)), (cells.Max(cell => cell.X), cells.Length));
    });

    [Fact]
    public void Compose_file_mounts_the_dashboards_where_grafana_looks_for_them()
    {
        string[][] mounts =
        [
            .. Yaml("compose.yaml")["services"].AsObject().SelectMany(service => service.Value.All("volumes"))
                .Select(volume => $"{volume}".Split(':')).Where(mount => mount[0] is ['.', ..]),
        ];
        string sought = Yaml("grafana/provisioning/dashboards/humpcontrol.yml")["providers"][0]["options"].Text("path");

        Assert.All(mounts, mount => Assert.True(Directory.Exists(Repository.PathOf($"config/{mount[0]}")), mount[0]));
        Assert.Equal("./grafana/dashboards", mounts.Single(mount => mount[1] == sought)[0]);
    }
}
