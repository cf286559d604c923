using System.Diagnostics;
using HumpControl.Field.Links;
using HumpControl.Service.Recording;
using HumpControl.Service.Restart;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Scanning;

/// <summary>Runs the scan on a thread of its own, and stops the service if a tick throws or hangs.</summary>
internal sealed partial class ScanWorker(
    ServiceSettings settings, IPolicy given, SharedOffice shared, EventFeed feed, TimeProvider time,
    IHostApplicationLifetime host,
    ScanMeter meter, StartCheck start, ILogger<ScanWorker> log)
    : BackgroundService
{
    /// <summary>Looks are counted instead of time, so that suspending the whole process is not taken for a hang.</summary>
    private const int LooksAtHungTick = 10;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(IPolicy.WatchdogMs);

    private readonly FieldConnection connection = new(settings, meter, time, log);
    private readonly StateSnapshots snapshots = new(feed.Post);

    /// <summary>A recorder replaces the given controller, which must then be free to be collected.</summary>
    private readonly IPolicy policy = ServiceRecorder.For(settings, given, shared, time, log) ?? given;

    /// <summary>Rises before and after each tick, so it is odd during one.</summary>
    private volatile int progress;

    public bool Failed { get; private set; }

    private ServiceRecorder? Recorder => policy as ServiceRecorder;

    public override void Dispose()
    {
        Recorder?.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // A port that is taken may be another service's with the same PLC, which this one must then never have touched.
        TaskCompletionSource listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
        host.ApplicationStarted.Register(listening.SetResult);
        await listening.Task.WaitAsync(stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (stoppingToken.IsCancellationRequested)
        {
            return;
        }

        start.LogLosses();
        TaskCompletionSource<Exception?> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
        Thread scan = new(() => ended.SetResult(Run(stoppingToken)))
        {
            Name = "Scan",
            IsBackground = true,
            Priority = ThreadPriority.Highest,
        };
        scan.Start();
        Exception? failure = await Watch(ended.Task);
        if (failure is not null)
        {
            Failed = true;
            LogScanFailed(failure);
            host.StopApplication();
        }

        Recorder?.Finish(failure);
    }

    private void Scan(IField field, CancellationToken stopping)
    {
        FieldInputs inputs = new(settings.Yard);
        FieldOutputs commands = new(settings.Yard);
        try
        {
            while (true)
            {
                field.AwaitScan(stopping);
                meter.Begin(connection.Lateness);
                field.Read(inputs);
                start.BeforeTick();
                shared.Deliver(inputs, commands);
                Tick(inputs, commands);
                start.AfterTick(commands);

                // Filed before the heartbeat goes out: in lockstep the staff ask for these events as soon as it moves.
                shared.File(inputs, commands);
                meter.End(inputs, commands);
                if (start.MayWrite)
                {
                    field.Write(commands, stopping);
                }

                feed.Show(inputs, commands);
                snapshots.Take(Recorder?.Controller ?? policy, inputs, commands);
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested && progress != 0 && !Failed)
        {
            connection.Leave(field, commands, start.MayWrite);
            start.Left();
        }
    }

    private void Tick(FieldInputs inputs, FieldOutputs commands)
    {
        long startedAt = Stopwatch.GetTimestamp();
        progress++;
        policy.Tick(inputs, commands);
        progress++;
        settings.TickTimed?.Invoke(Stopwatch.GetTimestamp() - startedAt, commands.Budget);
    }

    /// <summary>Returns what ended the scan, or null if it was told to stop.</summary>
    private Exception? Run(CancellationToken stopping)
    {
        try
        {
            using IField field = connection.Open(start.Held);
            Scan(field, stopping);
            return null;
        }
        catch (Exception failure)
        {
            return failure is OperationCanceledException && stopping.IsCancellationRequested ? null : failure;
        }
    }

    private async Task<Exception?> Watch(Task<Exception?> ended)
    {
        (int seen, int looks) = (0, 0);
        while (await Task.WhenAny(ended, Task.Delay(BetweenLooks, time)) != ended)
        {
            int now = progress;
            (seen, looks) = (now, now == seen && int.IsOddInteger(now) ? looks + 1 : 0);
            if (looks == LooksAtHungTick)
            {
                return new TimeoutException($"A tick has run for more than {(LooksAtHungTick * BetweenLooks).TotalSeconds} s.");
            }
        }

        return await ended;
    }

    [LoggerMessage(LogLevel.Critical, "The scan failed. The heartbeat has stopped, and the service is stopping.")]
    private partial void LogScanFailed(Exception failure);
}
