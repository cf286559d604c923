using System.Globalization;

namespace HumpControl.Journal.Reading;

/// <summary>A row's place in the order of time. Pages go by it, so rows written meanwhile neither repeat nor hide any.</summary>
public readonly record struct Bookmark(long AtMs, long Key)
{
    public static Bookmark Parse(string text, string source) =>
        text.Split('_') is [string at, string key] && long.TryParse(at, CultureInfo.InvariantCulture, out long atMs)
        && long.TryParse(key, CultureInfo.InvariantCulture, out long number)
            ? new Bookmark(atMs, number)
            : throw new InputException(source, 0, $"must be the 'next' of an earlier page, not {Wording.Quote(text)}");

    public override string ToString() => $"{AtMs}_{Key}";
}

/// <param name="To">The first moment that is left out.</param>
public sealed record HistoryQuery(DateTimeOffset? From = null, DateTimeOffset? To = null)
{
    public const int UsualRows = 100, MostRows = 1000;

    public string? Wagon { get; init; }

    public long? Train { get; init; }

    public Bookmark? Before { get; init; }

    public int Limit { get; init; } = UsualRows;
}
