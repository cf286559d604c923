using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using HumpControl.Control.Tick;
using HumpControl.Recordings.Storage;
using HumpControl.Reporting;

namespace HumpControl.Cli.Tests;

public sealed class ReplayCommandTests : IDisposable
{
    private static readonly string Small = Repository.PathOf("config/yards/small.yaml");
    private static readonly string Winter = Repository.PathOf("hil/recordings/winter.humprec");

    private readonly ScratchFolder folder = new();

    private string TwoWagons => folder.Write("two.csv", "wagon,type,gross_t,track\nA,gondola,85,1\nB,tank,30,3\n");

    [Theory]
    [InlineData("mixed-cut")]
    [InlineData("winter")]
    [InlineData("silent-radar")]
    [InlineData("manual-braking")]
    public async Task The_kept_humps_are_still_braked_as_they_were(string name)
    {
        Humpctl run = await Humpctl.RunAsync("replay", Repository.PathOf($"hil/recordings/{name}.humprec"));

        Assert.True(run is { ExitCode: 0, Error: "" }, $"{run.Output}{run.Error}If this is meant, run scripts/renew-recordings.");
        Assert.Matches(@": \d{4,} ticks, .* 0 differences", run.Output);
    }

    /// <summary>The figures are from scripts/read-recording, which shares no code with the reader under test.</summary>
    [Fact]
    public void Format_1_still_opens_whole()
    {
        using RecordingReader reader = RecordingReader.Open(Repository.PathOf("hil/recordings/format-1/winter.humprec"));
        (FieldInputs field, FieldOutputs commands) = (new(reader.Yard), new(reader.Yard));
        (double freeM, double radarMps, long steps, int wagons, int starts) = (0, 0, 0, 0, 0);
        while (reader.Read(field, commands))
        {
            (freeM, radarMps) =
                (freeM + field.FreeLengthM[2], radarMps + (double.IsNaN(field.RadarMps[0]) ? 0 : field.RadarMps[0]));
            (steps, wagons) = (steps + commands.Steps.Sum(), wagons + (field.Train?.List.Wagons.Length ?? 0));
            starts += field.Order == Order.Start ? 1 : 0;
        }

        Assert.Equal(
            (9634L, 918125.3999999953, 11422.744999999977, 4821L, 6, 1), (reader.Ticks, freeM, radarMps, steps, wagons, starts));
        Assert.Equal("the run ended", reader.EndCause);
        Assert.Equal(1, StateJson.Read(reader.Header.State, "").LastTrain);
        Assert.Equal(1, StateJson.ReadOffice(reader.Header.Office, "").LastTrain);
    }

    [Fact]
    public async Task A_changed_limit_gives_differences_and_says_where()
    {
        Humpctl run = await Humpctl.RunAsync("replay", Winter, "--set", "limits.wheel_on_shoe=4", "--json");
        JsonElement first = run.Json.GetProperty("first_step_difference");

        Assert.Equal(1, run.ExitCode);
        Assert.InRange(run.Json.GetProperty("differences").GetInt64(), 1, run.Json.GetProperty("ticks").GetInt64());
        Assert.Equal("R-hump", first.GetProperty("device").GetString());
        Assert.Equal((2, 1), (first.GetProperty("train").GetInt32(), first.GetProperty("cut").GetInt32()));
        Assert.NotEqual(first.GetProperty("recorded").GetInt32(), first.GetProperty("replayed").GetInt32());
        Assert.Contains("only the first difference is exact", run.Json.GetProperty("note").GetString());
    }

