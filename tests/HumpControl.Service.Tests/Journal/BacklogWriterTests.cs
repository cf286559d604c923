using HumpControl.Control.Tick;
using HumpControl.Journal.Reading;
using HumpControl.Journal.Storage;
using HumpControl.Journal.Writing;
using HumpControl.Office.Events;
using HumpControl.Office.Trains;
using Microsoft.Data.Sqlite;

namespace HumpControl.Service.Tests.Journal;

public sealed class BacklogWriterTests : IDisposable
{
    private static readonly DateTimeOffset Noon = Shelf.Noon;

    private readonly Shelf shelf = new();

    public void Dispose() => shelf.Dispose();

    [Fact]
    public void Batch_that_fails_half_way_is_written_once_when_the_disk_works_again()
    {
        using BacklogWriter output = shelf.RecorderThread();
        output.Write(Noon);
        shelf.Run("CREATE TRIGGER full BEFORE INSERT ON orders WHEN new.name = 'resume' BEGIN SELECT raise(ABORT, 'full'); END");
        output.Backlog.Add(Noon, Shelf.Order("stop"));
        output.Backlog.Add(Noon, Shelf.Order("resume"));

        Assert.Throws<SqliteException>(() => output.Write(Noon.AddSeconds(1)));
        Assert.Equal((0, Noon), (shelf.Orders().Length, shelf.Report().LastWritten));
        shelf.Run("DROP TRIGGER full");
        output.Write(Noon.AddSeconds(2));

        Assert.Equal(["stop", "resume"], shelf.Orders());
        Assert.Equal(Noon.AddSeconds(2), shelf.Report().LastWritten);
    }

    [Fact]
    public void Idle_journal_is_written_once_a_minute_and_an_unchanged_state_never()
    {
        using BacklogWriter output = shelf.RecorderThread();
        using Database other = Opened();
        HashSet<long?> versions = [];

        for (int pass = 1; pass <= 3 * 150; pass++)
        {
            output.State = new StoredState([1], [2]);
            output.Write(Noon.AddMilliseconds(400 * pass));
            versions.Add(other.Number($"PRAGMA data_version"));
        }

        Assert.Equal((4, Noon.AddMinutes(3)), (versions.Count, shelf.Report().LastWritten));
        Assert.Equal(Noon.ToUnixTimeMilliseconds(), other.Number($"SELECT at_ms FROM state"));

        Database Opened()
        {
            output.State = new StoredState([1], [2]);
            output.Write(Noon);
            return shelf.Open();
        }
    }

    [Fact]
    public void Full_backlog_still_takes_orders_and_the_journal_says_what_was_lost()
    {
        using BacklogWriter output = shelf.RecorderThread();
        OfficeEvent unstored = new TrainPlanned(0, null), learnt = new RetarderLearnt(0, Bench.Yard.Retarders[0], new(1, 0.1, 0.8, 0.7));
        Enumerable.Repeat(unstored, Backlog.MostEntries).ToList().ForEach(officeEvent => output.Backlog.Add(Noon, officeEvent));
        output.Backlog.Add(Noon.AddMinutes(1), learnt);
        output.Backlog.Add(Noon.AddMinutes(2), Shelf.Order("stop"));
        output.Backlog.Add(Noon.AddMinutes(3), learnt);

        output.Write(Noon.AddMinutes(4));

        Assert.Equal(["stop"], shelf.Orders());
        Assert.Equal([new(Noon.AddMinutes(1), Noon.AddMinutes(3), 2)], shelf.Report().Gaps);
    }

    [Fact]
    public void Second_writer_is_turned_away_until_the_first_has_ended()
    {
        using BacklogWriter second = shelf.RecorderThread();
        second.Backlog.Add(Noon, Shelf.Order("stop"));
        using (BacklogWriter first = shelf.RecorderThread())
        {
            first.Write(Noon);
            Assert.Contains("another humpctl", Assert.ThrowsAny<IOException>(() => second.Write(Noon)).Message);
        }

        second.Write(Noon);

        Assert.Equal(["stop"], shelf.Orders());
    }

