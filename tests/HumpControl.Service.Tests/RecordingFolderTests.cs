using HumpControl.Field.Sites;
using HumpControl.Service.Recording;

namespace HumpControl.Service.Tests;

public sealed class RecordingFolderTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Theory]
    [InlineData(1_000_000_000, 3)]
    [InlineData(999_999_999, 2)]
    [InlineData(0, 1)]
    public void Oldest_recordings_make_room_for_the_journal_but_not_the_last_weeks(long freeBytes, int left)
    {
        DateTimeOffset now = new(2026, 3, 31, 0, 0, 0, TimeSpan.Zero);
        RecordingFolder kept = new(new RecordingPlace(folder, TimeSpan.FromDays(90), 20_000_000_000));
        string[] paths = [.. ((int[])[6, 8, 9]).Select(days => Record(now.AddDays(-days)))];

        kept.Tidy(now, kept.NewPath(now), freeBytes);

        Assert.Equal(paths[..left], paths.Where(File.Exists));

        string Record(DateTimeOffset at)
        {
            string path = kept.NewPath(at);
            File.Copy(Directory.GetFiles(Repository.PathOf("hil/recordings/format-1"), "*.humprec")[0], path);
            File.SetLastWriteTimeUtc(path, at.UtcDateTime);
            return path;
        }
    }
}
