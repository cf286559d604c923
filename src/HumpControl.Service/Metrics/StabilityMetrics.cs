using System.Threading.Channels;
using HumpControl.Office.Cuts;
using HumpControl.Office.Events;
using HumpControl.Office.Stability;
using HumpControl.Office.Trains;
using HumpControl.Service.Scanning;
using HumpControl.Service.Settings;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Metrics;

/// <summary>Each cut's lowest coefficients. They take milliseconds to work out, too long for the feed's thread.</summary>
internal sealed partial class StabilityMetrics : BackgroundService
{
    /// <summary>Longer than any scrape interval, so that no cut's coefficient comes and goes unseen.</summary>
    public static readonly TimeSpan Window = TimeSpan.FromMinutes(5);

    private const int MostWaiting = 256;

    private readonly Channel<CutReport> waiting = Channel.CreateBounded<CutReport>(MostWaiting);
    private readonly Dictionary<StabilityMode, Distribution> coefficients;
    private readonly CounterSet reviewed, unreviewed, violations;
    private readonly CounterSet<BrakedBy> violationsBy;
    private readonly TimeProvider time;
    private readonly ILogger log;
    private volatile ImmutableList<(long At, StabilityMode Mode, double Lowest)> recent = [];

    public StabilityMetrics(MetricRegistry served, ServiceSettings settings, TimeProvider time, ILogger<StabilityMetrics> log)
    {
        (this.time, this.log) = (time, log);
        Limits limits = settings.Yard.Limits;
        ImmutableArray<Series<StabilityMode>> modes =
            Series.Of([StabilityMode.WheelOnRail, StabilityMode.WheelOnShoe], mode => [("criterion", mode)]);
        served.Gauge("hump_stability_limit_ratio", "The yard's limit, which no coefficient may fall below.", modes,
            mode => mode == StabilityMode.WheelOnRail ? limits.WheelOnRail : limits.WheelOnShoe);
        served.Gauge(
            "hump_stability_lowest_ratio", "The lowest estimated coefficient of the last 5 minutes; NaN with no cut.", modes,
            Lowest);
        coefficients = served.Histogram(
            "hump_stability_coefficient_ratio", "Each cut's lowest estimated coefficient.", modes,
            [1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 5, 10]);
        reviewed = served.CounterSet("hump_stability_reviewed_cuts_total", "Cuts whose coefficients have been estimated.");
        unreviewed =
            served.CounterSet("hump_stability_unreviewed_cuts_total", "Cuts whose stability is unknown, as a lost one's is.");
        violations =
            served.CounterSet(
                "hump_stability_violations_total", "Cuts in which some wagon is estimated to have been below a limit.");
        violationsBy = served.CounterSet(
            "hump_braked_violations_total", "The stability violations, by who braked them.", Series.Of<BrakedBy>("braked_by"));
    }

    public void Take(OfficeEvent officeEvent)
    {
        if (officeEvent is CutBraked braked && !waiting.Writer.TryWrite(braked.Report))
        {
            unreviewed.Add();
        }
    }

    public void Count(RunStability found, BrakedBy by = BrakedBy.Controller)
    {
        if (found is not { WasBelowLimit: { } wasBelow, LowestWheelOnRail: { } onRail })
        {
            unreviewed.Add();
            return;
        }

        Count(StabilityMode.WheelOnRail, onRail);
        if (found.LowestWheelOnShoe is { } onShoe)
        {
            Count(StabilityMode.WheelOnShoe, onShoe);
        }

        if (wasBelow)
        {
            violations.Add();
            violationsBy.Add(by);
        }

        reviewed.Add();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using CancellationTokenRegistration ending = stoppingToken.Register(() => waiting.Writer.TryComplete());
        while (await waiting.Reader.WaitToReadAsync(CancellationToken.None) && !stoppingToken.IsCancellationRequested)
        {
            CutReport cut = await waiting.Reader.ReadAsync(CancellationToken.None);
            try
            {
                Count(cut.RunStability, cut.BrakedBy);
            }
            catch (Exception failure)
            {
                // A fault in what only reports on the humping must not stop the service that controls it.
                unreviewed.Add();
                LogNotReviewed(cut.Train, cut.Cut, failure);
            }
        }
    }

    private void Count(StabilityMode mode, double lowest)
    {
        coefficients[mode].Add(lowest);

        // An older value that is no lower can never be the lowest again.
        recent = recent.RemoveAll(old => !IsRecent(old.At) || (old.Mode == mode && old.Lowest >= lowest))
            .Add((time.GetTimestamp(), mode, lowest));
    }

    private bool IsRecent(long at) => time.GetElapsedTime(at) <= Window;

    private double Lowest(StabilityMode mode) =>
        recent.Where(each => each.Mode == mode && IsRecent(each.At)).Min(each => (double?)each.Lowest) ?? double.NaN;

    [LoggerMessage(LogLevel.Error, "The stability of train {Train} cut {Cut} could not be estimated.")]
    private partial void LogNotReviewed(int train, int cut, Exception failure);
}
