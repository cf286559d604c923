using HumpControl.Control.Tick;
using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>The live yard. The link has its own thread, so the scan never waits on a wire: it sees its inputs age.</summary>
public sealed class RealTimeField : IField
{
    private static readonly TimeSpan BetweenPolls = TimeSpan.FromMilliseconds(5);

    /// <summary>
    /// How long the first scan waits for registers. It is well past the age at which inputs are stale, so a scan that has
    /// never had any cannot take the blanks for readings.
    /// </summary>
    private static readonly TimeSpan FirstPollWithin = TimeSpan.FromSeconds(2);

    private readonly TimeProvider time;
    private readonly ControllerSide coding;
    private readonly LinkOwner owner;
    private readonly Metronome metronome;
    private readonly Thread thread;
    private readonly AutoResetEvent commanded = new(false);
    private readonly long startedAt;
    private volatile bool closing;
    private volatile Exception? ownerFailure;
    private bool everRead;
    private TimeSpan late;

    public RealTimeField(RegisterMap map, Link link, TimeProvider time)
    {
        this.time = time;
        coding = new ControllerSide(map);
        owner = new LinkOwner(map, link, time);
        metronome = new Metronome(TimeSpan.FromMilliseconds(IPolicy.ScanMs), time);
        startedAt = time.GetTimestamp();
        thread = new Thread(() => Own(link)) { Name = "Link", IsBackground = true, Priority = ThreadPriority.AboveNormal };
        thread.Start();
    }

    public void AwaitScan(CancellationToken stopping)
    {
        while (!TakeSnapshot() && time.GetElapsedTime(startedAt) < FirstPollWithin && !stopping.IsCancellationRequested)
        {
            Thread.Sleep(1);
        }

        late = metronome.Await(stopping);
        if (ownerFailure is not null)
        {
            throw new InvalidOperationException("The link's thread has failed.", ownerFailure);
        }
    }

    public void Read(FieldInputs field)
    {
        if (TakeSnapshot())
        {
            coding.Read(owner.Snapshots.Taken, field);
        }

        TimeSpan age = time.GetElapsedTime(everRead ? owner.Snapshots.TakenStamp : startedAt);

        // A scan too late to catch up has missed as much of the yard as one whose inputs are that old.
        if (late > Metronome.LongestCatchUp && late > age)
        {
            age = late;
        }

        field.AgeMs = (int)Math.Min(age.TotalMilliseconds, int.MaxValue);
    }

    public void Write(FieldOutputs commands, CancellationToken stopping)
    {
        coding.Write(commands, owner.Commands.Filling);
        owner.Commands.Give(time.GetTimestamp());
        commanded.Set();
    }

    public void Dispose()
    {
        closing = true;
        thread.Join();
        commanded.Dispose();
    }

    private bool TakeSnapshot() => everRead |= owner.Snapshots.TryTake();

    private void Own(Link link)
    {
        try
        {
            while (!closing)
            {
                if (owner.Round())
                {
                    commanded.WaitOne(BetweenPolls);
                }
                else
                {
                    Thread.Sleep(Link.RetryAfter);
                }
            }
        }
        catch (Exception failed)
        {
            ownerFailure = failed;
        }
        finally
        {
            link.Dispose();
        }
    }
}