    [Fact]
    public async Task A_file_cut_short_replays_with_a_warning_and_a_damaged_one_leaves_no_export()
    {
        byte[] bytes = File.ReadAllBytes(Winter);
        File.WriteAllBytes(folder.PathOf("short"), bytes[..(bytes.Length * 3 / 4)]);
        bytes[bytes.Length * 3 / 4] ^= 1;
        File.WriteAllBytes(folder.PathOf("damaged"), bytes);

        Humpctl cut = await Humpctl.RunAsync("replay", folder.PathOf("short"), "--json");
        Humpctl damaged = await Humpctl.RunAsync("replay", folder.PathOf("damaged"), "--export", folder.PathOf("out.csv"));

        Assert.Equal((0, true), (cut.ExitCode, cut.Json.GetProperty("recording").GetProperty("cut_short").GetBoolean()));
        Assert.Contains("warning: the recording is cut short", cut.Error);
        Assert.Equal((2, ""), (damaged.ExitCode, damaged.Output));
        Assert.Contains("the recording is damaged at byte", damaged.Error);
        Assert.Equal(2, Directory.GetFiles(folder.PathOf("")).Length);
    }

    [Theory]
    [InlineData("one.humprec", 1)]
    [InlineData("trains/", 2)]
    public async Task A_run_with_a_restart_of_the_service_replays_exactly(string target, int leastFiles)
    {
        string scenario = folder.Write(
            "restart.yaml", $"format: 1\nname: Restart\nlist: {Path.GetFileName(TwoWagons)}\n"
            + "faults:\n- {kind: restart, wagon: 1, at_m: 30, amount: 1}\nexpect:\n  alarms: [restart_with_cuts_rolling]\n");
        Humpctl simulated =
            await Humpctl.RunAsync("simulate", "--yard", Small, "--scenario", scenario, "--record", folder.PathOf(target));

        Assert.Equal("", simulated.Error);
        Assert.InRange(await ReplayAll(), leastFiles, leastFiles + 1);
    }

    [Fact]
    public async Task Each_train_gets_a_file_that_replays_alone()
    {
        await Humpctl.RunAsync(
            "simulate", "--yard", Small, "--train", TwoWagons, "--trains", "3", "--record", folder.PathOf("trains/"));

        Assert.InRange(await ReplayAll(), 3, 4);
    }

    [Fact]
    public async Task A_service_started_from_a_header_records_over_Modbus_and_replays_exactly()
    {
        using TcpListener plc = new(IPAddress.Loopback, 0), api = new(IPAddress.Loopback, 0);
        plc.Start();
        api.Start();
        string site = folder.Write("site.yaml", $"format: 1\nyard: '{Small}'\npace: lockstep\nrecordings: kept\n"
            + $"listen: http://{api.LocalEndpoint}\nlinks:\n  plc: {{tcp: '{plc.LocalEndpoint}'}}\n");
        plc.Stop();
        api.Stop();
        using CancellationTokenSource stopping = new();
        Task<int> service = Program.RunAsync(
            ["run", "--config", site, "--state-from", Winter], new Terminal(TextWriter.Null, TextWriter.Null), stopping.Token);
        Humpctl rig =
            await Humpctl.RunAsync("rig", "--config", site, "--train", TwoWagons, "--json").WaitAsync(TimeSpan.FromMinutes(5));
        await stopping.CancelAsync();

        Assert.Equal((0, 2), (await service, rig.Json.GetProperty("cuts").GetInt32()));
        Assert.InRange(await ReplayAll(), 1, 2);
        using RecordingReader given = RecordingReader.Open(Winter);
        using RecordingReader made = RecordingReader.Open(Directory.GetFiles(folder.PathOf("kept")).Min());
        Assert.Equal(WithoutDigests(given), WithoutDigests(made));

        // The first release stored none.
        static string WithoutDigests(RecordingReader recording) =>
            Regex.Replace(Encoding.UTF8.GetString(recording.Header.State), @",""\w*digest"":(null|""\w+"")", "");
    }

    [Fact]
    public async Task A_state_from_another_yard_is_refused()
    {
        Humpctl run =
            await Humpctl.RunAsync("run", "--config", Repository.PathOf("config/sites/plc.yaml"), "--state-from", Winter);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("whose devices are not this site's", run.Error);
    }

