namespace HumpControl.Field.Links;

/// <summary>How one link is doing. The thread that works the link writes it, and any other may read it, without a lock.</summary>
public sealed class LinkHealth(string name, TimeProvider time)
{
    private long transfers;
    private long timeouts;
    private long otherErrors;
    private long answeredAt = time.GetTimestamp();
    private volatile bool hasFault;

    public string Name => name;

    /// <summary>The polls of a unit, and the writes of the commands, that have worked.</summary>
    public long Transfers => Interlocked.Read(ref transfers);

    public long Timeouts => Interlocked.Read(ref timeouts);

    /// <summary>Such as a refused connection, a bad frame, an exception reply or a command that was not kept.</summary>
    public long OtherErrors => Interlocked.Read(ref otherErrors);

    /// <summary>It has answered, and no fault stands on any of its units.</summary>
    public bool IsUp => Transfers > 0 && !hasFault;

    /// <summary>Since its last answer, or since the start if it has never given one.</summary>
    public TimeSpan Age => time.GetElapsedTime(Interlocked.Read(ref answeredAt));

    internal void Answered(bool otherFaultStands)
    {
        hasFault = otherFaultStands;
        Interlocked.Exchange(ref answeredAt, time.GetTimestamp());
        Interlocked.Increment(ref transfers);
    }

    internal void Failed(Exception fault)
    {
        hasFault = true;
        Interlocked.Increment(ref fault is TimeoutException ? ref timeouts : ref otherErrors);
    }
}
