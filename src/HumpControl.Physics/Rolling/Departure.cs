namespace HumpControl.Physics.Rolling;

/// <summary>What a real line adds to its drawing for an axle, from some place down to <paramref name="ToM"/>.</summary>
/// <param name="PlanLoss">In N/kN for each (m/s)².</param>
/// <param name="PlanNPerKn">The part of the loss in curves that holds at any speed.</param>
public readonly record struct Departure(
    double ToM, double FallPermille, double ResistanceNPerKn, double PlanLoss, double PlanNPerKn);
