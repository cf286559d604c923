using System.Net;
using System.Net.Sockets;
using HumpControl.Control;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Files;
using HumpControl.Office;
using HumpControl.Physics.Layout;
using HumpControl.Recordings.Replays;
using HumpControl.Recordings.Storage;
using HumpControl.Service.Recording;
using HumpControl.Service.Settings;
using HumpControl.Tables.HumpLists;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Tests;

/// <summary>An empty yard, scanned by the test's own thread as fast as it likes.</summary>
public sealed class RecorderTests : ILogger, IDisposable
{
    private static readonly Yard Yard = YardFile.Load(Repository.PathOf("config/yards/small.yaml"));
    private static readonly DateTimeOffset Start = DateTimeOffset.UtcNow;

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("humpctl-");
    private readonly FieldInputs field = new(Yard);
    private readonly FieldOutputs commands = new(Yard);
    private readonly ManualResetEventSlim logIsFree = new(true);
    private volatile string lastLogged = "";
    private Recorder recorder;

    private string Folder => Path.Combine(scratch.FullName, "recordings");

    private string[] Files => [.. Directory.GetFiles(Folder).Order(StringComparer.Ordinal)];

    [Fact]
    public void Appending_allocates_nothing_and_lockstep_loses_no_tick()
    {
        Begin(Pace.Lockstep);
        Scan(3000);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Scan(5000);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal([(8000, "done")], Finish());
    }

    [Fact]
    public void Idle_time_goes_into_files_of_its_own_and_a_closure_is_carried_into_the_next()
    {
        Begin(Pace.Lockstep);
        Give(Order.CloseTrack, new OrderDetail(Track: 2));
        Scan(34_000);
        Give(Order.Start);

        Assert.Equal(["the hump stood idle", "a train was started", "done"], Finish().Select(file => file.Cause));
        using RecordingReader last = RecordingReader.Open(Files[2]);
        Assert.Equal([2], StateJson.Read(last.Header.State, "").ClosedTracks.ToArray());
        Assert.True(last.Read(field, commands) && field.Order == Order.Start);
    }

    [Fact]
    public async Task A_bad_disk_and_then_a_stalled_one_each_end_the_file_and_the_failure_stands_until_the_next()
    {
        File.WriteAllText(Folder, "in the folder's way");
        Begin(Pace.RealTime);
        Scan(1);
        await Bench.Until(() => recorder.HasFailed);

        // The log holds up the recorder's thread as it begins the next file, as a disk that does not answer would.
        logIsFree.Reset();
        File.Delete(Folder);
        await ScanUntil(() => lastLogged.Contains("begun again"));
        Scan(2000);
        Assert.Contains("fallen too far behind", lastLogged);

        logIsFree.Set();
        await Bench.Until(() => Read(Files[0]).Cause is not null);
        Assert.True(recorder.HasFailed);

        await ScanUntil(() => !recorder.HasFailed);
        Assert.Equal(["the disk fell too far behind", "done"], Finish().Select(file => file.Cause));
        Assert.InRange(Read(Files[0]).Ticks, 1000, 1024);
    }

    [Fact]
    public async Task Ticks_reach_the_file_while_it_is_open()
    {
        Begin(Pace.RealTime);
        Scan(10);

        await Bench.Until(
            () => Directory.Exists(Folder) && Directory.GetFiles(Folder, "*.humprec") is [var file] && Read(file).Ticks == 10);
        Assert.Null(Read(Files[0]).Cause);
    }

    [Fact]
    public void The_inputs_of_a_tick_that_throws_are_kept_and_throw_again_in_a_replay()
    {
        Begin(Pace.Lockstep);
        HumpList list = HumpListFile.Load(Repository.PathOf("config/trains/short.csv"), Yard);
        field.Train = new Train(1, list);
        Scan(1);
        field.Train = new Train(2, list);
        Assert.Throws<InvalidOperationException>(() => Scan(1));
        Finish();

        using RecordingReader recording = RecordingReader.Open(Files[0]);
        Replay replay = new(recording, _ => new Controller(recording.Yard, recording.Control));
        Assert.True(replay.Tick());
        Assert.Throws<InvalidOperationException>(() => replay.Tick());
    }

