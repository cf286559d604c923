namespace HumpControl.Audit.Shadow;

/// <summary>One cut's speed as it was predicted, and as a device then measured it.</summary>
/// <param name="Place">A radar's id, or a track's number.</param>
internal readonly record struct SpeedCheck(string Place, double PredictedMps, double MeasuredMps)
{
    public double ErrorMps => MeasuredMps - PredictedMps;
}

/// <summary>The checks at one place, or at all. Its figures are null if there were none.</summary>
/// <param name="MedianErrorMps">Measured less predicted.</param>
/// <param name="NineInTenWithinMps">Nine errors in ten are no larger than this, either way.</param>
public sealed record SpeedErrors(
    string Place, int Cuts, double? PredictedMps, double? MeasuredMps, double? MedianErrorMps, double? NineInTenWithinMps)
{
    internal static SpeedErrors Of(string place, IEnumerable<SpeedCheck> all)
    {
        SpeedCheck[] checks = [.. all];
        return checks.Length == 0 ? new(place, 0, null, null, null, null) : new(
            place, checks.Length, Math.Round(checks.Average(check => check.PredictedMps), 2),
            Math.Round(checks.Average(check => check.MeasuredMps), 2),
            Math.Round(Median(checks.Select(check => check.ErrorMps)), 2) + 0.0,
            Math.Round(checks.Select(check => Math.Abs(check.ErrorMps)).Order().ElementAt((9 * checks.Length - 1) / 10), 2));
    }

    internal static double Median(IEnumerable<double> values)
    {
        double[] rising = [.. values.Order()];
        return (rising[(rising.Length - 1) / 2] + rising[rising.Length / 2]) / 2;
    }
}
