using HumpControl.Audit.Design;

namespace HumpControl.Audit.Tests;

public class PlantedDefectTests
{
    private static readonly TinyHump Sound = new();

    [Fact]
    public void Sound_hump_passes_every_check()
    {
        AuditResult result = Sound.Audit();

        Assert.DoesNotContain(result.Findings, finding => !finding.Passed);
        Assert.Equal(
            [Check.Height, Check.BrakingPower, Check.EntrySpeed, Check.Separation, Check.HumpingSpeed, Check.FirstSwitch,
                Check.LongestCut],
            result.Findings.Select(finding => finding.Check).Distinct());
    }

    [Fact]
    public void Hump_that_is_too_low_is_found_and_passes_once_raised_by_what_it_lacks()
    {
        Finding low = Assert.Single(Failed(Sound with { SteepPermille = 24 }));

        Assert.Equal((Check.Height, 50), (low.Check, low.Limit));
        double lackingM = double.Parse(low.Detail.Split("about ")[1].Split(' ')[0], null);
        Assert.Empty(Failed(Sound with { SteepPermille = 24 + 1000 * (lackingM + 0.02) / 30 }));
        Assert.NotEmpty(Failed(Sound with { SteepPermille = 24 + 1000 * (lackingM - 0.04) / 30 }));
    }

    [Fact]
    public void Too_little_braking_power_is_found_on_every_track()
    {
        Finding[] failed = Failed(Sound with { StepsKn = "10, 20, 30" });

        Assert.Equal(["track 1", "track 2"], failed.Where(each => each.Check == Check.BrakingPower).Select(each => each.Where));
        Assert.All(failed, each => Assert.Contains(each.Check, (Check[])[Check.BrakingPower, Check.LongestCut]));
    }

    [Fact]
    public void Pressure_above_the_ceiling_is_no_braking_power() =>
        Assert.Contains(Failed(Sound with { StepsKn = "10, 20, 30, 400" }), each => each.Check == Check.BrakingPower);

    [Fact]
    public void Curve_of_140_m_is_found_with_its_radius()
    {
        Finding curve = Assert.Single(Failed(Sound with { Curve = (66, 140) }));

        Assert.Equal((Check.CurveRadius, 140, 150, "section track-1, curve at 66 m"),
            (curve.Check, curve.Value, curve.Limit, curve.Where));
    }

    [Theory]
    [InlineData(199, true, true)]
    [InlineData(180, true, true)]
    [InlineData(179.999, false, true)]
    [InlineData(150, false, true)]
    [InlineData(149, false, false)]
    public void Curve_passes_at_180_m_or_at_150_m_after_the_last_switch(double radiusM, bool passesBefore, bool passesAfter)
    {
        TinyHump hump =
            Sound with { CrestCurves = $"{{at_m: 21, length_m: 5, radius_m: {radiusM}, turn: left}}", Curve = (66, radiusM) };

        Assert.Equal([passesBefore, passesAfter], Plan(hump, Check.CurveRadius).Select(finding => finding.Passed));
    }

    [Fact]
    public void First_switch_at_12_m_is_found()
    {
        Finding first = Assert.Single(Failed(Sound with { SwitchM = 12 }));

        Assert.Equal((Check.FirstSwitch, 12, 20), (first.Check, first.Value, first.Limit));
    }

    [Fact]
    public void Curve_below_the_crest_ends_the_straight() => Assert.Equal(
        8, Plan(Sound with { CrestCurves = "{at_m: 8, length_m: 5, radius_m: 300, turn: left}" }, Check.FirstSwitch).Single()
            .Value);

    [Fact]
    public void Retarder_right_after_a_sharp_curve_is_found_with_its_cost()
    {
        Finding after = Assert.Single(Failed(Sound with { Curve = (91, 150) }));

        // At 6.5 m/s, poor track swings 6.5% of the load away, and the curve v²·h / (R·g·0.79 m) = 4.1% more.
        Assert.Equal((Check.RetarderAfterCurve, 0, "retarder T1 at 106 m"), (after.Check, after.Value, after.Where));
        Assert.Contains(
            "10.6% below the static rule's 92.6 kN, against 6.5% on the straight", after.Detail, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 250, false)]
    [InlineData(2, 200, true)]
    [InlineData(10, 180, false)]
    [InlineData(11, 150, null)]
    public void Straight_before_a_retarder_must_free_the_bogie_or_the_wagon(double straightM, double radiusM, bool? passes) =>
        Assert.Equal(
            passes, Plan(Sound with { Curve = (91 - straightM, radiusM) }, Check.RetarderAfterCurve).SingleOrDefault()?.Passed);

    [Fact]
    public void Retarder_that_is_entered_too_fast_is_found() => Assert.Equal(
        ["retarder H1 at 44 m", "retarder H2 at 44 m"],
        Failed(Sound with { EntryMps = 4.5 }).Where(each => each.Check == Check.EntrySpeed).Select(each => each.Where));

    [Fact]
    public void Longest_cut_that_the_track_cannot_hold_is_found()
    {
        // 101.5 m of track hold seven gondolas of 13.92 m.
        Finding[] failed = Failed(Sound with { MaxCutWagons = 8 });

        Assert.Equal(
            [(Check.LongestCut, 7, 8), (Check.LongestCut, 7, 8)], failed.Select(each => (each.Check, each.Value, each.Limit)));
    }

    [Fact]
    public void Hump_on_which_the_bad_runner_stops_before_the_switch_has_no_interval_and_no_speed()
    {
        AuditResult result = (Sound with { SteepPermille = 1 }).Audit();

        Assert.Null(Assert.Single(result.Intervals).BadThenGoodS);
        Assert.False(result.Findings.Single(each => each.Check == Check.Separation).Passed);
        Assert.False(result.Findings.Single(each => each.Check == Check.HumpingSpeed).Passed);
        Assert.All(result.Findings, finding => Assert.True(double.IsFinite(finding.Value)));
    }

    private static Finding[] Failed(TinyHump hump) => [.. hump.Audit().Findings.Where(finding => !finding.Passed)];

    private static Finding[] Plan(TinyHump hump, Check check) =>
        [.. new PlanCheck(hump.Yard, new Runners(hump.Yard).VeryBad.Wagon).Judge().Where(finding => finding.Check == check)];
}