    [Fact]
    public void Retention_deletes_the_old_and_the_surplus_but_only_recordings_that_it_named()
    {
        string Put(string name, int ageDays, bool isRecording = true)
        {
            string path = Path.Combine(Directory.CreateDirectory(Folder).FullName, name);
            File.WriteAllBytes(path, [(byte)(isRecording ? 0x89 : 0), .. "HUMPREC"u8, .. new byte[992]]);
            File.SetLastWriteTimeUtc(path, Start.UtcDateTime.AddDays(-ageDays));
            return path;
        }

        string[] gone = [Put("2020-01-01T00-00-00.000Z.humprec", 1), Put("2020-01-05T00-00-00.000Z.humprec.part", 31)];
        string[] kept =
        [
            Put("2020-01-03T00-00-00.000Z.humprec", 29), Put("2020-01-04T00-00-00.000Z.humprec", 1),
            Put("derailment.humprec", 400), Put("2019-01-01T00-00-00.000Z.humprec", 400, isRecording: false),
        ];
        Begin(Pace.Lockstep, TimeSpan.FromDays(30), keepBytes: 3500);
        Scan(1);
        recorder.Finish("done", Timeout.InfiniteTimeSpan);

        Assert.Empty(gone.Intersect(Files));
        Assert.Equal((4, 5), (kept.Intersect(Files).Count(), Files.Length));
    }

    [Fact]
    public async Task A_service_that_cannot_listen_touches_no_recording()
    {
        using TcpListener first = new(IPAddress.Loopback, 0);
        first.Start();
        ServiceSettings settings = new()
        {
            Yard = Yard,
            Map = RegisterMap.Default(Yard),
            Links = [new("plc", () => throw new IOException("no PLC"))],
            Urls = LoopbackUrls.Parse($"http://{first.LocalEndpoint}", "--urls"),
            Recordings = new RecordingPlace(Folder, TimeSpan.Zero, 0),
        };

        await Assert.ThrowsAsync<InputException>(() => HumpService.StartAsync(settings, new Controller(Yard, new()), _ => { }));
        Assert.False(Directory.Exists(Folder));
    }

    public void Dispose()
    {
        logIsFree.Set();
        recorder?.Finish("done", Timeout.InfiniteTimeSpan);
        scratch.Delete(recursive: true);
    }

    IDisposable ILogger.BeginScope<TState>(TState state) => null;

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    void ILogger.Log<TState>(
        LogLevel level, EventId id, TState state, Exception exception, Func<TState, Exception, string> format)
    {
        lastLogged = format(state, exception);
        if (level == LogLevel.Information)
        {
            logIsFree.Wait();
        }
    }

    private static (long Ticks, string Cause) Read(string path)
    {
        using RecordingReader reader = RecordingReader.Open(path);
        (FieldInputs inputs, FieldOutputs outputs) = (new(Yard), new(Yard));
        while (reader.Read(inputs, outputs))
        {
        }

        return (reader.Ticks, reader.EndCause);
    }

    private void Begin(Pace pace, TimeSpan? keepFor = null, long? keepBytes = null)
    {
        RecordingHeader header =
            new() { YardText = Yard.FileText, Control = new(), Source = RecordingSource.Service, StartedAt = Start, Pace = pace };
        RecorderSettings settings = new(new RecordingPlace(Folder, keepFor, keepBytes), header, Yard, RegisterMap.Default(Yard))
        {
            Now = () => Start.AddMilliseconds(field.ClockMs),
            CarryOffice = new HumpOffice(Yard).Carry,
        };
        recorder = new Recorder(settings, this);
    }

    private void Scan(int scans)
    {
        for (int scan = 0; scan < scans; scan++)
        {
            field.ClockMs += IPolicy.ScanMs;
            recorder.Tick(field, commands);
        }
    }

    private Task ScanUntil(Func<bool> done) => Bench.Until(() =>
    {
        Scan(2);
        return done();
    });

    private void Give(Order order, OrderDetail detail = default)
    {
        (field.Order, field.OrderDetail) = (order, detail);
        Scan(1);
        field.Order = Order.None;
    }

    private (long Ticks, string Cause)[] Finish()
    {
        recorder.Finish("done", Timeout.InfiniteTimeSpan);
        return [.. Files.Select(Read)];
    }
}
