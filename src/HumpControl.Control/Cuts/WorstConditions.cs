namespace HumpControl.Control.Cuts;

/// <summary>The pessimistic surroundings that a ceiling must allow for.</summary>
/// <param name="GustMps">Taken to blow straight across the line.</param>
/// <param name="Strength">
/// The mean of the route's retarders at their strongest plausible, which tells when they have changed.
/// </param>
/// <param name="BlowFactor">Multiplies the coupler forces that a trial finds, since eight lanes are a small sample.</param>
internal readonly record struct WorstConditions(
    double GustMps, double TemperatureC, double Strength, double BlowFactor = WorstConditions.UsualBlowFactor)
{
    public const double UsualBlowFactor = 1.1;

    /// <summary>
    /// A cut is planned with more in hand, so that a later search does not take away braking that its plan relied on.
    /// </summary>
    public const double PlanningBlowFactor = 1.3;
}
