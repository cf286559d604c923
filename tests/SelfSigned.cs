using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace HumpControl.Tests;

internal static class SelfSigned
{
    /// <summary>Writes NAME.pem and NAME.key for 127.0.0.1, and returns their paths.</summary>
    public static (string Certificate, string Key) Write(string pathOfName, int days = 365)
    {
        using ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = new("CN=hump", key, HashAlgorithmName.SHA256);
        SubjectAlternativeNameBuilder names = new();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 certificate =
            request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(days));
        File.WriteAllText($"{pathOfName}.pem", certificate.ExportCertificatePem());
        File.WriteAllText($"{pathOfName}.key", key.ExportPkcs8PrivateKeyPem());
        return ($"{pathOfName}.pem", $"{pathOfName}.key");
    }
}
