using System.Collections.Immutable;
using System.Net;
using HumpControl.Formats;
using HumpControl.Formats.Reading;

namespace HumpControl.Service;

/// <summary>Where the API listens. It has no login, so only this machine may reach it.</summary>
public sealed class LoopbackUrls
{
    private LoopbackUrls(string source, ImmutableArray<IPEndPoint> endpoints) => (Source, Endpoints) = (source, endpoints);

    internal string Source { get; }

    internal ImmutableArray<IPEndPoint> Endpoints { get; }

    /// <param name="urls">Separated by semicolons. Port 0 takes any that is free.</param>
    /// <param name="source">The option or file to name in an <see cref="InputException"/>.</param>
    public static LoopbackUrls Parse(string urls, string source) =>
        new(source, [.. urls.TrimEnd(';').Split(';', StringSplitOptions.TrimEntries).Select(url => Endpoint(url, source))]);

    /// <summary>Null for any other host. No name is looked up: whoever owns a name can point it at loopback.</summary>
    internal static IPAddress? AddressOf(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback
        : IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address) ? address
        : null;

    private static IPEndPoint Endpoint(string url, string source) =>
        Uri.TryCreate(url, UriKind.Absolute, out Uri? uri) && uri is { Scheme: "http", PathAndQuery: "/" }
        && AddressOf(uri.Host) is { } address
            ? new IPEndPoint(address, uri.Port)
            : throw new InputException(
                source, 0, $"{Wording.Quote(url)} is not an http address on loopback, such as http://127.0.0.1:5080");
}
