using System.Text;

namespace HumpControl.Cli.Shell;

/// <summary>
/// A file that the user named for a command to write. It is replaced whole or not at all, and whatever is in the way throws
/// <see cref="InputException"/>.
/// </summary>
internal static class OutputFile
{
    /// <summary>Of the files that are kept beside a journal.</summary>
    private static readonly string[] JournalEndings = ["-wal", "-shm", ".lock", ".spare"];

    public static void Write(string path, string text) => Write(path, Encoding.UTF8.GetBytes(text));

    public static void Write(string path, byte[] bytes) => Write(path, file =>
    {
        file.Write(bytes);
        return bytes;
    });

    /// <summary>Keeps the file open for work that writes as it goes, and returns that work's result.</summary>
    public static T Stream<T>(string path, Func<TextWriter, T> work) => Write(path, file =>
    {
        using StreamWriter text = new(file, bufferSize: 1 << 16, leaveOpen: true);
        return work(text);
    });

    /// <summary>Files that are not there yet: all of them or none.</summary>
    public static void WriteNew((string Path, string Text)[] files)
    {
        InputFault[] taken = [.. files.Where(file => Path.Exists(file.Path))
            .Select(file => new InputFault(file.Path, 0, "exists already, and is never overwritten; name another folder"))];
        if (taken.Length > 0)
        {
            throw new InputException([.. taken]);
        }

        List<string> written = [];
        foreach ((string path, string text) in files)
        {
            try
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                using var file = new FileStream(path, FileMode.CreateNew);
                written.Add(path);
                file.Write(Encoding.UTF8.GetBytes(text));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                written.ForEach(File.Delete);
                throw new InputException(path, 0, $"cannot be written: {error.Message}");
            }
        }
    }

    /// <summary>
    /// Refuses two outputs of one name, and an output that is one of the inputs, which have been read. Their bytes tell, since
    /// links give a file many names.
    /// </summary>
    public static void KeepApart(string?[] outputs, string?[] inputs)
    {
        static bool AreAlike(string one, string other) =>
            WholeFile.LengthOf(one) == WholeFile.LengthOf(other) && InputFile.Read(one).SequenceEqual(InputFile.Read(other));

        HashSet<string> named = [];
        foreach (string output in outputs.OfType<string>().Where(path => !string.IsNullOrWhiteSpace(path)))
        {
            // Several outputs may share a terminal or the null device.
            if (!named.Add(Path.GetFullPath(output)) && !output.StartsWith("/dev/", StringComparison.Ordinal))
            {
                throw new InputException(output, 0, "this is named for two outputs; choose another name for one of them");
            }

            if (inputs.OfType<string>().Where(input => input != "").Any(input =>
                JournalEndings.Any(ending => Path.GetFullPath(input + ending) == Path.GetFullPath(output))))
            {
                throw new InputException(output, 0, "this is a journal, and would be overwritten; choose another name");
            }

            if (File.Exists(output) && WholeFile.HasData(output)
                && inputs.OfType<string>().Where(File.Exists).Any(input => AreAlike(input, output)))
            {
                throw new InputException(output, 0, "this is an input, and would be overwritten; choose another name");
            }
        }
    }

    private static T Write<T>(string path, Func<Stream, T> work)
    {
        try
        {
            return WholeFile.Write(path, work);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException { ParamName: "path" })
        {
            string cause = error.Message.Replace(WholeFile.DraftEnding, "", StringComparison.Ordinal);
            throw new InputException(path, 0, $"cannot be written: {cause}");
        }
    }
}
