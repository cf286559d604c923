using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>
/// Passes the newest image from one thread to another. With three buffers, each thread owns one and swaps it for the
/// spare, so neither ever waits or sees half an image.
/// </summary>
internal sealed class TripleBuffer(RegisterLayout layout)
{
    private const int Fresh = 4;

    private readonly RegisterImage[] images = [new(layout), new(layout), new(layout)];
    private readonly (long From, long To)[] stamps = new (long, long)[3];
    private int filling;
    private int spare = 1;
    private int taken = 2;

    /// <summary>The giver's image. It holds old values, so all that matters must be written anew.</summary>
    public RegisterImage Filling => images[filling];

    public RegisterImage Taken => images[taken];

    /// <summary>The taken image came about between these two timestamps.</summary>
    public (long From, long To) TakenStamps => stamps[taken];

    public void Give(long from, long to)
    {
        stamps[filling] = (from, to);
        filling = Interlocked.Exchange(ref spare, filling | Fresh) & ~Fresh;
    }

    /// <summary>False if nothing was given since the last time, which leaves <see cref="Taken"/> as it was.</summary>
    public bool TryTake()
    {
        if ((Volatile.Read(ref spare) & Fresh) == 0)
        {
            return false;
        }

        taken = Interlocked.Exchange(ref spare, taken) & ~Fresh;
        return true;
    }
}
