using HumpControl.Field.Links;
using HumpControl.Service.Settings;

namespace HumpControl.Service.Scanning;

/// <summary>What the scan and its links count for other threads to read. The scan's part neither locks nor allocates.</summary>
internal sealed class ScanMeter(ServiceSettings settings, TimeProvider time)
{
    private static readonly ImmutableArray<double> BoundsS =
        [0.0001, 0.00025, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.25];

    private readonly int[] lastSteps = new int[settings.Yard.Retarders.Length];
    private readonly long[] stepChanges = new long[settings.Yard.Retarders.Length];
    private long beganAt;
    private long endedAt = time.GetTimestamp();
    private long overruns;
    private volatile int inputAgeMs;

    /// <summary>The PLC's first.</summary>
    public ImmutableArray<LinkHealth> Links { get; } = [.. settings.Links.Select(link => new LinkHealth(link.Name, time))];

    /// <summary>From reading the inputs until the commands are ready to write.</summary>
    public Distribution DurationS { get; } = new(BoundsS);

    public Distribution LatenessS { get; } = new(BoundsS);

    /// <summary>Scans that began a whole scan late.</summary>
    public long Overruns => Interlocked.Read(ref overruns);

    /// <summary>As the last scan found it.</summary>
    public int InputAgeMs => inputAgeMs;

    /// <summary>Since the last scan ended, or since the start.</summary>
    public TimeSpan SinceLastScan => time.GetElapsedTime(Interlocked.Read(ref endedAt));

    public long StepChangesOf(Retarder retarder) => Interlocked.Read(ref stepChanges[retarder.Index]);

    /// <param name="lateness">Null in lockstep, where a scan has no deadline.</param>
    public void Begin(Lateness? lateness)
    {
        beganAt = time.GetTimestamp();
        LatenessS.Add((lateness?.LastMs ?? 0) / 1000);
        Interlocked.Exchange(ref overruns, lateness?.Overruns ?? 0);
    }

    public void End(FieldInputs field, FieldOutputs commands)
    {
        for (int index = 0; index < lastSteps.Length; index++)
        {
            if (commands.Steps[index] != lastSteps[index])
            {
                lastSteps[index] = commands.Steps[index];
                Interlocked.Increment(ref stepChanges[index]);
            }
        }

        long now = time.GetTimestamp();
        inputAgeMs = field.AgeMs;
        DurationS.Add(time.GetElapsedTime(beganAt, now).TotalSeconds);
        Interlocked.Exchange(ref endedAt, now);
    }
}
