using HumpControl.Field.Sites;
using HumpControl.Recordings.Storage;

namespace HumpControl.Recordings.Replays;

/// <summary>A recording or an export that the user named for a command to write. It appears whole or not at all.</summary>
public static class RecordingOutput
{
    /// <summary>Only an older recording or an empty file is replaced, so a slip of the hand cannot cost an input.</summary>
    /// <exception cref="InputException">The file cannot be written, or holds something else.</exception>
    public static T Write<T>(string path, Func<Stream, T> work) => Write(path, work, isRecording: true);

    /// <summary>An export replaces any file but a recording.</summary>
    /// <exception cref="InputException">The file cannot be written, or is a recording.</exception>
    public static T WriteExport<T>(string path, Func<Stream, T> work) => Write(path, work, isRecording: false);

    private static T Write<T>(string path, Func<Stream, T> work, bool isRecording)
    {
        try
        {
            return Directory.Exists(path) ? throw new InputException(path, 0, "this is a folder, not a file")
                : File.Exists(path) && WholeFile.HasData(path) && RecordingReader.IsOne(path) != isRecording
                    ? throw new InputException(
                        path, 0, $"this file is {(isRecording ? "not " : "")}a recording, and will not be overwritten")
                : WholeFile.Write(path, work);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" })
        {
            string cause = error is DirectoryNotFoundException ? "there is no such folder" : error.Message;
            throw new InputException(path, 0, $"cannot be written: {cause}");
        }
    }

    /// <summary>Makes the folder, so that a bad name shows before any work is done. Nothing in it is ever deleted.</summary>
    /// <exception cref="InputException">It cannot be made.</exception>
    public static RecordingPlace Folder(string path)
    {
        try
        {
            return new RecordingPlace(Directory.CreateDirectory(path).FullName);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, 0, $"cannot be a folder for recordings: {error.Message}");
        }
    }
}
