namespace HumpControl.Securing.Shunting;

/// <summary>A locomotive pushing wagons that stand on shoes, each shoe under the same wheel load.</summary>
/// <param name="Wagons">Four-axle wagons with that wheel load, whose resistance the locomotive also meets.</param>
public readonly record struct Push(double WheelLoadKn, int Shoes, BrakeShoe Shoe, int Wagons = 0, double ResistanceNPerKn = 1)
{
    private const int WagonWheels = 8;

    public double RolloverKn => Shoe.RolloverKn(Shoes * WheelLoadKn);

    public double SlidingKn => BrakeShoe.SlidingKn(Shoes * WheelLoadKn);

    public double ResistanceKn => Wagons * WagonWheels * WheelLoadKn * ResistanceNPerKn / 1000;

    public bool SlidesFirst => SlidingKn < RolloverKn;
}
