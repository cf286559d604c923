using System.Globalization;
using HumpControl.Recordings.Storage;

namespace HumpControl.Cli.Options;

/// <summary>The recordings that a user named, one by one or by their folders.</summary>
internal static class RecordingFiles
{
    /// <summary>By the time at which each began.</summary>
    public static (string Path, DateTimeOffset At)[] InOrder(string[] sources, bool areFolders = false) =>
    [
        .. sources.SelectMany(source => FilesOf(source, areFolders || Directory.Exists(source)))
            .Select(path => (Path: path, At: StartOf(path))).OrderBy(file => file.At),
    ];

    /// <summary>A copy of a recording must not count twice.</summary>
    public static IEnumerable<(string Path, RecordingHeader Header)> WithoutCopies(IEnumerable<string> paths) =>
        paths.Select(path => (Path: path, Header: HeaderOf(path)))
            .DistinctBy(file => (file.Header.StartedAt, WholeFile.LengthOf(file.Path)));

    private static string[] FilesOf(string source, bool isFolder)
    {
        try
        {
            return !isFolder ? [source]
                : Directory.Exists(source) && Directory.GetFiles(source, $"*{RecordingWriter.Extension}") is [_, ..] files ? files
                : throw new InputException(source, 0, "there are no recordings here");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(source, 0, $"cannot be read: {error.Message}");
        }
    }

    /// <summary>By the name that the service gave it, if it has kept that, so that thousands need not be opened.</summary>
    private static DateTimeOffset StartOf(string path) => DateTimeOffset.TryParseExact(
        Path.GetFileNameWithoutExtension(path), "yyyy-MM-dd'T'HH-mm-ss.fff'Z'", CultureInfo.InvariantCulture,
        DateTimeStyles.AssumeUniversal, out DateTimeOffset start) ? start : HeaderOf(path).StartedAt;

    private static RecordingHeader HeaderOf(string path)
    {
        using RecordingReader recording = RecordingReader.Open(path);
        return recording.Header;
    }
}
