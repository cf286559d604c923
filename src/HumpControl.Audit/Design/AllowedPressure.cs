namespace HumpControl.Audit.Design;

/// <summary>The force on a wheel's face that brings a lone wagon to the wheel-on-shoe limit, at nominal friction.</summary>
internal sealed class AllowedPressure(Yard yard, Wagon wagon)
{
    public double StaticN(RetarderType type) => ForceN(type, new BogieLoad(wagon.WheelLoadN, 0, 0, 0));

    /// <summary>At the retarder's highest entry speed, in still air and the yard's condition.</summary>
    public double MovingN(RetarderType type, double curvaturePerM) =>
        ForceN(type, Stability.LoadOn(wagon, yard.Condition, type.MaxEntrySpeedMps, curvaturePerM, 0, 0, 0, 0));

    private double ForceN(RetarderType type, BogieLoad load) =>
        Stability.WheelOnShoe(load, type.BrakingPerForce * type.TipPerBraking) / yard.Limits.WheelOnShoe;
}
