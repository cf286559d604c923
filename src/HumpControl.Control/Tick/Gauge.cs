namespace HumpControl.Control.Tick;

/// <summary>A track's free-length gauge.</summary>
public static class Gauge
{
    /// <summary>
    /// All that <see cref="Controller"/> takes from a reading, and so all that its recordings keep. Against a gauge's noise of
    /// 3 m the rounding adds half a percent, and the decimetres would be half of a file. Adding zero leaves no -0.
    /// </summary>
    public static double WholeM(double readingM) => Math.Round(readingM) + 0.0;
}
