namespace HumpControl.Audit.Review;

/// <summary>
/// What each retarder must have been told, worked back from its read-backs. A read-back changes only once the shoes have
/// arrived, and by then they have changed a light wagon's speed by more than the tracking could explain.
/// </summary>
/// <param name="readBacksEcho">They repeat each step as it is told, and so there is nothing to work back.</param>
internal sealed class InferredSteps(Yard yard, bool readBacksEcho)
{
    /// <summary>A change is not looked for farther ahead than this, in case the PLC's clock was set back on the way.</summary>
    private const int HorizonTicks = 500;

    private readonly Queue<Change>[] changes = [.. yard.Retarders.Select(_ => new Queue<Change>())];
    private readonly int[] lastRead = new int[yard.Retarders.Length];
    private readonly int[] told = new int[yard.Retarders.Length];

    public void Read(long tick, FieldInputs field)
    {
        foreach (Retarder retarder in yard.Retarders)
        {
            int index = retarder.Index, step = Math.Clamp(field.Retarders[index].Step, 0, retarder.Type.TopStep);
            if (step != lastRead[index])
            {
                long lagMs = readBacksEcho ? IPolicy.ScanMs : retarder.Type.LagMs(lastRead[index], step);
                changes[index].Enqueue(new Change(tick, field.ClockMs - lagMs, step));
                lastRead[index] = step;
            }
        }
    }

    /// <summary>By retarder index. Ticks must be asked for in their order.</summary>
    public ReadOnlySpan<int> At(long tick, long clockMs)
    {
        for (int index = 0; index < told.Length; index++)
        {
            while (changes[index].TryPeek(out Change next)
                && (next.ReadTick <= tick || (next.ToldAtMs <= clockMs && next.ReadTick - tick <= HorizonTicks)))
            {
                told[index] = changes[index].Dequeue().Step;
            }
        }

        return told;
    }

    private readonly record struct Change(long ReadTick, long ToldAtMs, int Step);
}
