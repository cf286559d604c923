using System.Diagnostics.Metrics;
using HumpControl.Control.Tick;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Office;
using HumpControl.Office.Cuts;
using HumpControl.Office.Events;
using HumpControl.Office.Stability;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;
using HumpControl.Service.Metrics;
using HumpControl.Service.Scanning;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using HumpControl.Tables.HumpLists;
using Microsoft.Extensions.Hosting.Internal;
using Microsoft.Extensions.Logging.Abstractions;

namespace HumpControl.Service.Tests;

/// <summary>The parts behind the metrics, on a clock that the test moves.</summary>
public sealed class MeasuringTests : IDisposable
{
    private static readonly ServiceSettings Settings = new()
    {
        Yard = Bench.Yard,
        Map = RegisterMap.Default(Bench.Yard),
        Links = [],
        Urls = LoopbackUrls.Parse("http://127.0.0.1:0", "--urls"),
    };

    private readonly MetricRegistry served = new();
    private readonly HandClock clock = new();
    private readonly FieldInputs field = new(Bench.Yard);
    private readonly FieldOutputs commands = new(Bench.Yard);

    public void Dispose() => served.Dispose();

    [Fact]
    public void Bucket_takes_its_own_bound_and_a_value_that_is_no_number_is_left_out()
    {
        Distribution values = served.Histogram("hump_x", "Help.", new([0, 1.5]));
        Array.ForEach([0, 1.5, 1.5, 2, double.NaN, double.PositiveInfinity], values.Add);

        Assert.Equal(
            """
            # TYPE hump_x histogram
            # HELP hump_x Help.
            hump_x_bucket{le="0"} 1
            hump_x_bucket{le="1.5"} 3
            hump_x_bucket{le="+Inf"} 4
            hump_x_sum 5
            hump_x_count 4

            """.ReplaceLineEndings("\n"),
            served.Histograms.Write());
    }

    [Fact]
    public void Measuring_a_scan_allocates_nothing()
    {
        (ScanMeter meter, Lateness lateness) = (new(Settings, TimeProvider.System), new());
        long before = 0;
        for (int scan = 0; scan <= 1000; scan++)
        {
            before = scan == 1 ? GC.GetAllocatedBytesForCurrentThread() : before;
            commands.Steps[0] = scan % 2;
            meter.Begin(lateness);
            meter.End(field, commands);
        }

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(1000, meter.StepChangesOf(Bench.Yard.Retarders[0]));
    }

    [Theory]
    [InlineData(Pace.RealTime, false)]
    [InlineData(Pace.Lockstep, true)]
    public void Scan_that_has_gone_silent_is_dead_unless_it_waits_for_a_simulated_yard(Pace pace, bool isLive)
    {
        (ScanMeter meter, SharedOffice shared) = (new(Settings, clock), new(new HumpOffice(Bench.Yard), pace));
        Health health = new(meter, shared, new ApplicationLifetime(NullLogger<ApplicationLifetime>.Instance));
        Assert.Equal((null, "No scan has finished yet."), (health.WhyNotLive, health.WhyNotReady));

        shared.File(field, commands);
        meter.End(field, commands);
        Assert.Equal((null, null), (health.WhyNotLive, health.WhyNotReady));

        clock.Now += TimeSpan.FromSeconds(5.1);
        Assert.Equal((isLive, isLive), (health.WhyNotLive is null, health.WhyNotReady is null));
    }

