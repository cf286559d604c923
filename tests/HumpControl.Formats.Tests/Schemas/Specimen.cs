using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using HumpControl.Descriptions.Sites;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using Json.Schema;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace HumpControl.Formats.Tests.Schemas;

/// <summary>
/// A file that has every key of its kind, to be changed in one place and shown to both its reader and its schema.
/// </summary>
internal sealed class Specimen
{
    private readonly string path;
    private readonly Action<string, string> read;
    private readonly JsonSchema schema;

    private Specimen(string kind, Action<string, string> read)
    {
        (path, this.read) = (Repository.PathOf($"tests/HumpControl.Formats.Tests/Schemas/{kind}.yaml"), read);
        schema = JsonSchema.FromFile(Repository.PathOf($"config/schemas/{kind}.schema.json"));
        Document = Load(path);
    }

    public static Dictionary<string, Specimen> OfKind { get; } = new()
    {
        ["yard"] = new("yard", (text, name) => YardFile.Parse(text, name)),
        ["site"] = new("site", (text, name) => SiteFile.Parse(text, name)),
    };

    public JsonNode Document { get; }

    /// <summary>As an editor sees YAML: plain scalars are numbers and flags where they look so.</summary>
    public static JsonNode Load(string path)
    {
        static JsonNode Convert(YamlNode node) => node switch
        {
            YamlMappingNode map => new JsonObject(map.Select(entry => KeyValuePair.Create($"{entry.Key}", Convert(entry.Value)))),
            YamlSequenceNode list => new JsonArray([.. list.Select(Convert)]),
            YamlScalarNode { Style: ScalarStyle.Plain, Value: "true" or "false" } flag => flag.Value == "true",
            YamlScalarNode { Style: ScalarStyle.Plain } plain
                when decimal.TryParse(plain.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) => number,
            _ => $"{node}",
        };

        var stream = new YamlStream();
        stream.Load(new StringReader(File.ReadAllText(path)));
        return Convert(stream.Documents[0].RootNode);
    }

    public static IEnumerable<JsonNode> Within(JsonNode node) =>
        (node switch { JsonObject map => map.Select(entry => entry.Value), JsonArray list => list, _ => [] }).SelectMany(Within)
            .Prepend(node);

    /// <summary>A copy of the document, in which the twin of one node has been changed.</summary>
    public JsonNode With(JsonNode node, Action<JsonNode> change)
    {
        JsonNode copy = Document.DeepClone();
        change(Within(copy).ElementAt(Within(Document).TakeWhile(each => each != node).Count()));
        return copy;
    }

    public string[] Causes(JsonNode document) => Record.Exception(() => read(document.ToJsonString(), path)) switch
    {
        null => [],
        InputException refused => [.. refused.Faults.Select(fault => fault.Cause)],
        var crash => throw crash,
    };

    public bool Fits(JsonNode document) => schema.Evaluate(JsonSerializer.SerializeToElement(document)).IsValid;

    /// <summary>The keys, anywhere in the document, for which the schema has no place.</summary>
    public IEnumerable<string> Strangers(JsonNode document) => schema
        .Evaluate(JsonSerializer.SerializeToElement(document), new EvaluationOptions { OutputFormat = OutputFormat.List }).Details
        .Where(result => !result.IsValid && $"{result.EvaluationPath}".EndsWith("/additionalProperties", StringComparison.Ordinal)
            && result.Errors?.ContainsKey("") == true)
        .Select(result => $"{result.InstanceLocation}".Split('/')[^1]);
}
