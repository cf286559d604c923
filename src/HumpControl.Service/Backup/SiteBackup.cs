using System.IO.Compression;
using System.Text.Json;
using HumpControl.Field.Sites;
using HumpControl.Journal.Storage;
using HumpControl.Recordings.Storage;

namespace HumpControl.Service.Backup;

/// <param name="Files">Those that were backed up, or put in place.</param>
public sealed record BackupResult(DateTimeOffset MadeAt, ImmutableArray<BackupPart> Files, ImmutableArray<string> Notes);

/// <summary>Writes a whole site into one file. It only reads the site, so the service may run meanwhile.</summary>
public static class SiteBackup
{
    /// <summary>The file appears whole or not at all, and only its owner may read it.</summary>
    /// <exception cref="InputException">A file of the site cannot be read, or the backup cannot be written.</exception>
    public static BackupResult Write(Site site, string sitePath, string path, bool withRecordings, CancellationToken stopping)
    {
        BackupPart[] parts = Parts(site, sitePath);
        if (File.Exists(path))
        {
            // Only a backup is replaced: the name may be that of one of the site's own files.
            new BackupArchive(path).Dispose();
        }

        (string draft, DateTimeOffset now) = ($"{Path.GetFullPath(path)}.{Environment.ProcessId}.part", DateTimeOffset.UtcNow);
        List<BackupPart> kept = [];
        try
        {
            using (FileStream file = PrivateFile.Open(draft, FileMode.Create))
            {
                using (ZipArchive zip = new(file, ZipArchiveMode.Create, leaveOpen: true))
                {
                    Manifest manifest = new(BackupArchive.Format, now, []);
                    foreach (BackupPart part in parts.Concat(withRecordings ? BackupPart.RecordingsOf(site) : []))
                    {
                        using Stream? source = Open(part, $"{draft}.db");
                        if (source is not null)
                        {
                            manifest.Sha256[part.Name] = Add(zip, part, source, stopping);
                            kept.Add(part);
                        }
                    }

                    using Stream listed = zip.CreateEntry(BackupArchive.ManifestName).Open();
                    JsonSerializer.Serialize(listed, manifest, StateJson.Options);
                }

                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception failed) when (PrivateFile.IsFailure(failed))
        {
            throw new InputException(path, 0, $"cannot be written: {failed.Message}");
        }
        finally
        {
            Array.ForEach(Array.FindAll([draft, $"{draft}.db"], File.Exists), File.Delete);
        }

        bool isSpare = site.JournalPath is { } journal && JournalFile.InUse(journal) != journal;
        return new(now, [.. kept], isSpare ? [$"{site.JournalPath} is unusable, so the backup has its spare instead."] : []);
    }

    private static BackupPart[] Parts(Site site, string sitePath)
    {
        BackupPart[] parts =
        [
            .. BackupPart.Of(site, sitePath)
                .Select(part => part.Name == BackupPart.Journal ? part with { Path = JournalFile.InUse(part.Path) } : part),
        ];

        // A nightly backup that looked in the wrong folder would otherwise seem to work for years.
        BackupPart[] records = Array.FindAll(parts, part => part.Name is BackupPart.State or BackupPart.Journal);
        return records is [var first, ..] && !records.Any(part => File.Exists(part.Path))
            ? throw new InputException(
                first.Path, 0,
                "no such file: the service has never run, this user may not see its files, or its state folder must be named "
                + $"in {StateFolder.Variable}")
            : parts;
    }

    private static string Add(ZipArchive zip, BackupPart part, Stream source, CancellationToken stopping)
    {
        ZipArchiveEntry entry =
            zip.CreateEntry(part.Name, part.IsRecording ? CompressionLevel.NoCompression : CompressionLevel.Fastest);

        // For whoever unpacks it with another program: a plain file with mode 0600.
        entry.ExternalAttributes = 0x8180 << 16;
        using Stream target = entry.Open();
        return BackupArchive.Copy(source, target, stopping);
    }

    /// <summary>Null if there is no such file, as when the service has just deleted an old recording.</summary>
    private static Stream? Open(BackupPart part, string scratch)
    {
        if (part.Name == BackupPart.Journal && File.Exists(part.Path))
        {
            PrivateFile.Open(scratch, FileMode.Create).Dispose();
            JournalFile.Copy(part.Path, scratch);
            return File.OpenRead(scratch);
        }

        try
        {
            FileStream file = new(part.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            if (part.Name != BackupPart.State)
            {
                return file;
            }

            // In one read: two saves later, the service overwrites these very blocks.
            using (file)
            {
                byte[] bytes = new byte[file.Length];
                file.ReadExactly(bytes);
                return new MemoryStream(bytes);
            }
        }
        catch (Exception failed) when (PrivateFile.IsFailure(failed))
        {
            return failed is FileNotFoundException or DirectoryNotFoundException
                ? null
                : throw new InputException(part.Path, 0, $"cannot be read: {failed.Message}");
        }
    }
}
