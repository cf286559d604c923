namespace HumpControl.Files;

/// <summary>Writes a file so that it appears whole or not at all. A link is followed, and stays a link.</summary>
public static class WholeFile
{
    /// <summary>Follows the file's name until it is whole.</summary>
    public static readonly string DraftEnding = $".{Environment.ProcessId}.part";

    /// <summary>For a path that exists. False for an empty file, a pipe or a device.</summary>
    public static bool HasData(string path) => LengthOf(path) > 0;

    /// <inheritdoc cref="HasData"/>
    public static long LengthOf(string path) => Target(path) is FileInfo { Exists: true } file ? file.Length : 0;

    /// <summary>Returns the work's result. If the work throws, an older file is left as it was.</summary>
    public static T Write<T>(string path, Func<Stream, T> work) =>
        Directory.Exists(path) ? throw new IOException("this is a folder, not a file")
        : !File.Exists(path) ? ByDraft(path, work)
        : HasData(path) ? ByDraft(Target(path).FullName, work)
        : InPlace(path, work);

    private static FileSystemInfo Target(string path) =>
        new FileInfo(path).ResolveLinkTarget(returnFinalTarget: true) ?? new FileInfo(path);

    /// <summary>What looks empty may be a pipe or a device, which must be written to and not replaced.</summary>
    private static T InPlace<T>(string path, Func<Stream, T> work)
    {
        using FileStream file = new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
        try
        {
            return work(file);
        }
        catch
        {
            if (file.CanSeek && file.Length > 0)
            {
                file.SetLength(0);
            }

            throw;
        }
    }

    private static T ByDraft<T>(string path, Func<Stream, T> work)
    {
        string draft = Path.GetFullPath(path) + DraftEnding;
        FileStream file = new(draft, FileMode.Create, FileAccess.Write);
        try
        {
            T result;
            using (file)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(path));
                }

                result = work(file);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
            return result;
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