    [Fact]
    public void Run_that_counts_its_trains_from_one_again_overwrites_none()
    {
        shelf.Write(new TrainListed(0, 1, 1, Shelf.List with { Name = "old" }), Shelf.Cut(1, 1));
        shelf.Write(new TrainListed(0, 1, 1, Shelf.List with { Name = "new" }), Shelf.Cut(1, 1), Shelf.Cut(1, 2));

        Assert.Equal(
            [(2, "new", 2), (1, "old", 1)],
            shelf.Read(history => history.Trains(new())).Items.Select(train => ((int)train.Train, train.Name, train.Cuts)));
    }

    [Fact]
    public void Train_that_was_taken_over_goes_on_in_its_own_row()
    {
        shelf.Write(new TrainListed(0, 1, 1, Shelf.List), Shelf.Cut(1, 1));
        using BacklogWriter output = shelf.RecorderThread(lastRecalled: 1);
        output.Backlog.Add(Noon, new TrainListed(0, 1, 1, Shelf.List));
        output.Backlog.Add(Noon, Shelf.Cut(1, 2));

        output.Write(Noon);

        Assert.Equal(2, Assert.Single(shelf.Read(history => history.Trains(new())).Items).Cuts);
    }

    [Fact]
    public void Amendment_replaces_the_wagons_of_its_train()
    {
        shelf.Write(
            new TrainListed(0, 1, 1, Shelf.List), new TrainListed(0, 1, 2, Shelf.List with { Wagons = Shelf.List.Wagons[..5] }));

        PastTrain train = Assert.Single(shelf.Read(history => history.Trains(new())).Items);

        Assert.Equal((2, 5), (train.Revision, train.Wagons));
    }

    [Fact]
    public void Wagons_that_turn_out_to_be_coupled_are_counted_once()
    {
        shelf.Write(
            new TrainListed(0, 1, 1, Shelf.List), Shelf.Cut(1, 1), Shelf.Cut(1, 2, wagons: 2), Shelf.Cut(1, 1, wagons: 3));

        Assert.Equal((1, 3), (shelf.Report().Total.Cuts, shelf.Report().Total.Wagons));
    }

    [Fact]
    public void Alarm_ends_when_it_is_over_or_else_with_its_run()
    {
        static AlarmChanged Radar(int device, bool stands) =>
            new(0, new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = Alarm.RadarFailed, Device = device }, stands);

        shelf.Write(Radar(0, true), Radar(1, true), Radar(1, false), Shelf.Order("stop"));
        shelf.Write();

        Assert.Equal(
            [("radar_failed", Bench.Yard.Radars[1].Id, Noon.AddSeconds(2), false),
                ("radar_failed", Bench.Yard.Radars[0].Id, Noon.AddSeconds(3), true)],
            shelf.Read(history => history.Alarms(new()))
                .Items.Select(alarm => (alarm.Alarm, alarm.Device, alarm.EndedAt.Value, alarm.OutlastedRun)));
    }

    [Fact]
    public void Pages_give_every_row_once_even_within_one_millisecond()
    {
        shelf.Write(Enumerable.Range(1, 7).Select(wagon => (Noon.AddSeconds(wagon / 4), (OfficeEvent)Shelf.Cut(1, wagon))));
        List<int> seen = [];
        string next = null;

        do
        {
            HistoryPage<PastCut> page =
                shelf.Read(history => history.Cuts(new() { Limit = 2, Before = next is null ? null : Bookmark.Parse(next, "") }));
            seen.AddRange(page.Items.Select(cut => cut.FirstWagon));
            next = page.Next;
        }
        while (next is not null);

        Assert.Equal([7, 6, 5, 4, 3, 2, 1], seen);
    }

    [Fact]
    public void Wagon_finds_its_own_cut_and_that_cuts_alarms()
    {
        static AlarmChanged Misroute(int cut) =>
            new(0, new ControlEvent(EventKind.Alarm, 1, cut) { Alarm = Alarm.Misroute }, true);

        shelf.Write(new TrainListed(0, 1, 1, Shelf.List), Shelf.Cut(1, 1), Shelf.Cut(1, 2, wagons: 2), Shelf.Cut(1, 4),
            Misroute(1), Misroute(2));
        HistoryQuery third = new() { Wagon = Shelf.List.Wagons[2].Number };

        Assert.Equal(2, Assert.Single(shelf.Read(history => history.Cuts(third)).Items).FirstWagon);
        Assert.Equal(2, Assert.Single(shelf.Read(history => history.Alarms(third)).Items).Cut);
        Assert.Empty(shelf.Read(history => history.Cuts(new() { Wagon = "' OR 1=1 --" })).Items);
    }
}
