using System.Text.Json.Serialization;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Sites;
using HumpControl.Recordings.Storage;

namespace HumpControl.Service.Backup;

/// <summary>One of a site's files.</summary>
/// <param name="Name">In a backup. It says what the file is, and the site file says where it belongs.</param>
/// <param name="Path">Its full path on this machine.</param>
public sealed record BackupPart(string Name, string Path)
{
    internal const string SiteName = "site.yaml", Yard = "yard.yaml", State = "state.json", Journal = "journal.db";

    /// <summary>It has no ending, since it may be text or a workbook.</summary>
    internal const string Calibration = "calibration";

    private const string Certificate = "tls.pem", Recordings = "recordings/";

    [JsonIgnore]
    public bool IsRecording => Name.StartsWith(Recordings, StringComparison.Ordinal);

    /// <summary>People write these, and they hold no secret and no record.</summary>
    internal bool IsPublic => Name is SiteName or Yard or Calibration or Certificate;

    /// <summary>All but the recordings, whether or not they exist. The state file is copied after the journal.</summary>
    internal static IEnumerable<BackupPart> Of(Site site, string sitePath)
    {
        (string Name, string? Path)[] parts =
        [
            (SiteName, System.IO.Path.GetFullPath(sitePath)),
            (Yard, site.YardPath),
            (Calibration, site.CalibrationPath),
            (Journal, site.JournalPath),
            (State, site.StatePath),
            ("tokens.yaml", site.Access.TokensPath),
            ("operator.token", DefaultTokens.SecretPath(site.Access, Role.Operator)),
            ("viewer.token", DefaultTokens.SecretPath(site.Access, Role.Viewer)),
            (Certificate, site.Access.Tls?.CertificatePath),
            ("tls.key", site.Access.Tls?.KeyPath),
        ];
        return parts.Where(part => part.Path is not null).Select(part => new BackupPart(part.Name, part.Path!));
    }

    internal static IEnumerable<BackupPart> RecordingsOf(Site site) =>
        site.Recordings?.Folder is { } folder && Directory.Exists(folder)
            ? Directory.GetFiles(folder, $"*{RecordingWriter.Extension}").Order(StringComparer.Ordinal)
                .Select(path => new BackupPart(Recordings + System.IO.Path.GetFileName(path), path))
            : [];

    /// <summary>Null for a name that is not simply a file's in the folder of recordings.</summary>
    internal static BackupPart? RecordingNamed(string name, Site site) =>
        System.IO.Path.GetFileName(name) is var file && name == Recordings + file
        && file.EndsWith(RecordingWriter.Extension, StringComparison.Ordinal) && site.Recordings is { } place
            ? new BackupPart(name, System.IO.Path.Join(place.Folder, file))
            : null;
}
