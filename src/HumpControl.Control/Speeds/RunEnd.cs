using HumpControl.Control.Cuts;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Speeds;

/// <summary>What a cut's run in the bowl ends at, and how fast it may get there. Prices are in ordinary overspeeds.</summary>
/// <param name="AtM">The rear of the standing wagons, or the end of an empty track.</param>
/// <param name="AccidentMps">Above this it couples hard or, at an open end, runs out.</param>
internal readonly record struct RunEnd(
    Estimate AtM, double LimitMps, double LimitPrice, double AccidentMps, double AccidentPrice, bool IsOpen)
{
    /// <summary>
    /// A cut that keeps well clear of an open end must still leave room for those behind it, or they run into it.
    /// </summary>
    public const double BlockingPrice = 100;

    private const double CarefulPrice = 10, HardCouplingPrice = 20, RunOutPrice = 150;

    /// <summary>What one brake shoe under the first axle takes as it slides: a low friction, over a short way.</summary>
    private const double ShoeFriction = 0.12, ShoeSlideM = 15;

    /// <summary>At an open end: where its front must get to, for the rest of its train to fit in.</summary>
    public double NeededM { get; init; }

    /// <param name="isCareful">It is a careful cut, or runs up to one.</param>
    /// <param name="isEmpty">No wagon is known to be in its track, or to be bound there before it.</param>
    public static RunEnd Of(Cut cut, Estimate standingM, Limits limits, bool isCareful, bool isEmpty)
    {
        double limitMps = Math.Min(limits.CouplingSpeedMps, isCareful ? HumpList.CarefulCouplingSpeedMps : double.MaxValue);
        RunEnd coupling =
            new(standingM, limitMps, isCareful ? CarefulPrice : 1, Limits.HardCouplingMps, HardCouplingPrice, false);
        if (!isEmpty || cut.Route.FarEnd == FarEnd.Stop)
        {
            return coupling;
        }

        double shoeJ = cut.Route.FarEnd == FarEnd.Shoes ? ShoeFriction * 2 * cut.Consist[0].WheelLoadN * ShoeSlideM : 0;
        double heldMps = BowlRun.SpeedOf(shoeJ / cut.Consist.InertiaKg);
        return new(standingM, Math.Min(limitMps, heldMps), coupling.LimitPrice, heldMps, RunOutPrice, IsOpen: true);
    }
}
