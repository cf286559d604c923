namespace HumpControl.Physics.Forces;

/// <summary>The state of track and wagons. The figures are our own assumptions.</summary>
/// <param name="SwingPerMps">The share of a wheel's load that comes and goes, for each m/s.</param>
/// <param name="CouplerMismatchM">The difference in coupler heights beyond what the loads explain.</param>
public sealed record Condition(string Name, double SwingPerMps, double CouplerMismatchM, double SlackM)
{
    public static Condition Good { get; } = new("good", 0.005, 0, 0.05);

    public static Condition Poor { get; } = new("poor", 0.010, 0.05, 0.10);
}
