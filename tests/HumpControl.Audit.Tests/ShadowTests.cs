using HumpControl.Audit.Reports;
using HumpControl.Audit.Review;
using HumpControl.Audit.Shadow;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Layout;
using HumpControl.Recordings.Storage;

namespace HumpControl.Audit.Tests;

public sealed class ShadowTests
{
    private static readonly Yard Reference = YardFile.Reference();
    private static readonly string ByHand = Repository.PathOf("hil/recordings/manual-braking.humprec");

    [Theory]
    [InlineData(25, 0, 0.05)]
    [InlineData(1, 3, 0.15)]
    public void Gauge_gives_the_speed_of_a_slowing_cut_in_steps_or_in_noise(int stepM, double noiseM, double toleranceMps)
    {
        // From 3 m/s at 0.01 m/s², so that v² = 9 - 0.02 x. The gauge refreshes once a second.
        (GaugedRun run, Random random) = (new(), new(1));
        for (int second = 0; second < 150; second++)
        {
            double freeM = 3 * second - 0.005 * second * second + noiseM * Math.Sqrt(12) * (random.NextDouble() - 0.5);
            run.Add(1000 * second, stepM * Math.Floor(freeM / stepM));
        }

        (double fromM, double toM, double speedMps) = run.LastStretch()!.Value;

        Assert.InRange(fromM, 250, toM - 45);
        Assert.Equal((Math.Sqrt(9 - 0.02 * fromM) + Math.Sqrt(9 - 0.02 * toM)) / 2, speedMps, toleranceMps);
    }

    [Fact]
    public void Frozen_gauge_gives_no_speed()
    {
        GaugedRun run = new();
        run.Add(0, 75);
        run.Add(100_000, 75);

        Assert.Null(run.LastStretch());
    }

    [Fact]
    public void Radar_is_held_against_the_estimate_from_before_it_corrected_that()
    {
        (List<SpeedCheck> found, FieldInputs field, YardStatus status) = ([], new(Reference), new(Reference));
        (RadarChecks checks, Radar radar) = (new(Reference, found), Reference.Radars.Single(each => each.Id == "V-T1"));
        for (int scan = -50; scan < 100; scan++)
        {
            // The radar reads 0.3 m/s more than the estimate, which follows it at once. It drops out twice.
            double timeS = scan / 50.0, speedMps = 4 + 0.2 * timeS + (scan < 0 ? 0 : 0.3);
            field.ClockMs = 5000 + 20 * scan;
            field.RadarMps[radar.Index] = scan is < 0 or (> 5 and < 10) or (> 40 and < 65) ? double.NaN : speedMps;
            status.ClearCuts();
            status.Add(new CutStatus(1, 1, 1, 1, Track: 1, CutStage.Rolling, radar.FromM + 4 * timeS, 14, speedMps, false));
            checks.See(field, status);
        }

        Assert.Equal("V-T1", Assert.Single(found).Place);
        Assert.Equal(0.3, found[0].ErrorMps, 1e-9);
    }

    [Fact]
    public void Interval_of_a_rate_is_wilsons()
    {
        // Newcombe (1998), table II: 81 of 263, and 0 of 20.
        static Interval Of(int some, int all) =>
            Arrivals.Of([.. Enumerable.Range(0, all).Select(cut => new CutEnd(1, 1, cut < some, 0))])!.TooFastPercentInterval;

        Assert.Equal((new Interval(25.5, 36.6), new Interval(0, 16.1)), (Of(81, 263), Of(0, 20)));
    }

    [Fact]
    public void What_one_recording_taught_is_known_as_the_next_begins()
    {
        ReviewSeries series = new(Reference, new ControlSettings());
        Follow(series.Follow);
        RetarderCondition learnt = series.Status.Retarders[0];
        RetarderCondition? atStart = null;
        series.Ticked += _ => atStart ??= series.Status.Retarders[0];

        Follow(series.Follow);

        Assert.NotNull(learnt.KnownStrength());
        Assert.Equal(learnt.Strength, atStart!.Value.Strength, 0.001);
    }

    [Theory]
    [InlineData(300, 294, true)]
    [InlineData(300, 293, false)]
    [InlineData(299, 299, false)]
    public void Shift_passes_only_with_enough_cuts_and_enough_of_them_tracked(int cuts, int tracked, bool passes)
    {
        ShadowReview review = new(Reference, new ControlSettings());
        Follow(review.Follow);
        SpeedErrors good = new("all", 100, 2, 2, 0, 0.1);

        ShadowVerdict verdict = review.Verdict(new RolledAgain([new CutEnd(1, 1, false, 0)], 0, null), TimeZoneInfo.Utc) with
        {
            Cuts = cuts,
            Tracked = tracked,
            Alarms = [],
            AllRadars = good,
            Radars = [good],
            Tracks = [good],
            Bowl = good,
        };

        Assert.Equal((passes, passes), (verdict.Passed, ShadowReport.Of(verdict).Verdicts[0].IsGood));
        Assert.False((verdict with { HumpControlFailure = "no progress" }).Passed);
    }

    private static void Follow(Action<RecordingReader, CancellationToken> follow)
    {
        using RecordingReader recording = RecordingReader.Open(ByHand, yardInstead: Reference);
        follow(recording, CancellationToken.None);
    }
}
