using System.Data;
using System.Globalization;
using System.Text.RegularExpressions;

namespace HumpControl.Cli.Tests;

public sealed partial class PlcCommandTests : IDisposable
{
    private const string OddPoints = """
        points:
          hump: {clock_ms: {address: 500, word_order: low_first}, stop: {table: coil, address: 0, inverted: true}}
          weather: none
          radars: {V-L: {unit: 7}}
          retarders:
            R-L-1: {step: {table: coil, address: 16, type: one_hot}, step_in_force: {type: one_hot, bits: [4, 3, 2, 1, 0]}}
            R-L-2: {live: false}
          switches: {S-L: {request: {table: coil, address: 40}, left: {table: discrete_input, address: 3}}}
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>The program's loops are run here, and held against the map that <c>check</c> prints.</summary>
    [Theory]
    [InlineData("")]
    [InlineData("routing: switches")]
    [InlineData("routing: tracks\nmap: packed")]
    [InlineData("routing: switches\n" + OddPoints)]
    public async Task Every_signal_is_moved_at_the_address_that_the_register_map_gives(string keys)
    {
        string site = Site(keys);

        (string program, string[][] tags) = await WriteAsync(site);

        Dictionary<string, string> deviceOf = tags.ToDictionary(row => row[0], row => row[3]);
        string[] moved = [.. Moves(program).Select(move => $"{deviceOf[move.Tag]} {move.Place}").Distinct().Order()];
        string[][] map = [.. Rows((await Humpctl.RunAsync("check", site, "--csv")).Output).Where(row => row[1] == "1" && row[6] != "reserved")];
        Assert.Equal(map.SelectMany(PlacesOf).Order(), moved);
        Assert.Equal(
            map.Select(row => (row[5], row[2], row[3])).Order(),
            tags.Where(row => row[3] != "" && row[4] != "").Select(row => (row[3], row[4], row[5])).Order());
    }

    [Fact]
    public async Task Signals_are_tied_to_their_own_tags_and_codings()
    {
        (string program, _) = await WriteAsync(Site("routing: switches\n" + OddPoints));

        Assert.Contains("readings_ir_500[501] := HC_HIGH_WORD(clock_ms);\nreadings_ir_500[500] := HC_LOW_WORD(clock_ms);", program);
        Assert.Contains("stop := NOT commands_co_0[0];", program);
        Assert.Contains("IF commands_co_40[40] THEN switch_request[1] := 1; END_IF;", program);
        Assert.Contains("IF commands_co_40[41] THEN switch_request[1] := 2; END_IF;", program);
        Assert.Contains("HC_WITH_BIT(readings_ir_1000[1000], 4, step_in_force[0] = 0);", program);
        Assert.Contains("OF BOOL := [TRUE, FALSE, TRUE,", program);
        Assert.Equal(
            ["fallback_step[2] hr 15", "healthy[2] ir 1005.0", "last_axle_ms[1] ir 5004", "switch_request[2] hr 20002"],
            Moves(program).Select(move => $"{move.Tag} {move.Place}").Intersect(
                ["fallback_step[2] hr 15", "healthy[2] ir 1005.0", "last_axle_ms[1] ir 5004", "switch_request[2] hr 20002"]).Order());
    }

    [Fact]
    public async Task Device_names_stay_out_of_the_code_and_stay_text_in_the_tag_list()
    {
        string yard = File.ReadAllText(Repository.PathOf("config/yards/small.yaml")).Replace("id: V-T1", "id: \"=Ж*)\"");
        string site = folder.Write("site.yaml", $"format: 1\nyard: {folder.Write("yard.yaml", yard)}\nlinks: {{plc: {{tcp: 127.0.0.1}}}}\n");

        (string program, string[][] tags) = await WriteAsync(site);

        Assert.True(program.All(char.IsAscii) && !program.Contains('$'));
        Assert.Contains(tags, row => row[3] == "'=Ж*)");
    }

    [Fact]
    public async Task Program_that_is_there_already_is_not_written_over()
    {
        string edited = folder.Write("humpcontrol.st", "edited");

        Humpctl run = await Humpctl.RunAsync("plc", "--config", Site(""), folder.PathOf(""));

        Assert.Equal((2, "edited"), (run.ExitCode, File.ReadAllText(edited)));
        Assert.Contains("exists already", run.Error);
    }

    [Fact]
    public async Task Command_on_another_unit_is_refused()
    {
        Humpctl run = await Humpctl.RunAsync("plc", "--config", Site("points: {retarders: {R-L-1: {unit: 2}}}"), folder.PathOf("out"));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("step of 'R-L-1' is on unit 2", run.Error);
    }

    private static int Whole(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<string[]> Rows(string csv) =>
        csv.Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split(','));

    /// <summary>Each word, or bit, that a row of the map takes.</summary>
    private static IEnumerable<string> PlacesOf(string[] row)
    {
        (string table, int address, string type, string coding) = (row[2], Whole(row[3]), row[4], row[8]);
        string Place(int past, string bit = null) =>
            $"{row[5]} {(table == "coil" ? "co" : string.Concat(table.Split('_').Select(word => word[0])))} {address + past}{(bit is null ? "" : $".{bit}")}";
        string[] numbers = [.. Regex.Matches(coding.Split(';')[0], @"\d+").Select(match => match.Value)];
        return (type, table is "coil" or "discrete_input") switch
        {
            ("one_hot", true) => numbers.Select(each => Place(Whole(each))),
            ("one_hot" or "bit", false) => numbers.Select(each => Place(0, each)),
            ("u32", _) => [Place(0), Place(1)],
            _ => [Place(0, row[6] is "stop" or "siren" or "queue_is_valid" && type == "u16" ? "0" : null)],
        };
    }

    private static IEnumerable<(string Tag, string Place)> Moves(string program)
    {
        (int from, int to) = (0, 0);
        using DataTable calculator = new();
        foreach (string line in program[program.IndexOf("(* The commands", StringComparison.Ordinal)..].Split('\n'))
        {
            Match loop = Regex.Match(line, @"^FOR n := (\d+) TO (\d+)");
            (from, to) = loop.Success ? (Whole(loop.Groups[1].Value), Whole(loop.Groups[2].Value)) : line == "END_FOR;" ? (0, 0) : (from, to);
            for (int n = from; n <= to; n++)
            {
                int Value(string sum) => (int)Convert.ToDouble(
                    calculator.Compute(sum.Replace("MOD", "%").Replace("n", $"{n}"), ""), CultureInfo.InvariantCulture);
                foreach (Match word in Register().Matches(line))
                {
                    Match tag = Tag().Match(Register().Replace(line, "")), bit = Regex.Match(line, @"_BIT\(\w+\[[^]]+\], (.+?)(, |\);|\) THEN)");
                    yield return (
                        tag.Groups[1].Value + (tag.Groups[2].Success ? $"[{Value(tag.Groups[2].Value)}]" : ""),
                        $"{word.Groups[1].Value} {Value(word.Groups[2].Value)}{(bit.Success ? $".{Value(bit.Groups[1].Value)}" : "")}");
                }
            }
        }
    }

    [GeneratedRegex(@"(?:readings|commands)_(\w\w)_\d+\[([^]]+)\]")]
    private static partial Regex Register();

    [GeneratedRegex(@"\b([a-z][a-z_]+)(?:\[([^]]+)\])?")]
    private static partial Regex Tag();

    private string Site(string keys) => folder.Write(
        "site.yaml", $"format: 1\nyard: {Repository.PathOf("config/yards/reference.yaml")}\nlinks: {{plc: {{tcp: 127.0.0.1}}}}\n{keys}\n");

    private async Task<(string Program, string[][] Tags)> WriteAsync(string site)
    {
        Humpctl run = await Humpctl.RunAsync("plc", "--config", site, folder.PathOf("out"), "--json");
        Assert.True(run.ExitCode == 0, run.Error);
        return (
            File.ReadAllText(run.Json.GetProperty("structured_text").GetString()),
            [.. Rows(File.ReadAllText(run.Json.GetProperty("tags").GetString()))]);
    }
}
