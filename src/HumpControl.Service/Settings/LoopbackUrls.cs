using System.Net;

namespace HumpControl.Service.Settings;

/// <summary>Where the API listens: on loopback, unless a site with tokens opens it to the network.</summary>
public sealed class LoopbackUrls
{
    private LoopbackUrls(string urls, string source, Func<string, string, (IPEndPoint, bool)> read) =>
        (Source, Endpoints) =
            (source, [.. urls.TrimEnd(';').Split(';', StringSplitOptions.TrimEntries).Select(url => read(url, source))]);

    internal string Source { get; }

    internal ImmutableArray<(IPEndPoint At, bool IsHttps)> Endpoints { get; }

    internal bool AreAllLoopback => Endpoints.All(endpoint => IPAddress.IsLoopback(endpoint.At.Address));

    /// <param name="urls">Separated by semicolons. Port 0 takes any that is free.</param>
    /// <param name="source">The option or file to name in an <see cref="InputException"/>.</param>
    public static LoopbackUrls Parse(string urls, string source) => new(urls, source, PlainLoopback);

    /// <summary>Also takes https and any IP address, which the service accepts only with a certificate and with tokens.</summary>
    /// <inheritdoc cref="Parse"/>
    public static LoopbackUrls ParseOrNetwork(string urls, string source) => new(urls, source, Any);

    /// <summary>Null for any other host. No name is looked up: whoever owns a name can point it at loopback.</summary>
    internal static IPAddress? AddressOf(string host) =>
        Literal(host) is { } address && IPAddress.IsLoopback(address) ? address : null;

    private static IPAddress? Literal(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback
        : IPAddress.TryParse(host, out IPAddress? address) ? address
        : null;

    private static (IPEndPoint At, bool IsHttps)? Read(string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out Uri? uri) && uri is { Scheme: "http" or "https", PathAndQuery: "/" }
        && Literal(uri.Host) is { } address
            ? (new IPEndPoint(address, uri.Port), uri.Scheme == "https")
            : null;

    private static (IPEndPoint, bool) PlainLoopback(string url, string source) =>
        Read(url) is { IsHttps: false } endpoint && IPAddress.IsLoopback(endpoint.At.Address)
            ? endpoint
            : throw new InputException(
                source, 0, $"{Wording.Quote(url)} is not an http address on loopback, such as http://127.0.0.1:5080");

    private static (IPEndPoint, bool) Any(string url, string source) => Read(url)
        ?? throw new InputException(
            source, 0, $"{Wording.Quote(url)} is not http or https with an IP address, such as https://0.0.0.0:5443");
}
