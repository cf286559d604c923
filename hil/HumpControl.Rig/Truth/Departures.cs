namespace HumpControl.Rig.Truth;

/// <summary>Draws figures of the yard as built, each with its distance from the yard as drawn multiplied by a scale.</summary>
internal sealed class Departures(SeededRandom random, double scale)
{
    /// <summary>No scale takes a gain, a force or a lag below this share of what is drawn.</summary>
    private const double LeastFactor = 0.05;

    public double Scaled(double drawn, double built) => drawn + scale * (built - drawn);

    public double Uniform(double drawn, double from, double to) => Scaled(drawn, random.Uniform(from, to));

    public double Normal(double sd) => scale * sd * random.Normal();

    public double UniformFactor(double from, double to) => Math.Max(LeastFactor, Uniform(1, from, to));

    public double NormalFactor(double sd) => Math.Max(LeastFactor, 1 + Normal(sd));

    public int Below(int count) => random.Below(count);
}
