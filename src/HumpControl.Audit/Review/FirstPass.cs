namespace HumpControl.Audit.Review;

/// <summary>What a first pass over a recording tells the second, and a live controller knows by having decided it.</summary>
public sealed class FirstPass(Yard yard, bool readBacksEcho = false)
{
    private long ticksRead;

    internal InferredSteps Steps { get; } = new(yard, readBacksEcho);

    internal Uncouplings Uncouplings { get; } = new(yard);

    /// <summary>The ticks of the second pass so far, over all its restarts.</summary>
    internal long Tick { get; set; }

    /// <summary>For each tick of the first pass.</summary>
    public void Read(FieldInputs field)
    {
        Steps.Read(++ticksRead, field);
        Uncouplings.Read(ticksRead, field);
    }
}
