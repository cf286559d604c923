using System.Runtime.InteropServices;
using System.Security.Cryptography;
using HumpControl.Descriptions.Sites;
using HumpControl.Service.Settings;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Access;

/// <summary>The tokens in force. It follows their file, since a restart to revoke one would stop the humping.</summary>
internal sealed partial class TokenStore : BackgroundService
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);

    private readonly string? path;
    private readonly TimeProvider time;
    private readonly ILogger<TokenStore> log;
    private volatile Held[] held = [];
    private (DateTime WrittenAt, long Bytes) stamp;
    private string? complaint;

    /// <exception cref="InputException">The site names a token file that is missing, damaged or empty.</exception>
    public TokenStore(ServiceSettings settings, TimeProvider time, ILogger<TokenStore> log)
    {
        (path, this.time, this.log) = (settings.Access.TokensPath, time, log);
        OpensMetricsOnLoopback = settings.Access.HasDefaultTokens;
        DefaultTokens.MakeIfFirst(settings.Access);
        foreach (Role role in Enum.GetValues<Role>().Reverse())
        {
            if (DefaultTokens.SecretPath(settings.Access, role) is { } secret && File.Exists(secret))
            {
                string name = TokenFile.NameOf(role);
                LogSecretsPlace(name, secret);
            }
        }

        if (path is not null)
        {
            PrivateFile.Restrict(path);
            stamp = StampOf(path);
            Hold(Path.Exists(path) && TokenFile.Load(path) is { IsEmpty: false } tokens
                ? tokens
                : throw new InputException(path, 0, "there are no tokens here; make one with 'humpctl token add'"));
        }
    }

    public bool AreRequired => path is not null;

    /// <summary>A site that never asked for tokens has given its Prometheus none.</summary>
    public bool OpensMetricsOnLoopback { get; }

    /// <summary>Null for an unknown secret. The time taken says nothing of how near it came, or to which token.</summary>
    public Caller? Admit(string secret, out CancellationToken revoked)
    {
        ReadOnlySpan<byte> hash = MemoryMarshal.AsBytes(Token.HashOf(secret).AsSpan());
        Held? found = null;
        foreach (Held each in held)
        {
            found =
                CryptographicOperations.FixedTimeEquals(hash, MemoryMarshal.AsBytes(each.Token.Sha256.AsSpan())) ? each : found;
        }

        revoked = found?.Revoked.Token ?? default;
        return found is null ? null : new Caller(found.Token.Name, found.Token.Role);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (path is not null && !stoppingToken.IsCancellationRequested)
        {
            await Task.Delay(BetweenLooks, time, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Follow(path);
        }
    }

    private static (DateTime, long) StampOf(string path) =>
        (File.GetLastWriteTimeUtc(path), new FileInfo(path) is { Exists: true } file ? file.Length : 0);

    /// <summary>A damaged file changes nothing: locking the operator out would take the console's stop button away.</summary>
    private void Follow(string file)
    {
        try
        {
            if (StampOf(file) is var now && (now != stamp || complaint is not null))
            {
                Hold(TokenFile.Load(file));
                (stamp, complaint) = (now, null);
                LogReloaded(file, held.Length);
            }
        }
        catch (Exception failed) when (failed is InputException or IOException or UnauthorizedAccessException)
        {
            if (complaint != failed.Message)
            {
                LogUnreadable(complaint = failed.Message);
            }
        }
    }

    private void Hold(ImmutableArray<Token> tokens)
    {
        Held[] before = held;
        held = [.. tokens.Select(token => Array.Find(before, old => old.Token == token) ?? new Held(token, new()))];
        foreach (Held gone in before.Except(held))
        {
            gone.Revoked.Cancel();
        }
    }

    [LoggerMessage(LogLevel.Information, "The {Role}'s token is in {Path}")]
    private partial void LogSecretsPlace(string role, string path);

    [LoggerMessage(LogLevel.Information, "{Path} has changed. Tokens in force: {Count}.")]
    private partial void LogReloaded(string path, int count);

    [LoggerMessage(LogLevel.Error, "The tokens stay as they were, since their file cannot be read: {Cause}")]
    private partial void LogUnreadable(string cause);

    private sealed record Held(Token Token, CancellationTokenSource Revoked);
}
