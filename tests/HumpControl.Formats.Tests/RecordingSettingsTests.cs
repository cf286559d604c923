using HumpControl.Descriptions.Sites;
using HumpControl.Field.Sites;
using HumpControl.Files;
using HumpControl.Recordings.Storage;

namespace HumpControl.Formats.Tests;

public sealed class RecordingSettingsTests
{
    private static readonly byte[] Bytes = Tape.Write(1, 1).Bytes;
    private static readonly string Sites = Repository.PathOf("config/sites");

    [Fact]
    public void A_replay_may_change_any_key_of_the_yard_and_the_sites_control()
    {
        using RecordingReader reader = Open(
            "limits.wheel_on_shoe=2.5", "control.overspeed_risk = 0.01", "condition=good",
            "sections.crest.retarders.R-hump.at_m=42.5",
            "retarder_types.four-step.step_force_kn=[20, 40, 60]", "retarder_types.four-step.step_force_kn.3=70");

        Assert.Equal(Tape.Yard.Limits with { WheelOnShoe = 2.5 }, reader.Yard.Limits);
        Assert.Equal(Tape.Header.Control with { OverspeedRisk = 0.01 }, reader.Control);
        Assert.Equal(
            ("good", 42.5, 3), (reader.Yard.Condition.Name, reader.Yard.Retarders[0].FromM, reader.Yard.Retarders[0].Type.TopStep));
        Assert.Equal(Tape.Header.Control, reader.Header.Control);
    }

    [Theory]
    [InlineData("limits.wheel_on_sho=2", "did you mean 'wheel_on_shoe'?")]
    [InlineData("limit.wheel_on_shoe=2", "did you mean 'limits.wheel_on_shoe'?")]
    [InlineData("overspeed_risk=0.1", "did you mean 'control.overspeed_risk'?")]
    [InlineData("control.overspeed=0.1", "did you mean 'overspeed_risk'?")]
    [InlineData("retarder_types.four-stop.apply_s=1", "did you mean 'four-step'?")]
    [InlineData("sections.crst.from_m=1", "did you mean 'crest'?")]
    [InlineData("limits.wheel_on_shoe=0.5", "must be from 1 to 10")]
    [InlineData("control.overspeed_risk=high", "must be a number")]
    [InlineData("control=3", "must be a map")]
    [InlineData("limits.wheel_on_shoe.x=2", "has no parts")]
    [InlineData("limits.wheel_on_shoe=[", "not valid YAML")]
    [InlineData("limits.wheel_on_shoe", "expected KEY=VALUE")]
    [InlineData("pace=lockstep", "only control bears on a replay")]
    [InlineData("sections.crest.radars.1.id=V9", "must keep the devices")]
    public void A_bad_change_is_refused_as_its_file_would_refuse_it(string change, string cause)
    {
        string message = Assert.Throws<InputException>(() => Open(change)).Message;

        Assert.StartsWith("--set: ", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("", "recordings", 90, 20_000)]
    [InlineData("journal: none\nrecordings: {keep_days: 7}", "recordings", 7, 20_000)]
    [InlineData("journal: kept/j.db\nrecordings: none", null, 0, 0)]
    [InlineData("journal: kept/j.db", "kept/recordings", 90, 20_000)]
    [InlineData("journal: kept/j.db\nrecordings: {keep_days: 7}", "kept/recordings", 7, 20_000)]
    [InlineData("recordings: tapes", "tapes", 90, 20_000)]
    [InlineData("recordings: {folder: tapes, keep_mb: 500}", "tapes", 90, 500)]
    public void A_site_records_beside_its_journal_unless_it_says_otherwise(string keys, string? folder, int days, long mb) =>
        Assert.Equal(
            folder is null ? null : new RecordingPlace(Path.GetFullPath(folder, Sites), TimeSpan.FromDays(days), mb * 1_000_000),
            Site(keys).Recordings);

    [Theory]
    [InlineData("/srv/north/site.yaml", null, "/srv/north/state.json")]
    [InlineData("/srv/north/bench.yaml", "", "/srv/north/bench.state.json")]
    [InlineData("/srv/north/site.yaml", "/var/lib/north:/var/lib/other", "/var/lib/north/state.json")]
    [InlineData("/etc/humpcontrol/site.yaml", null, "/var/lib/humpcontrol/state.json")]
    public void State_folder_is_the_service_managers_or_else_the_sites(string site, string? managers, string state) =>
        Assert.True(OperatingSystem.IsWindows() || StateFolder.Of(site, managers).PathOf("state.json") == state);

    private static RecordingReader Open(params string[] changes) => new(new MemoryStream(Bytes), "tape", changes: changes);

    private static Site Site(string keys) => SiteFile.Parse(
        $"format: 1\nyard: ../yards/small.yaml\nlinks:\n  plc: {{tcp: 127.0.0.1:5020}}\n{keys}\n",
        Path.Combine(Sites, "site.yaml"));
}
