using System.Diagnostics.Metrics;
using HumpControl.Service.Scanning;

namespace HumpControl.Service.Metrics;

/// <summary>
/// One service's metrics, under the very names that are served. Each is read when it is scraped, so every series is there from
/// the start, and whoever counts shares no lock with a scrape.
/// </summary>
internal sealed class MetricRegistry : IDisposable
{
    private static readonly ImmutableArray<Series<int>> Unlabelled = [new(0, [])];

    private readonly Dictionary<string, int> seriesCounts = [];

    // OpenTelemetry listens to the whole process, and picks meters by name alone.
    private readonly Meter meter = new($"HumpControl.{Guid.NewGuid():N}");

    public string MeterName => meter.Name;

    public HistogramText Histograms { get; } = new();

    public int SeriesOf(string name) => seriesCounts[name];

    public void Gauge(string name, string help, Func<double> read) => Gauge(name, help, Unlabelled, _ => read());

    public void Gauge<T>(string name, string help, ImmutableArray<Series<T>> series, Func<T, double> read) =>
        meter.CreateObservableGauge(name, Observer(name, series, read), description: help);

    public void Flag(string name, string help, Func<bool> read) => Flag(name, help, Unlabelled, _ => read());

    public void Flag<T>(string name, string help, ImmutableArray<Series<T>> series, Func<T, bool> read) =>
        Gauge(name, help, series, subject => read(subject) ? 1 : 0);

    public void Counter(string name, string help, Func<double> read) => Counter(name, help, Unlabelled, _ => read());

    public void Counter<T>(string name, string help, ImmutableArray<Series<T>> series, Func<T, double> read) =>
        meter.CreateObservableCounter(name, Observer(name, series, read), description: help);

    public CounterSet CounterSet(string name, string help)
    {
        CounterSet tally = new();
        Counter(name, help, () => tally.Count);
        return tally;
    }

    public CounterSet<T> CounterSet<T>(string name, string help, ImmutableArray<Series<T>> series)
        where T : notnull
    {
        CounterSet<T> tally = new(series.Select(each => each.Subject));
        Counter(name, help, series, subject => tally[subject]);
        return tally;
    }

    public Distribution Histogram(string name, string help, Distribution values)
    {
        Histograms.Add(name, help, [new(values, [])]);
        return values;
    }

    public Dictionary<T, Distribution> Histogram<T>(
        string name, string help, ImmutableArray<Series<T>> series, ImmutableArray<double> bounds)
        where T : notnull
    {
        Dictionary<T, Distribution> values = series.ToDictionary(each => each.Subject, _ => new Distribution(bounds));
        Histograms.Add(name, help, [.. series.Select(each => new Series<Distribution>(values[each.Subject], each.Labels))]);
        return values;
    }

    public void Dispose() => meter.Dispose();

    private Func<IEnumerable<Measurement<double>>> Observer<T>(
        string name, ImmutableArray<Series<T>> series, Func<T, double> read)
    {
        seriesCounts.Add(name, series.Length);
        return () => series.Select(each => new Measurement<double>(read(each.Subject), each.Labels));
    }
}
