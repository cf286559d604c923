using HumpControl.Formats;
using HumpControl.Formats.Recordings;

namespace HumpControl.Cli.Replays;

/// <summary>A recording that the user named for a command to write. It appears whole or not at all.</summary>
internal static class RecordingOutput
{
    /// <summary>Only an older recording or an empty file is replaced, so a slip of the hand cannot cost an input.</summary>
    /// <exception cref="InputException">The file cannot be written, or holds something else.</exception>
    public static T Write<T>(string path, Func<Stream, T> work)
    {
        try
        {
            // An empty one may be a pipe or a device, which must be written to and not replaced.
            if (new FileInfo(path) is { Exists: true, Length: 0 })
            {
                using FileStream empty = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                return InPlace(empty, work);
            }

            return Directory.Exists(path) ? throw new InputException(path, 0, "this is a folder, not a file")
                : File.Exists(path) && !RecordingReader.IsOne(path)
                    ? throw new InputException(path, 0, "this file is not a recording, and will not be overwritten")
                : ByDraft(path, work);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" })
        {
            string cause = error is DirectoryNotFoundException ? "there is no such folder" : error.Message;
            throw new InputException(path, 0, $"cannot be written: {cause}");
        }
    }

    private static T InPlace<T>(FileStream file, Func<Stream, T> work)
    {
        try
        {
            return work(file);
        }
        catch (InputException) when (file.CanSeek && file.Length > 0)
        {
            file.SetLength(0);
            throw;
        }
    }

    private static T ByDraft<T>(string path, Func<Stream, T> work)
    {
        string draft = $"{path}.{Environment.ProcessId}.part";
        FileStream file = new(draft, FileMode.Create, FileAccess.Write);
        try
        {
            T result;
            using (file)
            {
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
