using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using HumpControl.Field.Sites;
using HumpControl.Service.Settings;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace HumpControl.Service.Access;

/// <summary>The sockets that the API opens, checked before any is.</summary>
internal sealed class Listeners
{
    private static readonly TimeSpan ExpiryNotice = TimeSpan.FromDays(30);

    private readonly LoopbackUrls urls;
    private readonly HttpsConnectionAdapterOptions? tls;

    /// <exception cref="InputException">The network would be let in without tokens, or the certificate is bad.</exception>
    public Listeners(ServiceSettings settings)
    {
        urls = settings.Urls;
        if (!urls.AreAllLoopback && settings.Access.TokensPath is null)
        {
            throw new InputException(urls.Source, 0, "an address beyond loopback needs tokens");
        }

        tls = urls.Endpoints.Any(endpoint => endpoint.IsHttps)
            ? Load(settings.Access.Tls
                ?? throw new InputException(urls.Source, 0, "an https address needs a certificate and its key"))
            : null;
    }

    public IEnumerable<string> Warnings(DateTimeOffset now)
    {
        foreach ((IPEndPoint at, _) in urls.Endpoints.Where(each => !each.IsHttps && !IPAddress.IsLoopback(each.At.Address)))
        {
            yield return $"Tokens sent to {at} cross the network in clear. Set tls, and listen on https.";
        }

        // An old certificate is no reason not to control the hump.
        if (tls?.ServerCertificate?.NotAfter.ToUniversalTime() is { } end && end - now.UtcDateTime < ExpiryNotice)
        {
            yield return $"The TLS certificate is valid only until {end:yyyy-MM-dd}.";
        }
    }

    public void OpenOn(KestrelServerOptions kestrel)
    {
        ConnectionQuota quota = new();
        foreach ((IPEndPoint at, bool isHttps) in urls.Endpoints)
        {
            kestrel.Listen(at, listener =>
            {
                listener.Use(next => connection => quota.Admit(connection, () => next(connection)));
                if (isHttps)
                {
                    listener.UseHttps(tls!);
                }
            });
        }
    }

    private static HttpsConnectionAdapterOptions Load(TlsFiles files)
    {
        (string certificates, string key) = (TextFile.Read(files.CertificatePath), TextFile.Read(files.KeyPath));
        X509Certificate2Collection chain = [];
        try
        {
            chain.ImportFromPem(certificates);
            using X509Certificate2 own = X509Certificate2.CreateFromPem(certificates, key);
            if (own.Extensions.OfType<X509EnhancedKeyUsageExtension>()
                .Any(uses => uses.EnhancedKeyUsages["1.3.6.1.5.5.7.3.1"] is null))
            {
                throw new InputException(
                    files.CertificatePath, 0, "this certificate is not for a server: it lacks the use serverAuth");
            }

            // Windows serves TLS only with a key that has come through PKCS #12.
            return new()
            {
                ServerCertificate = X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), password: null),
                ServerCertificateChain = chain,
            };
        }
        catch (Exception wrong) when (wrong is CryptographicException or ArgumentException)
        {
            throw chain.Count == 0
                ? new InputException(files.CertificatePath, 0, "this is not a PEM certificate")
                : new InputException(
                    files.KeyPath, 0, "this is not the certificate's private key in PEM, or it has a passphrase");
        }
    }
}
