using HumpControl.Securing.Shunting;

namespace HumpControl.Securing.Tests;

/// <summary>The figures of Smirnov and Vidyushenkov (2025), as their own formulas give them.</summary>
public class ShuntingTests
{
    private static readonly ImpactResult Example = new Impact().Result();

    [Fact]
    public void Five_shoes_slide_at_80_kN_and_are_rolled_over_at_352()
    {
        var push = new Push(94, 5, new BrakeShoe(0.5, 0.1), Wagons: 66);

        Assert.Equal((352.5, 79.9, 49.6),
            (Math.Round(push.RolloverKn, 1), Math.Round(push.SlidingKn, 1), Math.Round(push.ResistanceKn, 1)));
        Assert.True(push.SlidesFirst);
    }

    [Fact]
    public void Very_low_shoe_is_rolled_over_before_it_slides() =>
        Assert.False(new Push(94, 1, new BrakeShoe(0.5, 0.005)).SlidesFirst);

    [Fact]
    public void Example_arrives_at_1_885_and_at_the_printed_speed_only_if_its_tailwind_is_taken_as_drag()
    {
        // The paper's equation 1 with its own constants, stepped in time.
        static double Arrival(Func<double, double> square)
        {
            double mu = 0.0667 * 760 / (287 * 290) * 25 * 0.96 * 9.8 / 1915, lambda = 1915 * 9.81 / (1915 + 92.5) * 0.001,
                speed = 1.5;
            for (double atM = 0; atM < 65; atM += 0.001 * speed)
            {
                speed += 0.001 * (lambda - mu * square(speed - 5 * Math.Cos(20 * Math.PI / 180)));
            }

            return speed;
        }

        Assert.Equal(1.885, Example.ImpactSpeedMps, 3);
        Assert.Equal(Arrival(air => air * Math.Abs(air)), Example.ImpactSpeedMps, 1e-4);
        Assert.Equal(1.838, Arrival(air => air * air), 3);
    }

    [Fact]
    public void Blow_at_the_printed_speed_has_the_printed_energy() =>
        Assert.Equal(3.24, new Impact { StartMps = 1.84, DistanceM = 0 }.Result().EnergyMj, 2);

    [Fact]
    public void Draft_gears_of_41_wagons_absorb_the_examples_blow()
    {
        Assert.Equal(
            (81, 5.67, 6.3), (Example.DraftGears, Math.Round(Example.GearCapacityMj, 9), Math.Round(Example.MovingEnergyMj, 9)));
        Assert.Equal(9.23, 3.6 * Example.MovingSpeedMps, 2);
        Assert.Equal((true, false, true), (Example.GearsAbsorb, Example.JumpPossible, Example.EntryLimitHolds));
    }

    [Fact]
    public void Lifting_a_wheel_takes_less_than_the_paper_gets_with_its_rounded_angle() =>
        Assert.Equal(45.49, Example.LiftForceKn, 2);

    [Theory]
    [InlineData(5, 0.211)]
    [InlineData(6, 0.211)]
    [InlineData(7, 0.244)]
    public void Speed_to_jump_the_shoes_grows_with_the_wagons_on_them(int shoes, double speedMps) =>
        Assert.Equal(speedMps, new Impact { Shoes = shoes }.Result().JumpSpeedMps, 3);

    [Theory]
    [InlineData(2.56, false, true)]
    [InlineData(2.57, true, true)]
    [InlineData(4.5, true, true)]
    [InlineData(4.51, true, false)]
    public void Faster_group_moves_the_standing_one_and_then_breaks_the_limit(double speedMps, bool jumps, bool holds)
    {
        ImpactResult result = new Impact { StartMps = speedMps, DistanceM = 0 }.Result();

        Assert.Equal((!jumps, jumps, holds), (result.GearsAbsorb, result.JumpPossible, result.EntryLimitHolds));
    }

    [Fact]
    public void Standing_group_that_moves_too_slowly_does_not_jump()
    {
        // One wagon at 3 m/s gives 42 a common speed of 0.07 m/s, and they need 0.26.
        ImpactResult result = new Impact { MovingWagons = 1, StartMps = 3, DistanceM = 0, DraftGearKj = 1 }.Result();

        Assert.Equal((false, false), (result.GearsAbsorb, result.JumpPossible));
    }

    [Fact]
    public void Group_on_a_rise_stops_where_its_energy_runs_out()
    {
        ImpactResult result = new Impact { FallPermille = -4, DragAreaM2 = 0 }.Result();

        Assert.Equal(1.5 * 1.5 / (2 * 9.81 * 76.6 / 80.3 * 0.005), result.StopsAfterM!.Value, 1e-6);
        Assert.Equal((0, false), (result.EnergyMj, result.JumpPossible));
    }
}
