namespace HumpControl.Modbus.Rtu;

/// <summary>
/// The requests on one line that have had no reply, oldest first. A device answers in order or not at all, so a frame is
/// credited to the oldest request it could answer, and the same unit's requests before that one are known to be lost.
/// </summary>
internal sealed class UnansweredRequests(TimeProvider time)
{
    /// <summary>Far beyond any device's or serial server's delay. It bounds the list while a unit is dead.</summary>
    public static readonly TimeSpan ForgottenAfter = TimeSpan.FromSeconds(30);

    private readonly List<(ReplyShape Shape, long AskedAt)> owed = [];

    public bool IsEmpty => owed.Count == 0;

    public void Add(ReplyShape shape)
    {
        owed.RemoveAll(request => time.GetElapsedTime(request.AskedAt) > ForgottenAfter);
        owed.Add((shape, time.GetTimestamp()));
    }

    public bool Holds(ReplyShape shape) => owed.Exists(request => request.Shape == shape);

    /// <summary>The length of the owed reply that these bytes could begin, or 0.</summary>
    public int LengthOf(ReadOnlySpan<byte> heard) => Oldest(heard) is >= 0 and var index ? owed[index].Shape.LengthOf(heard) : 0;

    public void Credit(ReadOnlySpan<byte> frame)
    {
        for (int index = Oldest(frame); index >= 0; index--)
        {
            if (owed[index].Shape.Unit == frame[0])
            {
                owed.RemoveAt(index);
            }
        }
    }

    private int Oldest(ReadOnlySpan<byte> heard)
    {
        for (int index = 0; index < owed.Count; index++)
        {
            if (owed[index].Shape.LengthOf(heard) > 0)
            {
                return index;
            }
        }

        return -1;
    }
}
