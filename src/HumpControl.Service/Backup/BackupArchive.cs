using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using HumpControl.Recordings.Storage;

namespace HumpControl.Service.Backup;

/// <summary>A backup that is open for reading: a zip file with a manifest of its files' hashes.</summary>
internal sealed class BackupArchive : IDisposable
{
    public const string ManifestName = "backup.json";
    public const int Format = 1;

    private readonly string path;
    private readonly ZipArchive zip;

    /// <exception cref="InputException">It is missing, no backup, or newer.</exception>
    public BackupArchive(string path)
    {
        this.path = path;
        try
        {
            zip = File.Exists(path) ? ZipFile.OpenRead(path) : throw new InputException(path, 0, "no such file");
            using Stream listed = zip.GetEntry(ManifestName)?.Open() ?? throw new InvalidDataException();
            JsonElement manifest = JsonSerializer.Deserialize<JsonElement>(listed);
            Manifest = manifest.GetProperty("format").GetInt32() is var format and > Format
                ? throw new InputException(
                    path, 0, $"a newer HumpControl wrote this backup in format {format}; this one reads format {Format}")
                : manifest.Deserialize<Manifest>(StateJson.Options)!;
        }
        catch (Exception failed)
        {
            zip?.Dispose();
            throw failed as InputException ?? new InputException(
                path, 0,
                failed is IOException or UnauthorizedAccessException
                    ? $"cannot be read: {failed.Message}"
                    : "this is not a backup that 'humpctl backup' wrote, or it is cut short");
        }
    }

    public Manifest Manifest { get; }

    /// <summary>Returns the hash of what it copied.</summary>
    public static string Copy(Stream from, Stream to, CancellationToken stopping)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = from.Read(buffer)) > 0;)
        {
            stopping.ThrowIfCancellationRequested();
            hash.AppendData(buffer, 0, count);
            to.Write(buffer, 0, count);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <exception cref="InputException">It is not what was backed up.</exception>
    public void Extract(string name, Stream to, CancellationToken stopping)
    {
        try
        {
            using Stream from = zip.GetEntry(name)?.Open() ?? throw new InvalidDataException();
            if (Copy(from, to, stopping) != Manifest.Sha256.GetValueOrDefault(name))
            {
                throw new InvalidDataException();
            }
        }
        catch (InvalidDataException)
        {
            throw new InputException(path, 0, $"its {name} is damaged or missing");
        }
    }

    /// <inheritdoc cref="Extract"/>
    public byte[] BytesOf(string name)
    {
        using MemoryStream bytes = new();
        Extract(name, bytes, CancellationToken.None);
        return bytes.ToArray();
    }

    public void Dispose() => zip.Dispose();
}

/// <param name="Sha256">Of each file, by its name in the backup.</param>
internal sealed record Manifest(int Format, DateTimeOffset MadeAt, Dictionary<string, string> Sha256);
