using HumpControl.Formats;

namespace HumpControl.Cli.Frame;

/// <summary>A file that the user named for a command to write.</summary>
internal static class OutputFile
{
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, string text)
    {
        try
        {
            File.WriteAllText(path, text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, 0, $"cannot be written: {error.Message}");
        }
    }
}
