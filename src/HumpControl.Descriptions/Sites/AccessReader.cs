using System.Net;
using HumpControl.Descriptions.Yaml;
using HumpControl.Field.Sites;

namespace HumpControl.Descriptions.Sites;

/// <summary>Where a site's API listens, and who may use it. The files that it names are read when the service starts.</summary>
internal static class AccessReader
{
    private const int HighestRatePerS = 100_000;

    public static ApiAccess Read(YamlMap file, string folder, StateFolder kept)
    {
        string FullPath(YamlValue value) => Path.GetFullPath(SitePath.Read(value, folder));
        YamlMap? tls = file.Optional("tls")?.Map("certificate", "key");
        YamlMap? rates = file.Optional("rate_limits")?.Map("reads_per_s", "writes_per_s");
        ApiAccess usual = new();
        return new ApiAccess
        {
            // Sites in one folder share their tokens, so that a rig with a site file of its own finds the service's.
            TokensPath = SitePath.ReadKept(file.Optional("tokens"), folder, Path.Join(kept.FullPath, "tokens.yaml")),
            HasDefaultTokens = file.Optional("tokens") is null,
            Tls = tls is null ? null : new TlsFiles(FullPath(tls["certificate"]), FullPath(tls["key"])),
            ReadsPerS = rates?.Optional("reads_per_s")?.Integer(1, HighestRatePerS) ?? usual.ReadsPerS,
            WritesPerS = rates?.Optional("writes_per_s")?.Integer(1, HighestRatePerS) ?? usual.WritesPerS,
        };
    }

    public static string ReadListen(YamlMap file)
    {
        (YamlValue? listen, YamlValue? tls) = (file.Optional("listen"), file.Optional("tls"));
        string url = listen?.Text() ?? Site.DefaultListen;
        if (!Uri.TryCreate(url, UriKind.Absolute, out Uri? uri) || uri is not { Scheme: "http" or "https", PathAndQuery: "/" }
            || !(uri.IsLoopback || IPAddress.TryParse(uri.Host, out _)))
        {
            listen?.Refuse(
                $"listen must be http or https with an IP address, such as {Site.DefaultListen}, not {Wording.Quote(url)}");
        }
        else if (!uri.IsLoopback && file.Optional("tokens") is { IsNone: true })
        {
            listen?.Refuse("listen must be an http address on loopback unless the site has tokens; remove 'tokens: none'");
        }
        else if (uri.Scheme == "https" && tls is null)
        {
            listen?.Refuse("an https address needs 'tls: {certificate: FILE, key: FILE}'");
        }
        else if (uri.Scheme == "http")
        {
            tls?.Refuse("tls would not be used, since listen is not an https address");
        }

        return url;
    }
}
