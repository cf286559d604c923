using System.Text;
using HumpControl.Descriptions.Sites;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Physics.Layout;

namespace HumpControl.Formats.Tests;

public class SavedYamlTests
{
    private static readonly string Small =
        File.ReadAllText(Repository.PathOf("config/yards/small.yaml"))
            .Replace("Small hump", "Горка «Южная» № 2", StringComparison.Ordinal);

    [Theory]
    [InlineData(65001, true, "\r\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(65001, false, "\n")]
    [InlineData(1201, true, "\r")]
    [InlineData(1251, false, "\r\n")]
    public void Yard_and_its_line_numbers_are_the_same_in_any_encoding_and_line_end(int codePage, bool isMarked, string end)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        Yard Read(string text) => YardFile.Parse(
            TextFile.Decode([.. isMarked ? encoding.Preamble : [], .. encoding.GetBytes(text.ReplaceLineEndings(end))], "yard"),
                "yard");

        Assert.Equal(("Горка «Южная» № 2", 3), (Read(Small).Name, Read(Small).Routes.Length));
        Assert.StartsWith(
            "yard:5: bearing_deg must be a number with a decimal point",
            Assert.Throws<InputException>(() => Read(Small.Replace("deg: 90", "deg: 90,5", StringComparison.Ordinal))).Message);
    }

    [Theory]
    [InlineData("bearing_deg", "baering_deg", "did you mean 'bearing_deg'?")]
    [InlineData("bearing_deg", "Bearing-Deg", "did you mean 'bearing_deg'?")]
    [InlineData("bearing_deg", "bearing", "did you mean 'bearing_deg'?")]
    [InlineData("bearing_deg", "b\u0435aring_deg", "did you mean 'bearing_deg', in Latin letters?")]
    [InlineData("step_force_kn", "step_force_tonnes", "did you mean 'step_force_kn'?")]
    [InlineData("sections", "sectoins", "did you mean 'sections'?")]
    public void Mistyped_key_is_one_fault_with_a_hint(string key, string typed, string hint) => Assert.EndsWith(
        hint,
        Assert.Single(Assert.Throws<InputException>(
            () => YardFile.Parse(Small.Replace($"{key}:", $"{typed}:", StringComparison.Ordinal), "yard")).Faults).Cause);

    [Fact]
    public void Tab_before_a_bracket_is_named() => Assert.Equal(
        "yard:3: the line is indented with a tab; YAML takes only spaces",
        Assert.Throws<InputException>(() => YardFile.Parse("wagon_types:\n\n\ttimber:\n\t\t{like: flat,\n\t\t a: 1}", "yard"))
            .Message);

    [Fact]
    public void Mistyped_kind_of_link_gets_a_hint() => Assert.EndsWith(
        "site.yaml:3: unknown key 'seral'; did you mean 'serial'?",
        Assert.Throws<InputException>(() => SiteFile.Parse(
            "format: 1\nyard: ../yards/small.yaml\nlinks: {plc: {seral: COM1, baud: 9600}}",
                Repository.PathOf("config/sites/site.yaml"))).Message);
}
