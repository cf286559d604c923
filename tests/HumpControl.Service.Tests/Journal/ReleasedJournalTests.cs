using System.Text.Json;
using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Journal.Reading;
using HumpControl.Journal.Reports;
using HumpControl.Journal.Storage;
using HumpControl.Journal.Writing;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;
using HumpControl.Service.Restart;
using HumpControl.Service.Settings;

namespace HumpControl.Service.Tests.Journal;

/// <summary>
/// The file is never made again. Three runs wrote it, against the simulated small yard: one humped config/trains/short.csv
/// and had track 3 pulled, one was killed in its second train, and one had no PLC and closed track 3.
/// </summary>
public sealed class ReleasedJournalTests : IDisposable
{
    private static readonly Yard Small = YardFile.Load(Repository.PathOf("config/yards/small.yaml"));
    private static readonly DateTimeOffset LastWritten = DateTimeOffset.FromUnixTimeMilliseconds(1798179095108);

    private readonly Shelf shelf = new();

    public ReleasedJournalTests()
    {
        File.Copy(Repository.PathOf("tests/journals/format-1.db"), shelf.Path);
        JournalFile.OpenToWrite(shelf.Path, JournalFormat.Current).Dispose();
    }

    public void Dispose() => shelf.Dispose();

    [Fact]
    public void Format_1_opens_whole()
    {
        PastCut[] cuts = [.. shelf.Read(history => history.Cuts(new() { Train = 1 })).Items.Reverse()];
        PastOrder closure = shelf.Read(history => history.Orders(new())).Items[0];

        Assert.Equal(
            File.ReadLines(Repository.PathOf("config/trains/short.csv")).Skip(1),
            cuts.SelectMany(cut => cut.Wagons.Select(wagon => $"{wagon.Wagon},{wagon.Type},{wagon.GrossT:0.0},{cut.Track}")));
        Assert.Equal(
            new PastPosition(2, 2, new(1, "wheel_on_rail"), null, 2.9372, 3.887, 2.9395, 1, false),
            cuts[^1].Positions[1] with { Spans = null });
        Assert.Equal([new CeilingSpan(1, 1, 2)], cuts[^1].Positions[1].Spans);
        Assert.Equal(("close_track", "Смена 1", "=1+1", "done"), (closure.Order, closure.By, closure.Reason, closure.Outcome));
        Assert.Equal(
            ["stopped", "humping", "humping"], shelf.Read(history => history.Modes(new())).Items.Select(each => each.Mode));
        Assert.Equal(["stale_inputs", "scan_overrun"], shelf.Report().Alarms.Select(alarm => alarm.Alarm));
        Assert.Equal([0.9469, 0.9943, 0.9979, 1.0887], shelf.Report().Retarders.Select(each => each.Latest.Strength).Order());
        Assert.Equal(
            ("Europe/Riga", LastWritten, 6), (shelf.Report().TimeZone, shelf.Report().LastWritten, shelf.Report().Total.Cuts));
    }

    [Fact]
    public void Format_1_is_reported_on_and_recalled_without_being_changed()
    {
        string migrated = JsonSerializer.Serialize(shelf.Report());
        File.Copy(Repository.PathOf("tests/journals/format-1.db"), shelf.Path, overwrite: true);

        Assert.Equal(migrated, JsonSerializer.Serialize(shelf.Report()));
        Assert.Equal(2, Recall(LastWritten).Settings.State.Humping.Train);
        Assert.Equal(File.ReadAllBytes(Repository.PathOf("tests/journals/format-1.db")), File.ReadAllBytes(shelf.Path));
    }

    [Theory]
    [InlineData("UPDATE runs SET kind = 'shadow'", "shadow")]
    [InlineData("INSERT INTO alarms (run, raised_ms, alarm, stops) VALUES (1, 0, 'retarder_manual', 0)", "unknown")]
    public void Format_1_cuts_that_others_may_have_braked_are_not_the_controllers(string edit, string by)
    {
        File.Copy(Repository.PathOf("tests/journals/format-1.db"), shelf.Path, overwrite: true);
        shelf.Run(edit);
        Figures asItIs = shelf.Report().Total;

        JournalFile.OpenToWrite(shelf.Path, JournalFormat.Current).Dispose();

        Assert.Equal((6, 0, 0), (asItIs.Cuts, asItIs.Controller.Cuts, asItIs.BrakedCuts));
        Assert.Equal(asItIs, shelf.Report().Total);
        Assert.All(shelf.Read(history => history.Cuts(new())).Items, cut => Assert.Equal(by, cut.BrakedBy));
    }

    [Fact]
    public void Migrated_journal_has_the_tables_of_a_new_one()
    {
        static List<string> Schema(string path) =>
            JournalFile.Read(
                path, journal => journal.All($"SELECT sql FROM sqlite_schema ORDER BY name", row => row.TextOrNull()));

        using Shelf fresh = new();
        fresh.Write();

        Assert.Equal(Schema(fresh.Path), Schema(shelf.Path));
    }

    [Fact]
    public void Restart_takes_up_its_state_but_leaves_closures_to_the_state_file()
    {
        RestoredState recalled = Recall(LastWritten.AddSeconds(5));
        CarriedState state = recalled.Settings.State;

        Assert.Equal((2, 2), (state.Humping.Train, recalled.LastTrain));
        Assert.Equal(1.0887, state.Retarders.Single(retarder => retarder.Id == "R-T1").Condition.Strength, 4);
        Assert.Equal(4, recalled.Settings.OfficeState.Tracks.Sum(track => track.Wagons.Length));
        Assert.Contains(state.Tracks, track => track.FreeLengthM > 0);
        Assert.Empty(state.ClosedTracks);
        Assert.Empty(recalled.Losses);
    }

    [Fact]
    public void Free_lengths_and_lists_are_not_trusted_after_a_long_time_unseen()
    {
        RestoredState recalled = Recall(LastWritten.AddMinutes(11));

        Assert.All(recalled.Settings.State.Tracks, track => Assert.Null(track.FreeLengthM));
        Assert.Equal((0, 0), (recalled.Settings.State.Trains.Length, recalled.Settings.OfficeState.Trains.Length));
        Assert.Collection(
            recalled.Losses, loss => Assert.Contains("11 minutes ago", loss), loss => Assert.StartsWith("train 2 may have", loss));
    }

    [Fact]
    public void Train_for_a_track_that_is_gone_is_named()
    {
        Yard changed = YardFile.Parse(Small.FileText.Replace("track: 3", "track: 4"), "changed.yaml");

        Assert.StartsWith("train 2 does not fit", Assert.Single(Recall(LastWritten, changed).Losses));
    }

    [Fact]
    public void Damaged_state_costs_only_the_state_and_train_numbers_go_on()
    {
        shelf.Run("UPDATE state SET controller = substr(controller, 1, 100)");

        RestoredState recalled = Recall(LastWritten);

        Assert.Equal((null, 2), (recalled.Settings.State, recalled.Settings.OfficeState.LastTrain));
        Assert.Contains("damaged", Assert.Single(recalled.Losses));
    }

    [Fact]
    public void Simulation_is_not_added_to_a_services_journal() =>
        Assert.Contains(
            "a service keeps this journal", Assert.Throws<InputException>(() => SimulatedJournal.Admit(shelf.Path)).Message);

    private RestoredState Recall(DateTimeOffset now, Yard yard = null) =>
        RestoredState.Of(
            new ServiceSettings { Yard = yard ?? Small, Map = null, Links = [], Urls = null, Journal = new(shelf.Path), StateFile = "state.json" },
            SavedState.None with { Exists = true }, now);
}
