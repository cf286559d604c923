using System.Globalization;

namespace HumpControl.Service.Metrics;

/// <summary>One time series of a metric: what it is about, and its labels.</summary>
internal sealed record Series<T>(T Subject, KeyValuePair<string, object?>[] Labels);

/// <summary>The series of a metric are all listed at the start, from the yard and the site, so no traffic can add one.</summary>
internal static class Series
{
    public static ImmutableArray<Series<T>> Of<T>(IEnumerable<T> subjects, Func<T, (string Name, object Value)[]> labels) =>
    [
        .. subjects.Select(subject =>
            new Series<T>(
                subject, [.. labels(subject).Select(label => KeyValuePair.Create(label.Name, (object?)Spelt(label.Value)))])),
    ];

    public static ImmutableArray<Series<T>> Of<T>(string label)
        where T : struct, Enum => Of(Enum.GetValues<T>(), value => [(label, value)]);

    public static ImmutableArray<Series<Retarder>> OfRetarders(Yard yard) =>
        Of(yard.Retarders, retarder => [("retarder", retarder.Id), ("position", retarder.Position)]);

    public static ImmutableArray<Series<Route>> OfTracks(Yard yard) =>
        Of(yard.Routes.OrderBy(route => route.Track), route => [("track", route.Track)]);

    /// <summary>An enum is spelt as in the API.</summary>
    private static string Spelt(object value) => value is Enum named
        ? ApiJson.NameOf(named)
        : Wording.Printable(string.Create(CultureInfo.InvariantCulture, $"{value}"));
}
