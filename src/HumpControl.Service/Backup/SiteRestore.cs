using System.Text;
using HumpControl.Descriptions.Sites;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Sites;
using HumpControl.Journal.Storage;
using HumpControl.Service.Restart;

namespace HumpControl.Service.Backup;

/// <summary>Puts a backup's files where its site file says. Nothing changes until every one has been checked.</summary>
public sealed class SiteRestore
{
    private const string Staged = ".restoring";

    private readonly BackupArchive archive;
    private readonly Site site;
    private readonly List<string> notes = [];
    private int lastTrain;

    private SiteRestore(BackupArchive archive, Site site) => (this.archive, this.site) = (archive, site);

    /// <param name="sitePath">Where the site file is to be.</param>
    /// <param name="replaces">Files that are in the way are renamed. Otherwise they are refused.</param>
    /// <exception cref="InputException">The backup is bad, a service has the site, or a file is in the way.</exception>
    public static BackupResult Run(string path, string sitePath, bool replaces, CancellationToken stopping)
    {
        using BackupArchive archive = new(path);
        string Text(string name) => TextFile.Decode(archive.BytesOf(name), $"{path}: {name}");
        Site site = SiteFile.Parse(
            Text(BackupPart.SiteName), sitePath, YardFile.Parse(Text(BackupPart.Yard), $"{path}: {BackupPart.Yard}"),
            archive.Manifest.Sha256.ContainsKey(BackupPart.Calibration) ? archive.BytesOf(BackupPart.Calibration) : null);
        try
        {
            return new SiteRestore(archive, site).Run(sitePath, replaces, stopping);
        }
        catch (LockedException)
        {
            throw new InputException(sitePath, 0, "a service is running on this site's files; stop it first");
        }
        catch (Exception failed) when (PrivateFile.IsFailure(failed))
        {
            throw new InputException(sitePath, 0, $"cannot be restored: {failed.Message}");
        }
    }

    private BackupResult Run(string sitePath, bool replaces, CancellationToken stopping)
    {
        // One file may be both the certificate and its key, and is then the key's.
        BackupPart[] parts =
        [
            .. BackupPart.Of(site, sitePath).Where(part => archive.Manifest.Sha256.ContainsKey(part.Name))
                .OrderBy(part => part.IsPublic).DistinctBy(part => part.Path)
                .Concat(archive.Manifest.Sha256.Keys.Select(name => BackupPart.RecordingNamed(name, site)).OfType<BackupPart>())
                .Where(IsNeeded),
        ];
        Array.ForEach(parts, MakeFolder);
        using FileStream? state = site.StatePath is null ? null : WriterLock.Take(site.StatePath);
        using FileStream? journal = site.JournalPath is null ? null : WriterLock.Take(JournalFile.Resolved(site.JournalPath));
        if (!replaces && Array.FindAll(parts, part => Path.Exists(part.Path)) is [_, ..] taken)
        {
            throw new InputException(
                [.. taken.Select(part => new InputFault(part.Path, 0, "exists; --force renames it and restores over it"))]);
        }

        try
        {
            Array.ForEach(parts, part => Stage(part, stopping));
            if (site.StatePath is { } path)
            {
                // First, so that even a restore that is broken off leaves a service that comes up stopped.
                StateFile.MarkOutdated(path, lastTrain);
            }

            string ending = $".replaced-{DateTime.UtcNow:yyyyMMdd'T'HHmmssfff}";
            Array.ForEach(parts, part => Place(part, ending));
        }
        finally
        {
            Array.ForEach(parts, part => File.Delete(TargetOf(part) + Staged));
        }

        return new BackupResult(archive.Manifest.MadeAt, [.. parts], [.. notes]);
    }

    /// <summary>A link is followed, and stays a link.</summary>
    private static string TargetOf(BackupPart part) => JournalFile.Resolved(part.Path);

    /// <summary>A recording that is here is at least as long as the backup's, and a journal's file is not all of it.</summary>
    private bool IsNeeded(BackupPart part)
    {
        if (!File.Exists(part.Path) || part.Name == BackupPart.Journal)
        {
            return true;
        }

        using FileStream present = new(part.Path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return !part.IsRecording
            && BackupArchive.Copy(present, Stream.Null, CancellationToken.None) != archive.Manifest.Sha256[part.Name];
    }

    private FileOwner OwnerOf(BackupPart part) =>
        FileOwner.Of(part.Path, Path.GetDirectoryName(part.Path), site.StatePath, site.JournalPath, site.StateFolder.FullPath);

    private void MakeFolder(BackupPart part)
    {
        string folder = Path.GetDirectoryName(TargetOf(part))!;
        if (!Directory.Exists(folder))
        {
            Directory.CreateDirectory(folder);
            OwnerOf(part).Give(folder);
        }
    }

    private void Stage(BackupPart part, CancellationToken stopping)
    {
        string staged = TargetOf(part) + Staged;
        File.Delete(staged);
        using (FileStream file = part.IsPublic ? new(staged, FileMode.CreateNew) : PrivateFile.Open(staged, FileMode.CreateNew))
        {
            if (part.Name == BackupPart.State)
            {
                file.Write(StateToRestore(part.Path));
            }
            else
            {
                archive.Extract(part.Name, file, stopping);
            }

            file.Flush(flushToDisk: true);
        }

        if (!part.IsPublic)
        {
            OwnerOf(part).Give(staged);
        }
    }

    /// <summary>A lockout ends only by order, and an id is used only once, so the present file's are carried over.</summary>
    private byte[] StateToRestore(string path)
    {
        byte[] bytes = archive.BytesOf(BackupPart.State);
        SavedState backedUp = StateFile.Parse(Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF'), BackupPart.State, site.Yard);
        SavedState present = SavedState.None;
        try
        {
            present = StateFile.Read(path, site.Yard);
        }
        catch (InputException unfit)
        {
            notes.Add($"No lockout or closure is carried over from {path}: {unfit.Faults[0].Cause.Split(". ")[0]}.");
        }

        lastTrain = present.Shift.LastTrain;
        var inForce = present.Restrictions.Concat(backedUp.Restrictions)
            .DistinctBy(ticket => (ticket.Order, ticket.Detail.Retarder, ticket.Detail.Track));
        return backedUp.Damage is null ? StateFile.ToJson(backedUp with { Restrictions = [.. inForce] }, site.Yard) : bytes;
    }

    private void Place(BackupPart part, string ending)
    {
        string target = TargetOf(part);
        Action<string, string> move = part.Name == BackupPart.Journal ? JournalFile.Rename : File.Move;
        string[] rivals = part.Name == BackupPart.Journal ? [target, JournalFile.SpareOf(part.Path)] : [target];
        foreach (string old in rivals.Where(File.Exists))
        {
            move(old, old + ending);
            notes.Add($"What was at {old} is now {old}{ending}.");
        }

        move(target + Staged, target);
    }
}
