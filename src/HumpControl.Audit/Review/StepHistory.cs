using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Audit.Review;

/// <summary>
/// What each retarder must have been told, worked back from a whole recording's read-backs. A read-back changes only once
/// the shoes have arrived, and by then they have changed a light wagon's speed by more than the tracking could explain.
/// </summary>
public sealed class StepHistory(Yard yard)
{
    /// <summary>A change is not looked for farther ahead than this, in case the PLC's clock was set back on the way.</summary>
    private const int HorizonTicks = 500;

    private readonly Queue<(long Tick, long ToldAtMs, int Step)>[] changes = [.. yard.Retarders.Select(_ => new Queue<(long, long, int)>())];
    private readonly int[] lastRead = new int[yard.Retarders.Length];
    private readonly int[] told = new int[yard.Retarders.Length];
    private long ticksRead;
    private long ticksTold;

    /// <summary>For each tick of the recording, in a first pass over it.</summary>
    public void Read(FieldInputs field)
    {
        ticksRead++;
        foreach (Retarder retarder in yard.Retarders)
        {
            int index = retarder.Index, step = Math.Clamp(field.Retarders[index].Step, 0, retarder.Type.TopStep);
            if (step != lastRead[index])
            {
                changes[index].Enqueue((ticksRead, field.ClockMs - retarder.Type.LagMs(lastRead[index], step), step));
                lastRead[index] = step;
            }
        }
    }

    /// <summary>For each tick of the second pass: the steps commanded by then, by retarder index.</summary>
    internal ReadOnlySpan<int> Told(long clockMs)
    {
        ticksTold++;
        for (int index = 0; index < told.Length; index++)
        {
            while (changes[index].TryPeek(out (long Tick, long ToldAtMs, int Step) next)
                && (next.Tick <= ticksTold || (next.ToldAtMs <= clockMs && next.Tick - ticksTold <= HorizonTicks)))
            {
                told[index] = changes[index].Dequeue().Step;
            }
        }

        return told;
    }
}
