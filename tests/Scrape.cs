using System.Globalization;

namespace HumpControl.Tests;

/// <summary>
/// One reply from /metrics. A series goes by its name and its labels as they are written, without empty braces.
/// </summary>
internal sealed class Scrape(string text)
{
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    public string Text => text;

    public Dictionary<string, double> Values { get; } = text.Split('\n').Where(line => line is [not '#', ..]).ToDictionary(
        line => line[..line.LastIndexOf(' ')].Replace("{}", ""),
        line => double.Parse(line[line.LastIndexOf(' ')..], CultureInfo.InvariantCulture));

    public IEnumerable<(string Name, string Type)> Families => text.Split('\n')
        .Where(line => line.StartsWith("# TYPE ", StringComparison.Ordinal))
        .Select(line => (line.Split(' ')[2], line.Split(' ')[3]));

    /// <summary>The sum of the metric's series that have all these labels, of which there must be one.</summary>
    public double this[string name, params string[] labels] =>
        Values.Where(series => series.Key.Split('{')[0] == name && labels.All(series.Key.Contains))
            .Select(series => series.Value).Aggregate((sum, value) => sum + value);

    public static async Task<Scrape> OfAsync(Uri service) => new(await Http.GetStringAsync(new Uri(service, "/metrics")));

    /// <summary>Scrapes until the reply is as awaited.</summary>
    public static async Task<Scrape> OnceAsync(Uri service, Func<Scrape, bool> awaited)
    {
        using CancellationTokenSource patience = new(TimeSpan.FromSeconds(60));
        while (true)
        {
            Scrape scrape = await OfAsync(service);
            if (awaited(scrape))
            {
                return scrape;
            }

            await Task.Delay(100, patience.Token);
        }
    }
}
