using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Rig.Faults;
using HumpControl.Rig.Scenarios;

namespace HumpControl.Rig.Tests;

public sealed class ScenarioFileTests : IDisposable
{
    private static readonly string Folder = Repository.PathOf("hil/scenarios");

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory();

    public static TheoryData<string> Shipped => [.. ShippedFiles];

    private static IEnumerable<string> ShippedFiles => Directory.GetFiles(Folder, "*.yaml").Select(Path.GetFileName).Order();

    public static Scenario LoadShipped(string file) =>
        ScenarioFile.Load(Path.Combine(Folder, file), Bench.Reference, warning => Assert.Fail(warning.ToString()));

    public void Dispose() => scratch.Delete(recursive: true);

    [Fact]
    public void Every_row_of_the_fault_table_has_a_scenario()
    {
        IEnumerable<Injection> injected = ShippedFiles.SelectMany(file => LoadShipped(file).Settings.Faults);

        Assert.Empty(FaultTable.Rows.Select(row => row.Id).Except(injected.Select(fault => fault.Kind.Row)));
    }

    [Theory]
    [InlineData("faults: [{kind: radar-silnet, wagon: 1}]", "did you mean 'radar-silent'?")]
    [InlineData("faults: [{kind: radar-silent, wagon: 1}]", "missing key 'device'")]
    [InlineData("faults: [{kind: radar-silent, wagon: 1, device: A-L-1}]", "unknown device 'A-L-1'")]
    [InlineData("faults: [{kind: storage, wagon: 1, device: V-L}]", "storage takes no device")]
    [InlineData("faults: [{kind: storage, wagon: 1, amount: 2}]", "storage takes no amount")]
    [InlineData("faults: [{kind: storage, wagon: 2}]", "wagon must be from 1 to 1, not 2")]
    [InlineData("faults: [{kind: radar-biased, wagon: 1, device: V-L, amount: -0.1}]", "at least 0.4 either way")]
    [InlineData("orders: [{order: close_track, track: 33}]", "unknown track '33'")]
    [InlineData("orders: [{order: shunt, track: 1, before_train: 2}]", "before_train must be from 1 to 1")]
    [InlineData("without: [radar]", "'radar'")]
    public void Mistake_is_named_with_its_file_and_line(string line, string cause)
    {
        InputFault fault = Assert.Single(Assert.Throws<InputException>(() => Load($"{line}\nexpect: {{}}")).Faults);

        Assert.Equal((Path.Combine(scratch.FullName, "test.yaml"), 4), (fault.File, fault.Line));
        Assert.Contains(cause, fault.Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("expect: {alarms: [low_air], never: [stop_input], stop: false, at_least: {wagons: 1}, at_most: {alarms: 1}}")]
    [InlineData("expect: {alarms: [stop_input]}", "the alarm stop_input was not raised")]
    [InlineData("expect: {never: [low_air]}", "the alarm low_air was raised")]
    [InlineData("expect: {stop: true}", "the humping did not stop")]
    [InlineData("expect: {at_least: {wagons: 2}}", "wagons is 1, not at least 2")]
    [InlineData("expect: {at_most: {alarms: 0}}", "alarms is 1, not at most 0")]
    [InlineData("expect: {}\nfaults: [{kind: parted, wagon: 1}]", "parted at wagon 1 never took hold")]
    [InlineData("expect: {}\nfaults: [{kind: stop-input, wagon: 1}]", "stop-input at wagon 1 was unsafe")]
    [InlineData("expect: {}\nfaults: [{kind: retarder-manual, device: R-L-1, wagon: 1, amount: 1}]", "unstable wagons: 1")]
    [InlineData("expect: {}\norders: [{order: close_track, track: 1}]", "a cut went into a closed track")]
    [InlineData("expect: {}\norders: [{order: lock_out, retarder: R-T1-1}]", "a cut went into a closed track")]
    [InlineData("expect: {}\norders: [{order: lock_out, retarder: R-T1-1, nobody_works_there: true}]")]
    [InlineData("expect: {}\norders: [{order: close_track, track: 1}, {order: open_track, track: 1}]")]
    [InlineData("expect: {}\norders: [{order: lock_out, retarder: R-T2-1}]", "a retarder that was locked out")]
    [InlineData("expect: {}\norders: [{order: shunt, track: 2}]", "the locomotive was braked")]
    [InlineData("expect: {at_least: {shunting_trips: 1}}\norders: [{order: shunt, track: 3}]")]
    public void Policy_that_heeds_nothing_fails_just_what_it_should(string lines, string failure = null)
    {
        Scenario scenario = Load($"day: ideal\n{lines}");
        var bench = new Bench(scenario.Settings, (field, commands) =>
        {
            commands.Steps[Bench.RetarderIndex("R-T2-1")] = 1;
            if (field.Order == Order.Start)
            {
                commands.Report(new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = Alarm.LowAir });
            }
        });
        var watch = new ScenarioWatch(scenario, bench.Simulation);

        // This policy brakes nothing, so a fault's cut has an accident too.
        string[] failures = [.. watch.Complete(bench.Run()).Scenario.Failures.Where(each => !each.StartsWith("accidents", StringComparison.Ordinal))];

        Assert.Equal(failure is null ? 0 : 1, failures.Length);
        Assert.All(failures, each => Assert.StartsWith(failure, each, StringComparison.Ordinal));
    }

    private Scenario Load(string lines)
    {
        string path = Path.Combine(scratch.FullName, "test.yaml");
        File.WriteAllText(Path.Combine(scratch.FullName, "one.csv"), "wagon,type,gross_t,track\n69428142,gondola,22,1\n");
        File.WriteAllText(path, $"format: 1\nname: test\nlist: one.csv\n{lines}\n");
        return ScenarioFile.Load(path, Bench.Reference);
    }
}
