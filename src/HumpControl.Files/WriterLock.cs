namespace HumpControl.Files;

/// <summary>Keeps a second humpctl from a file, for as long as the first one lives or holds the lock.</summary>
public static class WriterLock
{
    /// <exception cref="LockedException">Another holds it.</exception>
    public static FileStream Take(string path)
    {
        PrivateFile.MakeFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
        string lockFile = Directory.Exists(path) ? throw new IOException("this is a folder") : $"{path}.lock";
        try
        {
            return PrivateFile.Open(lockFile, FileMode.OpenOrCreate, FileShare.None, FileOptions.DeleteOnClose);
        }
        catch (IOException failed) when (IsSharingViolation(failed))
        {
            throw new LockedException(failed);
        }
    }

    /// <summary>Linux's EWOULDBLOCK, macOS's, and Windows's ERROR_SHARING_VIOLATION.</summary>
    private static bool IsSharingViolation(IOException failed) => failed.HResult is 11 or 35 or unchecked((int)0x80070020);
}

public sealed class LockedException(Exception inner) : IOException("another humpctl is writing it", inner);
