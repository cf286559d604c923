using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HumpControl.Descriptions.Sites;
using HumpControl.Descriptions.Yards;

namespace HumpControl.Formats.Tests.Schemas;

/// <summary>A new key goes into its reader, into config/schemas, and into the specimen in this folder.</summary>
public partial class SchemaTests
{
    /// <summary>Each of these makes a file, or a link, one of another kind.</summary>
    private static readonly string[] KindKeys = ["sections", "tcp", "serial", "rtu_over_tcp"];

    [Theory]
    [InlineData("yard", "config/yards")]
    [InlineData("site", "config/sites")]
    public void Shipped_files_and_the_specimen_fit_the_schema(string kind, string folder)
    {
        Specimen specimen = Specimen.OfKind[kind];

        Assert.Empty(specimen.Causes(specimen.Document));
        Assert.True(specimen.Fits(specimen.Document));
        Assert.All(
            Directory.GetFiles(Repository.PathOf(folder), "*.yaml").Where(path => Path.GetFileName(path) != "tokens.yaml"),
            path => Assert.True(specimen.Fits(Specimen.Load(path))));
    }

    [Theory]
    [InlineData("yard")]
    [InlineData("site")]
    public void Specimen_has_every_key_of_the_schema(string kind) => Assert.Empty(KeysOfSchema(kind)
        .Except(Specimen.Within(Specimen.OfKind[kind].Document).OfType<JsonObject>()
        .SelectMany(map => map.Select(entry => entry.Key))));

    /// <summary>
    /// Every word in the readers' source is offered as a key in every map, so a key cannot be added to one side alone.
    /// </summary>
    [Theory]
    [InlineData("yard")]
    [InlineData("site")]
    public void Reader_and_schema_take_the_same_keys_in_every_map(string kind)
    {
        Specimen specimen = Specimen.OfKind[kind];
        string[] words = [.. WordsOfSource().Union(KeysOfSchema(kind)).Except(KindKeys)];
        foreach (JsonObject map in Specimen.Within(specimen.Document).OfType<JsonObject>())
        {
            string[] added = [.. words.Except(map.Select(entry => entry.Key))];
            JsonNode crowded = specimen.With(map, twin => Array.ForEach(added, word => twin[word] = 1));

            string[] byReader =
                [.. specimen.Causes(crowded).Select(cause => UnknownKey().Match(cause).Groups[1].Value).Intersect(added)];
            string[] bySchema = [.. specimen.Strangers(crowded)];

            Assert.Equal(
                $"{map.GetPath()} lacks in the schema: ; in the reader: ",
                $"{map.GetPath()} lacks in the schema: {string.Join(' ', bySchema.Except(byReader))}; "
                + $"in the reader: {string.Join(' ', byReader.Except(bySchema))}");
        }
    }

    /// <summary>Whether a section needs `from_m` or `branch` depends on the others, which a schema cannot tell.</summary>
    [Theory]
    [InlineData("yard")]
    [InlineData("site")]
    public void Reader_and_schema_require_the_same_keys(string kind)
    {
        Specimen specimen = Specimen.OfKind[kind];
        foreach (JsonNode value in Specimen.Within(specimen.Document).Where(node => node.Parent is JsonObject))
        {
            string key = value.GetPropertyName();
            JsonNode lacking = specimen.With(value, twin => twin.Parent.AsObject().Remove(key));

            bool isMissed =
                specimen.Causes(lacking).Any(cause => cause.Contains("needs exactly one of the keys", StringComparison.Ordinal)
                || (cause.StartsWith($"missing key '{key}'", StringComparison.Ordinal)
                && !cause.Contains("comes after", StringComparison.Ordinal)));

            Assert.Equal((value.GetPath(), isMissed), (value.GetPath(), !specimen.Fits(lacking)));
        }
    }

    /// <summary>The reader tells its range when it refuses a number. That of `wraps_at` depends on the point's type.</summary>
    [Theory]
    [InlineData("yard")]
    [InlineData("site")]
    public void Reader_and_schema_have_the_same_ranges(string kind)
    {
        Specimen specimen = Specimen.OfKind[kind];
        foreach (JsonNode value in Specimen.Within(specimen.Document).Where(node => node.GetValueKind() == JsonValueKind.Number
            && node.GetPath().Split('.')[^1] is not ("format" or "wraps_at" or "write_function" or "unit")))
        {
            JsonNode Set(double number) => specimen.With(value, twin => twin.ReplaceWith(number));
            Match range = specimen.Causes(Set(1e15)).Select(cause => StatedRange().Match(cause)).First(match => match.Success);
            (double least, double most) = (Number(range.Groups[1]), Number(range.Groups[2]));
            double step = specimen.Fits(Set(least + 0.001)) ? 0.001 : 1;

            Assert.Equal(
                (value.GetPath(), false, true, true, false),
                (value.GetPath(), specimen.Fits(Set(least - step)), specimen.Fits(Set(least)), specimen.Fits(Set(most)),
                    specimen.Fits(Set(most + step))));
        }
    }

    [Theory]
    [InlineData("yard")]
    [InlineData("site")]
    public void Damaged_specimen_is_read_or_refused(string kind)
    {
        string path = Repository.PathOf($"tests/HumpControl.Formats.Tests/Schemas/{kind}.yaml");

        Damage.IsSurvivedBy(text => _ = kind == "yard" ? YardFile.Parse(text, path) : (object)SiteFile.Parse(text, path),
            File.ReadAllText(path), 200);
    }

    private static double Number(Group text) => double.Parse(text.Value, CultureInfo.InvariantCulture);

    private static IEnumerable<string> KeysOfSchema(string kind) =>
        Specimen.Within(JsonNode.Parse(File.ReadAllText(Repository.PathOf($"config/schemas/{kind}.schema.json"))))
            .Where(node => node.Parent?.Parent is JsonObject && node.Parent.GetPropertyName() == "properties")
            .Select(node => node.GetPropertyName());

    /// <summary>From every file that touches a YAML map, and from the default register map, which names the signals.</summary>
    private static IEnumerable<string> WordsOfSource() => Directory
        .GetFiles(Repository.PathOf("src/HumpControl.Descriptions"), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText)
        .Where(source => source.Contains("Yaml", StringComparison.Ordinal)
        || source.Contains("PointType", StringComparison.Ordinal))
        .Append(File.ReadAllText(Repository.PathOf("src/HumpControl.Field/Registers/DefaultMap.cs")))
        .SelectMany(source => Word().Matches(source)).Select(match => match.Groups[1].Value);

    [GeneratedRegex("\"([a-z][a-z0-9_]*)\"")]
    private static partial Regex Word();

    [GeneratedRegex(@"^unknown key '(\w+)'")]
    private static partial Regex UnknownKey();

    [GeneratedRegex(@"from (\S+) to (\S+), not")]
    private static partial Regex StatedRange();
}
