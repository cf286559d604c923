namespace HumpControl.Physics.Tests;

public class PortableTests
{
    [Fact]
    public void Sine_and_cosine_match_the_runtime()
    {
        Assert.InRange(WorstError(-20, 20, angle => Portable.SinCos(angle).Sin, Math.Sin), 0, 1e-9);
        Assert.InRange(WorstError(-20, 20, angle => Portable.SinCos(angle).Cos, Math.Cos), 0, 1e-9);
    }

    [Fact]
    public void Angle_matches_the_runtime()
    {
        Assert.InRange(WorstError(0, 10, y => Portable.FirstQuadrantAngle(10 - y, y), y => Math.Atan2(y, 10 - y)), 0, 1.2e-5);
        Assert.Equal(0, Portable.FirstQuadrantAngle(0, 0));
    }

    [Fact]
    public void Decay_matches_the_runtime() => Assert.InRange(WorstError(-60, 0, Portable.Decay, Math.Exp), 0, 1e-7);

    [Theory]
    [InlineData(0, 0.5)]
    [InlineData(1, 0.158655254)]
    [InlineData(-1.644853627, 0.95)]
    [InlineData(3, 0.001349898)]
    public void Normal_tail_matches_the_tables(double z, double tail) => Assert.Equal(tail, Portable.NormalTail(z), tolerance: 1e-7);

    private static double WorstError(double from, double to, Func<double, double> ours, Func<double, double> runtime) =>
        Enumerable.Range(0, 10_001).Select(index => from + (to - from) * index / 10_000).Max(x => Math.Abs(ours(x) - runtime(x)));
}
