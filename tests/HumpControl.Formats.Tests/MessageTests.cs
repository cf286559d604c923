using System.Text.Json;
using System.Text.RegularExpressions;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Formats.Tests;

public class MessageTests
{
    private static readonly Dictionary<string, string> English = Texts("en"), Russian = Texts("ru");

    [Fact]
    public void Every_code_in_the_source_has_both_texts()
    {
        string[] codes = [.. Sources("src").SelectMany(text => Regex.Matches(text, @"(?:Message\.(?:Of|Joined)|\.Say)\(\s*""([^""]+)""")).Select(found => found.Groups[1].Value)];

        Assert.InRange(codes.Length, 200, 2000);
        Assert.Empty(codes.Except(English.Keys));
        Assert.Equal(English.Keys, Russian.Keys);
    }

    [Fact]
    public void Russian_text_is_Russian_and_uses_no_argument_that_the_English_lacks() => Assert.All(English.Keys, code =>
    {
        static IEnumerable<string> Blanks(string text) => Regex.Matches(text, @"\{\d+").Select(found => found.Value);
        Assert.Empty(Blanks(Russian[code]).Except(Blanks(English[code])));
        Assert.Matches(Regex.IsMatch(English[code], "[a-z]") ? @"\p{IsCyrillic}" : "", Russian[code]);
    });

    [Theory]
    [InlineData("src/HumpControl.Tables/Reading")]
    [InlineData("src/HumpControl.Tables/HumpLists")]
    public void No_reader_of_lists_words_a_fault_by_itself(string folder) =>
        Assert.All(Sources(folder), text => Assert.DoesNotMatch(@"(faults\??|row|\])\.(Add|Warn|Fatal|Refuse)\(\s*([\w.\[\] +-]+,\s*)?\$?""", text));

    [Fact]
    public void Fault_is_told_in_either_language_with_its_own_decimal_mark()
    {
        InputFault fault = Assert.Single(Assert.Throws<InputException>(
            () => HumpListFile.Parse("wagon,type,gross_t,track\nA,tank,2.5,1", "list", YardFile.Reference())).Faults);
        Message sent = JsonSerializer.Deserialize<InputFault>(JsonSerializer.Serialize(fault, ApiJson.Options), ApiJson.Options).Message;

        Assert.StartsWith("impossible gross_t: 2.5 t is well below the ", fault.Cause, StringComparison.Ordinal);
        Assert.Matches("^невозможная масса брутто: 2,5 т намного меньше тары .* «цистерна»$", Language.Russian.Say(sent));
    }

    private static Dictionary<string, string> Texts(string tag) => JsonSerializer.Deserialize<Dictionary<string, string>>(
        File.ReadAllText(Repository.PathOf($"src/HumpControl.Files/Messages/{tag}.json")));

    private static IEnumerable<string> Sources(string folder) =>
        Directory.EnumerateFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText);
}
