using System.Text;
using HumpControl.Service.Scanning;
using static System.Globalization.CultureInfo;

namespace HumpControl.Service.Metrics;

/// <summary>
/// Histograms in Prometheus's text format 0.0.4. OpenTelemetry's own will not do: one is not served until it has a value, so
/// Prometheus would miss the first, and recording shares a lock with the scrape, which the scan must not.
/// </summary>
internal sealed class HistogramText
{
    private readonly List<(string Name, string Help, ImmutableArray<Series<Distribution>> Series)> families = [];

    public void Add(string name, string help, ImmutableArray<Series<Distribution>> series) => families.Add((name, help, series));

    public string Write()
    {
        StringBuilder text = new();
        foreach ((string name, string help, ImmutableArray<Series<Distribution>> series) in families)
        {
            text.Append(InvariantCulture, $"# TYPE {name} histogram\n# HELP {name} {help}\n");
            foreach ((Distribution values, KeyValuePair<string, object?>[] labels) in series)
            {
                long[] counts = values.RunningCounts();
                foreach ((int bucket, long count) in counts.Index())
                {
                    string bound = bucket < values.Bounds.Length ? values.Bounds[bucket].ToString(InvariantCulture) : "+Inf";
                    text.Append(InvariantCulture, $"{name}_bucket{Braced([.. labels, new("le", bound)])} {count}\n");
                }

                text.Append(InvariantCulture, $"{name}_sum{Braced(labels)} {values.Sum}\n");
                text.Append(InvariantCulture, $"{name}_count{Braced(labels)} {counts[^1]}\n");
            }
        }

        return text.ToString();
    }

    private static string Braced(KeyValuePair<string, object?>[] labels) => labels.Length == 0
        ? ""
        : "{" + string.Join(',', labels.Select(label => $"{label.Key}=\"{Escaped(label.Value)}\"")) + "}";

    private static string Escaped(object? value) => $"{value}".Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n");
}
