namespace HumpControl.Field.Sites;

/// <summary>The full paths of a PEM certificate, with any chain behind it, and of its private key.</summary>
public sealed record TlsFiles(string CertificatePath, string KeyPath);

/// <summary>Who may use the HTTP API, and how much.</summary>
public sealed record ApiAccess
{
    /// <summary>The full path of the token file. With none, any program on the machine is an operator.</summary>
    public string? TokensPath { get; init; }

    /// <summary>
    /// The site names no token file, so the service makes its first tokens itself, and leaves /metrics open on loopback.
    /// </summary>
    public bool HasDefaultTokens { get; init; }

    /// <summary>For an https address.</summary>
    public TlsFiles? Tls { get; init; }

    /// <summary>Each caller's GET requests. The rig alone makes 2000 a second at 1000 times real time.</summary>
    public int ReadsPerS { get; init; } = 10_000;

    /// <summary>Each caller's other requests, stop orders aside.</summary>
    public int WritesPerS { get; init; } = 200;
}
