using HumpControl.Formats;
using HumpControl.Formats.Reading;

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

    /// <summary>The file is replaced whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, byte[] bytes)
    {
        string draft = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            File.WriteAllBytes(draft, bytes);
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw new InputException(
                path, 0, $"cannot be written: {error.Message.Replace(draft, path, StringComparison.Ordinal)}");
        }
    }

    /// <summary>
    /// Refuses an output that is one of the inputs, which have been read. Their bytes tell, since links give a file many names.
    /// </summary>
    public static void KeepApart(string?[] outputs, string?[] inputs)
    {
        static long Length(string path) => (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
            is FileInfo { Exists: true } file ? file.Length : 0;

        static bool AreAlike(string one, string other) =>
            Length(one) == Length(other) && InputFile.Read(one).SequenceEqual(InputFile.Read(other));

        foreach (string output in outputs.OfType<string>().Where(path => File.Exists(path) && Length(path) > 0))
        {
            if (inputs.OfType<string>().Any(input => AreAlike(input, output)))
            {
                throw new InputException(output, 0, "this is an input, and would be overwritten; choose another name");
            }
        }
    }

    /// <summary>Keeps the file open for work that writes as it goes, and returns that work's result.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static T Stream<T>(string path, Func<TextWriter, T> work)
    {
        try
        {
            using StreamWriter file = File.CreateText(path);
            return work(file);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" })
        {
            throw new InputException(path, 0, $"cannot be written: {error.Message}");
        }
    }
}
