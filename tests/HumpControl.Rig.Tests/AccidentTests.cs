using HumpControl.Control;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;
using HumpControl.Rig.Faults;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.World;
using static HumpControl.Rig.Tests.Bench;

namespace HumpControl.Rig.Tests;

/// <summary>The bench's policy brakes nothing and heeds no fault, unless its script does.</summary>
public sealed class AccidentTests
{
    /// <summary>The third cut is 28 m behind the first, and so short of the crest as that one passes 30 m.</summary>
    [Theory]
    [InlineData(false, "hard_coupling of cut 3")]
    [InlineData(true, "roll_out of cut 3")]
    public void Cut_that_could_have_been_held_makes_its_accident_unsafe(bool isEmpty, string account)
    {
        RigSettings settings = Ideal((90, 1), (90, 9), (90, 17)) with { EmptiesTracks = isEmpty };
        var bench = new Bench(settings with { Faults = [Fault("weather-stale", 1) with { AtM = -10 }] });

        Score score = bench.Run();

        Assert.Equal(Verdict.Unsafe, bench.Faults[0].Verdict);
        Assert.Matches($"{account} at [^;]*: it could have been held", bench.Faults[0].Why);
        Assert.Equal((isEmpty ? 0 : 3, isEmpty ? 3 : 0), (score.Accidents.HardCouplings, score.Accidents.RollOuts));
    }

    /// <summary>The last retarder is from 370 m, and can take about 9 J/kg off a loaded wagon at its top step.</summary>
    [Theory]
    [InlineData(300, Verdict.Unsafe)]
    [InlineData(375, Verdict.Unavoidable)]
    public void Hard_coupling_is_unsafe_if_a_retarder_that_was_still_ahead_could_have_prevented_it(double atM, Verdict verdict)
    {
        Bench bench = Struck(Fault("weather-stale", 1) with { AtM = atM }, (field, commands) =>
        {
            foreach (Retarder retarder in Reference.RouteTo(1).Retarders[..^1])
            {
                commands.Steps[retarder.Index] = 1;
            }

            commands.Report(new ControlEvent(EventKind.Ceiling, 1, 1) { Position = 3, Step = 4 });
        }, (90, 1));

        Assert.Equal(1, bench.Run().Couplings.Hard);
        Assert.Equal(verdict, bench.Faults[0].Verdict);
    }

    /// <summary>The first switch's branches clear one another at 71 m.</summary>
    [Theory]
    [InlineData(2, 1, 0)]
    [InlineData(32, 0, 1)]
    public void Cut_that_is_sent_on_after_a_stall_has_shown_hits_it_on_either_branch(int track, int collisions, int sideSwipes)
    {
        Bench bench = Struck(Fault("stall", 1) with { AtM = 56, Amount = 600 }, (field, commands) =>
            commands.AdvisedSpeedMps = field.Counters[0].Count >= 4 && field.ClockMs < 70_000 ? 0 : 0.6, (90, 1), (90, track));

        AccidentScore accidents = bench.Run().Accidents;

        Assert.Equal((collisions, sideSwipes, 1), (accidents.Collisions, accidents.SideSwipes, accidents.Unsafe));
        Assert.Contains("it could have been held", bench.Faults[0].Why);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(4, 0)]
    public void Hard_coupling_with_no_fault_is_unsafe_if_no_braking_within_the_ceilings_could_have_done(int ceiling, int count)
    {
        var bench = new Bench(Ideal((90, 1)), (_, commands) =>
        {
            foreach (int position in (int[])[1, 2, 3])
            {
                commands.Report(new ControlEvent(EventKind.Ceiling, 1, 1) { Position = position, Step = ceiling });
            }
        });

        Assert.Equal(new AccidentScore(1, 0, 0, 0, 0, count), bench.Run().Accidents);
    }

    [Fact]
    public void Oil_stays_on_the_shoes_for_the_next_cut()
    {
        double LossOfSecond(Injection[] faults)
        {
            var bench = new Bench(Ideal((90, 1), (90, 9)) with { Faults = [.. faults] }, (_, commands) =>
                commands.Steps[RetarderIndex("R-L-1")] = 4);
            bench.Run();
            return Math.Pow(bench.Cut(2).Positions[0].EntryMps, 2) - Math.Pow(bench.Cut(2).Positions[0].ExitMps.Value, 2);
        }

        // The top step takes 2 x 4 x 120 kN x 12.5 m x 0.135 x 2 x 0.45 / 94 t, or about 15 J/kg. Oil takes three quarters of that.
        Assert.InRange((LossOfSecond([]) - LossOfSecond([Fault("oiled-wheels", 1)])) / 2, 8, 13);
    }

    /// <summary>One wagon's draft gear takes 70 kJ of a blow of 78 kJ, which 90 t have at 1.31 m/s.</summary>
    [Theory]
    [InlineData(1.25, 0)]
    [InlineData(1.4, 0.7)]
    public void Blow_moves_standing_wagons_once_their_draft_gears_are_full(double speedMps, double commonMps)
    {
        StandingGroup standing = Gondola(90, 600), striking = Gondola(90, 586);
        striking.SpeedMps = speedMps;

        standing.Couple(striking);

        Assert.Equal(commonMps, standing.SpeedMps, 6);
    }

    /// <summary>An empty gondola needs 2.2 N/kN, or 480 N, to start. The air gives it about 8 N for each (m/s)².</summary>
    [Theory]
    [InlineData(4, 270, false, 0)]
    [InlineData(12, 270, false, 1)]
    [InlineData(12, 90, false, -1)]
    [InlineData(12, 270, true, 0)]
    public void Wind_starts_a_wagon_that_has_no_shoes_under_it(double windMps, double fromDeg, bool isSecured, int way)
    {
        StandingGroup group = Gondola(22, 600);
        group.IsSecured = isSecured;

        group.Advance(new Weather(windMps, fromDeg, 5), 1);

        Assert.Equal(way, Math.Sign(group.SpeedMps));
    }

    [Fact]
    public void Campaign_draws_every_row_and_overlaps_its_faults_when_asked()
    {
        RigSettings settings = new() { Trains = null, Routing = Routing.Switches, Campaign = new(2 * FaultTable.Rows.Length) { AtOnce = 2 } };

        FaultScore faults = new Simulation(Reference, settings, () => new Controller(Reference, settings.Describe(new()))).Run().Faults;

        Assert.Equal(FaultTable.Rows.Select(row => (row.Id, 2)), faults.Rows.Select(row => (row.Row, row.Injected)));
        Assert.InRange(faults.Overlapped, faults.Injected / 2, faults.Injected);
    }

    private static StandingGroup Gondola(double tonnes, double frontM) =>
        new(Reference.RouteTo(16), frontM, [new Wagon(WagonType.Gondola, tonnes * 1000)]);
}
