using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Tests;

/// <summary>The second yard is a fair one to judge a controller on.</summary>
public class TwoPositionYardTests
{
    private static readonly Yard Yard = YardFile.Load(Repository.PathOf("config/yards/two-position.yaml"));

    [Fact]
    public void Bad_runner_reaches_every_track_against_a_mild_wind() => Assert.All(Yard.Routes, route =>
    {
        TrialRun run = Runner(route, 25_000, 4.0, route.BowlFromM + 100) with { Weather = new Weather(3, Yard.BearingDeg, 15) };

        Assert.Equal(TrialEnd.Arrived, run.Roll().End);
    });

    [Fact]
    public void Very_good_runner_can_be_stopped_without_the_top_steps() => Assert.All(Yard.Routes, route =>
    {
        TrialRun run = Runner(route, 92_000, 0.5, route.BowlFromM + 14) with { Steps = [new(1, 2), new(2, 4)] };

        Assert.Equal(TrialEnd.Stopped, run.Roll().End);
    });

    [Fact]
    public void Every_last_retarder_has_straight_line_under_its_radar_and_700_m_of_fall_beyond() => Assert.All(Yard.Routes, route =>
    {
        Assert.Equal(0, route.Alignment.SharpestCurvaturePerM(route.Positions[^1].FromM - 25, route.BowlFromM));
        Assert.InRange(route.Radars[^1].FromM, 0, route.Positions[^1].FromM - 25);
        Assert.InRange(route.Alignment.At(route.BowlFromM + 700).FallPermille, 0.1, 1);
    });

    private static TrialRun Runner(Route route, double massKg, double resistanceNPerKn, double toM) =>
        new(route, [new Wagon(WagonType.Gondola, massKg)], 14, Yard.HumpingSpeedMps, toM) { ResistanceNPerKn = resistanceNPerKn };
}