    [Fact]
    public async Task An_export_imports_to_the_same_readings_and_its_wagons_are_followed()
    {
        (string original, string log, string imported) =
            (folder.PathOf("classic.humprec"), folder.PathOf("log.csv"), folder.PathOf("new.humprec"));
        await Humpctl.RunAsync(
            "simulate", "--yard", Small, "--train", TwoWagons, "--policy", "classic", "--errors", "stock", "--record", original);
        Humpctl exported = await Humpctl.RunAsync("replay", original, "--export", log);
        Humpctl run = await Humpctl.RunAsync("import", log, "--yard", Small, "--train", TwoWagons, "--out", imported, "--json");

        Assert.Equal((0, 0, 2), (exported.ExitCode, run.ExitCode, run.Json.GetProperty("wagons_followed").GetInt32()));
        Assert.Equal(Sensors(original), Sensors(imported)[99..]);
    }

    [Fact]
    public async Task A_bare_log_that_begins_with_its_first_axle_is_followed()
    {
        string export = folder.PathOf("export.csv");
        await Humpctl.RunAsync("replay", Winter, "--export", export);
        IEnumerable<string> rows = File.ReadLines(export).Select(line => line.Split(','))
            .Where(cells => cells[2] is "count" or "speed_mps" or "step_in_force")
            .SkipWhile(cells => cells[2] != "speed_mps").SkipWhile(cells => cells[2] != "count")
            .Select(cells => $"{cells[0]},{cells[1]},{cells[3]}");
        string log = folder.Write("log.csv", $"time,device,value\n{string.Join('\n', rows)}");
        IEnumerable<string> noted = File.ReadLines(Repository.PathOf("config/trains/short.csv"))
            .Select((line, index) => line + (index == 0 ? ",note" : ",ОХР"));
        string list = folder.Write("list.csv", string.Join('\n', noted));

        Humpctl run =
            await Humpctl.RunAsync("import", log, "--yard", Small, "--train", list, "--out", folder.PathOf("r"), "--json");

        Assert.Equal(6, run.Json.GetProperty("wagons_followed").GetInt32());
        Assert.DoesNotContain("no-hump", run.Error);
    }

    [Fact]
    public async Task No_output_overwrites_an_input()
    {
        string list = TwoWagons, log = folder.Write("log.csv", "time,device,value\n0,crest,1.2\n");
        string recording = folder.PathOf("r.humprec");
        File.Copy(Winter, recording);
        byte[][] before = [.. new[] { list, log, recording }.Select(File.ReadAllBytes)];
        Humpctl[] runs =
        [
            await Humpctl.RunAsync("simulate", "--yard", Small, "--train", list, "--record", list),
            await Humpctl.RunAsync("import", log, "--yard", Small, "--out", log),
            await Humpctl.RunAsync("replay", recording, "--export", recording),
        ];

        Assert.All(runs, run => Assert.True(run.ExitCode == 2 && run.Error.Contains("overwritten"), run.Error));
        Assert.Equal(before, new[] { list, log, recording }.Select(File.ReadAllBytes));
    }

    public void Dispose() => folder.Dispose();

    /// <summary>
    /// By the clock. An import has every lever on manual, and leads in with a quiet hump.
    /// </summary>
    private static List<string> Sensors(string path)
    {
        using RecordingReader reader = RecordingReader.Open(path);
        Channel[] channels =
            [.. Channel.AllOf(reader.Yard).Where(channel => channel is { IsSensor: true, Signal: not "manual" })];
        (FieldInputs field, FieldOutputs commands, List<string> ticks) = (new(reader.Yard), new(reader.Yard), []);
        while (reader.Read(field, commands))
        {
            ticks.Add($"{field.ClockMs}: {string.Join(' ', channels.Select(channel => channel.Get(field, commands)))}");
        }

        return [.. ticks.Distinct()];
    }

    private async Task<int> ReplayAll()
    {
        string[] files = Directory.GetFiles(folder.PathOf(""), "*.humprec", SearchOption.AllDirectories);
        foreach (string file in files)
        {
            Humpctl run = await Humpctl.RunAsync("replay", file);
            Assert.True(run is { ExitCode: 0, Error: "" }, run.Output + run.Error);
        }

        return files.Length;
    }
}
