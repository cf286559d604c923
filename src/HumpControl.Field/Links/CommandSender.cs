using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>
/// Chooses which of the newest commands a link writes next, and measures their trip. The stop and the steps are written and read
/// back between any two moves of the heartbeat, so a PLC that has lost them is never told that all is well.
/// </summary>
internal sealed class CommandSender
{
    /// <summary>On a link that cannot carry every scan, when the heartbeat falls due, and unchanged route requests.</summary>
    private const double BeatDueMs = 160, RepeatDueMs = 1000;

    /// <summary>A change counts as this much overdue at once. So it goes before all but readings that are nearly stale.</summary>
    private const double ChangeOverdueMs = 70;

    private const double TripGain = 0.1;

    private readonly Link link;
    private readonly TimeProvider time;
    private readonly RegisterImage kept;
    private readonly Output[] outputs;
    private readonly Output heartbeat;
    private long scans;
    private double? tripMs;

    public CommandSender(RegisterMap map, RegisterLayout layout, Link link, TimeProvider time)
    {
        (this.link, this.time, kept, Scans) = (link, time, new RegisterImage(layout), new TripleBuffer(layout));
        Point[] braking = [.. map.Commands.Except(map.RouteRequests)];
        long now = time.GetTimestamp();
        outputs = [.. layout.Outputs.Select(block => new Output(block, braking.Any(block.Holds)) { KeptAt = now })];
        heartbeat = outputs[^1];
    }

    /// <summary>Stamped with the end of their scan.</summary>
    public TripleBuffer Scans { get; }

    /// <summary>The stamp of the last scan whose commands have all been read back as written.</summary>
    public long ConfirmedStamp { get => Volatile.Read(ref field); private set => Volatile.Write(ref field, value); } =
        long.MinValue;

    /// <summary>The usual time from the end of a scan until the PLC has a stop or a step that the scan changed.</summary>
    public int TripMs { get => Volatile.Read(ref field); private set => Volatile.Write(ref field, value); }

    /// <summary>A block was not read back as written when it was last tried.</summary>
    public bool IsRefused => Array.Exists(outputs, static output => output.IsRefused);

    /// <summary>Writes the most overdue block, if there is one that is overdue by at least so much.</summary>
    public bool TrySend(double leastOverdueMs)
    {
        scans += Scans.TryTake() ? 1 : 0;

        // Commands that waited out a fault must not move the heartbeat for a scan that has hung since.
        if (scans == 0 || time.GetElapsedTime(Scans.TakenStamps.To) > ScanTimer.LongestCatchUp)
        {
            StartOver();
            return false;
        }

        Output? next = null;
        foreach (Output output in outputs)
        {
            output.ChangedAt = output != heartbeat && Differs(output) ? output.ChangedAt ?? Scans.TakenStamps.To : null;
            if (output.TriedForScan < scans && OverdueMs(output) is { } overdueMs && overdueMs > leastOverdueMs)
            {
                (next, leastOverdueMs) = (output, overdueMs);
            }
        }

        if (next is not null)
        {
            Send(next);
        }

        return next is not null;
    }

    /// <summary>After a fault the PLC may have restarted, and hold nothing.</summary>
    public void StartOver() => Array.ForEach(outputs, static output => (output.IsOwed, output.ChangedAt) = (true, null));

    /// <summary>Null if it must wait for another.</summary>
    private double? OverdueMs(Output output)
    {
        double beatOverdueMs = MsSince(heartbeat.KeptAt) - BeatDueMs;
        if (output == heartbeat)
        {
            return Array.Find(outputs, static other => other.IsOwed) is { } owed && owed != heartbeat ? null : beatOverdueMs;
        }

        return Math.Max(
            output.IsOwed ? beatOverdueMs : MsSince(output.KeptAt) - RepeatDueMs,
            output.ChangedAt is { } changedAt ? ChangeOverdueMs + MsSince(changedAt) : double.MinValue);
    }

    private void Send(Output output)
    {
        (output.TriedForScan, output.IsRefused) = (scans, !link.TryCommand(output.Block, Scans.Taken));
        if (output.IsRefused)
        {
            StartOver();
            return;
        }

        if (output is { IsBraking: true, ChangedAt: { } changedAt })
        {
            tripMs = double.Lerp(tripMs ?? MsSince(changedAt), MsSince(changedAt), TripGain);
            TripMs = (int)Math.Round(tripMs.Value);
        }

        Scans.Taken[output.Block].CopyTo(kept[output.Block]);
        (output.KeptAt, output.ChangedAt, output.IsOwed) = (time.GetTimestamp(), null, false);
        foreach (Output other in output == heartbeat ? outputs : [])
        {
            other.IsOwed = other.IsBraking;
        }

        ConfirmedStamp = IsRefused || outputs.Any(Differs) ? ConfirmedStamp : Scans.TakenStamps.To;
    }

    private bool Differs(Output output) => !Scans.Taken[output.Block].SequenceEqual(kept[output.Block]);

    private double MsSince(long stamp) => time.GetElapsedTime(stamp).TotalMilliseconds;

    /// <param name="isBraking">It holds more than route requests.</param>
    private sealed class Output(Block block, bool isBraking)
    {
        public Block Block => block;

        public bool IsBraking => isBraking;

        /// <summary>The heartbeat waits for it.</summary>
        public bool IsOwed { get; set; } = true;

        public bool IsRefused { get; set; }

        /// <summary>None is written twice for one scan.</summary>
        public long TriedForScan { get; set; }

        public long KeptAt { get; set; }

        /// <summary>The end of the first scan whose words the PLC lacks.</summary>
        public long? ChangedAt { get; set; }
    }
}
