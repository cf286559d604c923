using HumpControl.Formats;

namespace HumpControl.Cli.Frame;

/// <summary>A file that the user named for a command to write.</summary>
internal static class OutputFile
{
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, string text) => Stream(path, file =>
    {
        file.Write(text);
        return text;
    });

    /// <summary>Keeps the file open for work that writes as it goes, and returns that work's result.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static T Stream<T>(string path, Func<TextWriter, T> work)
    {
        try
        {
            using StreamWriter file = File.CreateText(path);
            return work(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" })
        {
            throw new InputException(path, 0, $"cannot be written: {error.Message}");
        }
    }
}
