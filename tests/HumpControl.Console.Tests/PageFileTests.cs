using System.Text.Json;
using System.Text.RegularExpressions;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Office.Calibration;
using HumpControl.Office.Orders;
using HumpControl.Office.Trains;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Wagons;
using HumpControl.Securing.Consists;
using HumpControl.Securing.Norms;

namespace HumpControl.Console.Tests;

public sealed partial class PageFileTests
{
    private static readonly string Folder = Repository.PathOf("src/HumpControl.Service/Console/Page");
    private static readonly Dictionary<string, string> English = Words("en"), Russian = Words("ru");

    [Fact]
    public void Both_languages_have_every_key_with_the_same_blanks()
    {
        Assert.Equal(English.Keys, Russian.Keys);
        Assert.All(English.Keys, key => Assert.Equal(Blanks(English[key]), Blanks(Russian[key])));
    }

    [Fact]
    public void No_Russian_phrase_is_left_in_English() =>
        Assert.All(Russian.Values, phrase => Assert.Matches(@"\p{IsCyrillic}", phrase));

    [Fact]
    public void Every_alarm_has_a_name_and_a_response()
    {
        string[] alarms = [.. Keys<Alarm>("").Except(["none"])];
        Assert.NotEmpty(alarms);
        Assert.All(alarms, alarm => Assert.True(Language.Russian.Knows($"alarm.{alarm}") && Russian.ContainsKey($"response.{alarm}")));
    }

    [Fact]
    public void Every_value_that_the_service_can_send_has_words()
    {
        string[] keys =
        [
            .. Keys<SplitReason>("split.").Except(["split.none"]), .. Keys<StabilityMode>("failure."),
            .. Keys<Handling>("handling."),
            .. Keys<TrainState>("train."), .. Keys<TrainState>("desk.train_"), .. Keys<Mode>("mode."),
            .. Keys<OrderOutcome>("given."), .. Keys<Why>("why.").Except(["why.none"]), .. Keys<Ending>("train."),
            .. Keys<Ending>("desk.train_"), .. Keys<Mode>("handover.mode_"),
            .. Keys<Order>("order.").Except(["order.none"]), .. Keys<Norm>("shoes."), .. Keys<Assumption>("assumed."),
            .. Keys<FigureKind>("figure."), .. Keys<FitterFindingKind>("finding."),
            .. Keys<TypedKind>("typed."), .. WagonType.Standard.Select(type => $"type.{type.Name}"),
        ];
        Assert.Empty(keys.Except(English.Keys));
    }

    [Fact]
    public void Every_key_that_a_script_names_is_in_the_dictionary()
    {
        string[] keys = [.. Files("*.js").SelectMany(text => SaidKey().Matches(text)).Select(found => found.Groups[1].Value)];
        Assert.NotEmpty(keys);
        Assert.DoesNotContain(keys.Except(English.Keys), key => !Language.English.Knows(key));
    }

    [Fact]
    public void No_file_turns_text_into_markup_or_reaches_beyond_the_service() => Assert.All(
        Files("*"), text => Assert.DoesNotMatch(
            @"innerHTML|outerHTML|insertAdjacentHTML|document\.write|https?://(?!www\.w3\.org/2000/svg)", text));

    private static Dictionary<string, string> Words(string language) =>
        JsonSerializer.Deserialize<Dictionary<string, string>>(File.ReadAllText(Path.Join(Folder, "words", $"{language}.json")));

    private static IEnumerable<string> Files(string pattern) =>
        Directory.EnumerateFiles(Folder, pattern, SearchOption.AllDirectories).Select(File.ReadAllText);

    private static IEnumerable<string> Keys<T>(string prefix)
        where T : struct, Enum => Enum.GetNames<T>().Select(name => prefix + JsonNamingPolicy.SnakeCaseLower.ConvertName(name));

    private static string[] Blanks(string phrase) => [.. Blank().Matches(phrase).Select(found => found.Value).Order()];

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Blank();

    /// <summary>A dotted name in quotes, or any name that is passed straight to say.</summary>
    [GeneratedRegex(@"(?:say\(|[?:] (?='\w+\.))'([\w.]+)'")]
    private static partial Regex SaidKey();
}
