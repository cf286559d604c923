namespace HumpControl.Rig.Classic.Measured;

/// <param name="weight">How many samples the first value is worth.</param>
/// <param name="memory">Once it rests on this many samples, the old ones fade.</param>
internal sealed class RunningMean(double first, double weight, double memory)
{
    public double Value { get; private set; } = first;

    public void Add(double sample) => Value += (sample - Value) / (weight = Math.Min(weight + 1, memory));
}