    [Fact]
    public void Lowest_coefficient_stands_for_five_minutes_and_a_violation_is_counted()
    {
        using StabilityMetrics stability = new(served, Settings, clock, NullLogger<StabilityMetrics>.Instance);
        stability.Count(new RunStability([new(0, 0, 0, [new(2.5, null)]), new(1, 0, 2, [new(2, 1.1)])], BelowLimitS: 0.04));
        clock.Now += TimeSpan.FromMinutes(3);
        stability.Count(new RunStability([new(0, 0, 1, [new(1.8, 3)])], 0));
        stability.Count(new RunStability([], 0));
        Assert.Equal([1.8, 1.1], Read("hump_stability_lowest_ratio"));

        clock.Now += TimeSpan.FromMinutes(3);
        Assert.Equal([1.8, 3], Read("hump_stability_lowest_ratio"));

        clock.Now += TimeSpan.FromMinutes(3);
        Assert.Equal([double.NaN, double.NaN], Read("hump_stability_lowest_ratio"));
        Assert.Equal([1], Read("hump_stability_violations_total"));
        Assert.Equal([2], Read("hump_stability_reviewed_cuts_total"));
        Assert.Equal([1], Read("hump_stability_unreviewed_cuts_total"));
    }

    [Fact]
    public void Exit_errors_go_by_side_and_leave_out_cuts_that_the_controller_did_not_brake()
    {
        CutMetrics cuts = new(served, Bench.Yard);
        Passage[] passages =
        [
            new(2, 6, 4.25, 4, 2, true), new(2, 6, 3.875, 4, 4, false), new(2, 3, 3, 4, 0, false),
            new(2, 6, 5, 4, 1, false, BrakedBy.Hand),
        ];
        Array.ForEach(passages, passage => cuts.Take(new PositionPassed(0, null, passage)));

        Scrape errors = new(served.Histograms.Write());
        Assert.Equal(0.25, errors["hump_exit_error_meters_per_second_sum", "position=\"2\"", "fast"]);
        Assert.Equal(0.125, errors["hump_exit_error_meters_per_second_sum", "position=\"2\"", "slow"]);
        Assert.Equal([0, 4, 0], Read("hump_passages_total"));
        Assert.Equal([0, 1, 0], Read("hump_stability_limited_passages_total"));
    }

    [Fact]
    public void Cut_that_is_lost_under_a_lever_is_counted_as_unknown_and_as_braked_by_hand()
    {
        (CutMetrics cuts, HumpOffice office) = (new(served, Bench.Yard), new(Bench.Yard));
        using StabilityMetrics stability = new(served, Settings, clock, NullLogger<StabilityMetrics>.Instance);
        office.Published += cuts.Take;
        office.Queue(HumpListFile.Sample(Bench.Yard));
        Retarder first = Bench.Yard.Retarders[0];
        field.Retarders[0] = new RetarderReading(Step: 1, Healthy: true, Manual: true);
        for (int scan = 0; scan < 4; scan++, field.ClockMs += 100)
        {
            commands.YardStatus.ClearCuts();
            if (scan < 3)
            {
                commands.YardStatus.Add(new(1, 1, 1, 1, 1, CutStage.Rolling, first.FromM + 3 + scan / 2.0, 14, 5, scan == 2));
            }

            office.Watch(field, commands);
        }

        stability.Count(office.Runs.Of(1, 1).RunStability);

        Assert.Equal(new CutOutcome(BrakedBy.Hand, TooFast: null), office.OutcomeOf(1, 1));
        Assert.Equal([0, 1, 0], Read("hump_braked_cuts_total"));
        Assert.Equal([1], Read("hump_unknown_couplings_total"));
        Assert.Equal([1], Read("hump_stability_unreviewed_cuts_total"));
    }

    [Fact]
    public void Only_the_end_of_humping_is_a_stop()
    {
        AlarmMetrics shift = new(served, null, Bench.Yard);
        Mode[] modes = [Mode.Stopped, Mode.Humping, Mode.Stopped, Mode.Shunting, Mode.Stopped, Mode.Humping, Mode.Stopped];
        Array.ForEach(modes, mode => shift.Take(new ModeChanged(0, mode)));
        Assert.Equal([2], Read("hump_stops_total"));
    }

    private List<double> Read(string name)
    {
        List<double> values = [];
        using MeterListener listener = new();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if ((instrument.Meter.Name, instrument.Name) == (served.MeterName, name))
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>((_, value, _, _) => values.Add(value));
        listener.Start();
        listener.RecordObservableInstruments();
        return values;
    }

    private sealed class HandClock : TimeProvider
    {
        public TimeSpan Now { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }
}
