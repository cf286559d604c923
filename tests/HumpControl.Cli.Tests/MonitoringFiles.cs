using System.Text.Json.Nodes;
using YamlDotNet.Serialization;

namespace HumpControl.Cli.Tests;

/// <summary>The dashboards, rules and settings in config.</summary>
internal static class MonitoringFiles
{
    public static JsonNode[] Dashboards { get; } =
        [.. Directory.GetFiles(Repository.PathOf("config/grafana/dashboards"))
            .Select(path => JsonNode.Parse(File.ReadAllText(path)))];

    public static JsonNode[] Alerts { get; } =
        [.. Yaml("prometheus/rules.yml").All("groups").SelectMany(group => group.All("rules"))];

    public static IEnumerable<JsonNode> Panels =>
        Dashboards.SelectMany(dashboard => dashboard.All("panels")).Where(panel => panel.Text("type") != "row");

    public static JsonNode Yaml(string name) => JsonNode.Parse(new SerializerBuilder().JsonCompatible().Build()
        .Serialize(new Deserializer().Deserialize(File.ReadAllText(Repository.PathOf($"config/{name}")))));

    public static IEnumerable<JsonNode> All(this JsonNode node, string key) => node[key]?.AsArray() ?? [];

    public static string Text(this JsonNode node, string key) => node[key]?.ToString();
}
