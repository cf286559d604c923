namespace HumpControl.Files;

/// <summary>Files that only their owner may read. On Windows they have the rights of their folder.</summary>
public static class PrivateFile
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    /// <summary>Unbuffered, so that a write fails where it is made.</summary>
    public static FileStream Open(
        string path, FileMode mode, FileShare share = FileShare.ReadWrite | FileShare.Delete,
        FileOptions options = FileOptions.None)
    {
        FileStreamOptions opening =
            new() { Mode = mode, Access = FileAccess.ReadWrite, Share = share, Options = options, BufferSize = 0 };
        if (!OperatingSystem.IsWindows())
        {
            opening.UnixCreateMode = OwnerOnly;
        }

        return new FileStream(path, opening);
    }

    /// <summary>Makes the folder if need be. A power cut leaves the old file or the new one, never a part of either.</summary>
    public static void Write(string path, ReadOnlySpan<byte> bytes, FileOwner owner = default)
    {
        string draft = $"{path}.{Guid.NewGuid():N}.part";
        MakeFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            using (FileStream file = Open(draft, FileMode.CreateNew))
            {
                file.Write(bytes);
                file.Flush(flushToDisk: true);
            }

            owner.Give(draft);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>One that exists is left as it is.</summary>
    public static void MakeFolder(string path) => _ = OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(path)
        : Directory.CreateDirectory(path, OwnerOnly | UnixFileMode.UserExecute);

    /// <summary>Closes a file that everyone may read. One that was shared with a group on purpose stays so.</summary>
    public static void Restrict(string path)
    {
        try
        {
            if (!OperatingSystem.IsWindows() && File.Exists(path) && File.GetUnixFileMode(path).HasFlag(UnixFileMode.OtherRead))
            {
                File.SetUnixFileMode(path, OwnerOnly);
            }
        }
        catch (Exception failed) when (failed is IOException or UnauthorizedAccessException)
        {
            // It is another user's, who has chosen to let this one read it.
        }
    }

    /// <summary>Whether a disk refused. .NET reports a limit on the size of files as an argument out of range.</summary>
    public static bool IsFailure(Exception failed) =>
        failed is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;
}
