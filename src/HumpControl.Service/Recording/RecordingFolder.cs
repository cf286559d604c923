using System.Text.RegularExpressions;
using HumpControl.Field.Sites;
using HumpControl.Recordings.Storage;

namespace HumpControl.Service.Recording;

/// <summary>
/// Names recordings by their start, and deletes old ones. A file that was renamed, or is no recording, is left alone.
/// </summary>
internal sealed partial class RecordingFolder(RecordingPlace place)
{
    public const string DraftSuffix = ".part";

    /// <summary>The journal shares the disk, and its entries matter more than old recordings.</summary>
    private const long LeftFreeBytes = 1_000_000_000;

    /// <summary>Whatever fills the disk, an inquiry still finds these.</summary>
    private static readonly TimeSpan KeptOnFullDisk = TimeSpan.FromDays(7);

    /// <summary>Those seen to be recordings, so that thousands need not be opened after every train.</summary>
    private readonly HashSet<string> known = [];

    /// <summary>A clock that was set back may come upon a name again.</summary>
    public string NewPath(DateTimeOffset startedAt)
    {
        PrivateFile.MakeFolder(place.Folder);
        string stem = Path.Combine(place.Folder, $"{startedAt.UtcDateTime:yyyy-MM-dd'T'HH-mm-ss.fff}Z");
        return Enumerable.Range(1, int.MaxValue)
            .Select(count => $"{stem}{(count > 1 ? $"_{count}" : "")}{RecordingWriter.Extension}")
            .First(path => !Path.Exists(path) && !Path.Exists(path + DraftSuffix));
    }

    /// <summary>The newest are kept first. The file now being begun is not counted.</summary>
    /// <exception cref="IOException">One could not be deleted. The others have been.</exception>
    public void Tidy(DateTimeOffset now, string newPath, long freeBytes)
    {
        if (place is { KeepFor: null, KeepBytes: null })
        {
            return;
        }

        FileInfo[] files =
        [
            .. new DirectoryInfo(place.Folder).GetFiles().Where(file => OwnName().IsMatch(file.Name) && file.LinkTarget is null)
                .Where(file => !file.Name.StartsWith(Path.GetFileName(newPath), StringComparison.Ordinal))
                .OrderByDescending(file => file.Name, StringComparer.Ordinal),
        ];
        (long bytes, long roomBytes, string? trouble) = (0, freeBytes - LeftFreeBytes + files.Sum(file => file.Length), null);
        foreach (FileInfo file in files)
        {
            try
            {
                // A draft that a kill left behind may be empty.
                bool isOurs = (file.Length == 0 && file.Extension == DraftSuffix) || known.Contains(file.Name) || IsOne(file);
                bytes += isOurs ? file.Length : 0;
                TimeSpan age = now - file.LastWriteTimeUtc;
                if (isOurs && (bytes > place.KeepBytes || age > place.KeepFor || (bytes > roomBytes && age > KeptOnFullDisk)))
                {
                    known.Remove(file.Name);
                    file.Delete();
                }
                else if (isOurs)
                {
                    PrivateFile.Restrict(file.FullName);
                }
            }
            catch (Exception failed) when (failed is IOException or UnauthorizedAccessException)
            {
                trouble = failed.Message;
            }
        }

        if (trouble is not null)
        {
            throw new IOException(trouble);
        }
    }

    private bool IsOne(FileInfo file) => file.Length > 0 && RecordingReader.IsOne(file.FullName) && known.Add(file.Name);

    [GeneratedRegex(@"^[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}-[0-9]{2}-[0-9]{2}\.[0-9]{3}Z(_[0-9]+)?\.humprec(\.part)?\z")]
    private static partial Regex OwnName();
}
