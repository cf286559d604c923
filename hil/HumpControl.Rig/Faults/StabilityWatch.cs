using HumpControl.Physics.Rolling;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults;

/// <param name="Wagon">From 1 in the train.</param>
/// <param name="IsUnavoidable">The wagon was inside a retarder that was stuck or on manual.</param>
internal sealed record Violation(int Train, int Wagon, bool IsUnavoidable, string Account);

/// <summary>Finds stability violations in the scan in which they happen, while it is known where the wagon is.</summary>
internal static class StabilityWatch
{
    public static void Look(FaultContext context, Action<Violation> found)
    {
        Limits limits = context.Site.Yard.Limits;
        foreach (Body body in context.Hump.Traffic.Bodies)
        {
            foreach (Wheelsets wheelsets in body.Wheelsets)
            {
                RollingWagon wagon = wheelsets.Wagon;
                if (Extremes.AreUnstable(wagon.LowestWheelOnRail, wagon.LowestWheelOnShoe, limits))
                {
                    int index = Array.IndexOf(wheelsets.Cut.Wagons, wagon);
                    found(Describe(context, wagon, wheelsets.Cut.Planned.FirstWagon + index));
                    wheelsets.Cut.Extremes[index].TakeFrom(wagon);
                }
            }
        }
    }

    private static Violation Describe(FaultContext context, RollingWagon wagon, int number)
    {
        double firstAxleM = wagon.FrontM - wagon.Wagon.AxleOffsetsM[0];
        double lastAxleWasM = wagon.FrontM - wagon.Wagon.AxleOffsetsM[^1] - wagon.SpeedMps * Scan.S;
        Retarder[] inside =
            [.. wagon.Route.Retarders.Where(retarder => firstAxleM >= retarder.FromM && lastAxleWasM <= retarder.ToM)];
        string place = string.Concat(inside.Select(retarder =>
            $" in {retarder.Id} at step {context.Hump.Readings.Retarders[retarder.Index].Step}"
            + $" (commanded {context.Hump.Beams.CommandOf(retarder).Step})"));
        string onShoe = double.IsFinite(wagon.LowestWheelOnShoe) ? $", on shoe {wagon.LowestWheelOnShoe:F2}" : "";
        return new Violation(
            context.Train.Number, number, inside.Any(context.Hump.Beams.IsHeld),
            $"wagon {number} of train {context.Train.Number} ({wagon.Wagon.MassKg / 1000:F0} t) unstable "
            + $"at {context.Hump.ClockMs / 1000.0:F2} s, {wagon.FrontM:F0} m{place}: wheel on rail "
            + $"{wagon.LowestWheelOnRail:F2}{onShoe}");
    }
}
