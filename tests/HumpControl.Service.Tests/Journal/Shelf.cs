using HumpControl.Control.Tick;
using HumpControl.Journal.Reading;
using HumpControl.Journal.Reports;
using HumpControl.Journal.Storage;
using HumpControl.Journal.Writing;
using HumpControl.Office.Events;
using HumpControl.Office.Orders;
using HumpControl.Office.Trains;
using HumpControl.Tables.HumpLists;
using Microsoft.Data.Sqlite;

namespace HumpControl.Service.Tests.Journal;

/// <summary>A folder for one test's journal, and notes to write into it.</summary>
internal sealed class Shelf : IDisposable
{
    public static readonly DateTimeOffset Noon = new(2026, 3, 10, 12, 0, 0, TimeSpan.Zero);

    public static readonly HumpList List = HumpListFile.Sample(Bench.Yard);

    public string Folder { get; } = Directory.CreateTempSubdirectory("journal-").FullName;

    public string Path => System.IO.Path.Combine(Folder, "a b?#%.db");

    public static OrderGiven Order(string name) => new(0, name, "{}", "Ivanova", null, OrderOutcome.Done);

    public static CutEntry Cut(int train, int firstWagon, int wagons = 1) =>
        new(0, train, firstWagon, firstWagon, List.Wagons.Slice(firstWagon - 1, wagons))
        {
            Track = 1,
            ListedTrack = 1,
            Record = new CutRecord(train, firstWagon, 1, []),
            Passages = [],
        };

    public BacklogWriter RecorderThread(RunKind kind = RunKind.Live, int lastRecalled = 0, JournalSettings settings = null) =>
        new(new JournalRun(settings ?? new JournalSettings(Path), Bench.Yard, kind, Noon, lastRecalled));

    /// <summary>One whole run, with its notes a second apart.</summary>
    public void Write(params OfficeEvent[] events) => Write(events.Select((officeEvent, index) => (Noon.AddSeconds(index), officeEvent)));

    public void Write(IEnumerable<(DateTimeOffset At, OfficeEvent OfficeEvent)> events, JournalSettings settings = null)
    {
        using BacklogWriter output = RecorderThread(settings: settings);
        events.ToList().ForEach(each => output.Backlog.Add(each.At, each.OfficeEvent));
        output.Write(events.Select(each => each.At).DefaultIfEmpty(Noon).Max());
    }

    public T Read<T>(Func<History, T> read, string path = null) =>
        JournalFile.Read(path ?? Path, journal => read(new History(journal)));

    public string[] Orders(string path = null) =>
        [.. Read(history => history.Orders(new HistoryQuery()), path).Items.Reverse().Select(order => order.Order)];

    public WorkReport Report(DateTimeOffset? from = null, DateTimeOffset? to = null, Grouping? by = null) =>
        Reporter.Read(Path, null, false, _ => { }, reporter => reporter.Work(from, to, by));

    /// <summary>As another program would open it.</summary>
    public Database Open() => new(Path, SqliteOpenMode.ReadWriteCreate);

    public void Run(string sql)
    {
        using Database other = Open();
        other.Script(sql);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
