using HumpControl.Cli.Shell;
using HumpControl.Files;

namespace HumpControl.Cli.Tests;

public sealed class OutputFileTests : IDisposable
{
    private const string List = "wagon,type,gross_t,track\n1,tank,80,5\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--cuts")]
    [InlineData("--fault-log")]
    public async Task Simulation_does_not_write_a_table_over_its_hump_list(string option)
    {
        string train = folder.Write("train.csv", List);
        Humpctl run = await Humpctl.RunAsync("simulate", "--train", train, option, folder.PathOf("./train.csv"));

        Assert.Equal((2, List), (run.ExitCode, File.ReadAllText(train)));
        Assert.Contains("this is an input", run.Error);
    }

    [Theory]
    [InlineData("--fault-log")]
    [InlineData("--record")]
    [InlineData("--journal")]
    public async Task Simulation_does_not_write_two_outputs_to_one_file(string option)
    {
        string path = folder.Write("kept", "kept");
        Humpctl run = await Humpctl.RunAsync("simulate", "--cuts", path, option, path);

        Assert.Equal((2, "kept"), (run.ExitCode, File.ReadAllText(path)));
        Assert.Contains("two outputs", run.Error);
    }

    [Fact]
    public void Write_that_fails_half_way_leaves_the_older_file_and_no_draft()
    {
        string path = folder.Write("cuts.csv", "older");

        Assert.Throws<InputException>(() => OutputFile.Stream<int>(path, file =>
        {
            file.Write("half");
            file.Flush();
            throw new IOException("No space left on device");
        }));
        Assert.Equal("older", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.PathOf("")))));
    }

    [SkippableFact]
    public void Replaced_file_keeps_its_links_and_its_permissions()
    {
        if (OperatingSystem.IsWindows())
        {
            throw new SkipException("Windows has neither.");
        }

        (string path, string link) = (folder.Write("tokens.yaml", "older"), folder.PathOf("link.yaml"));
        const UnixFileMode shared = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead;
        File.SetUnixFileMode(path, shared);
        File.CreateSymbolicLink(link, path);

        OutputFile.Write(link, "newer");

        Assert.Equal(
            ("newer", shared, path), (File.ReadAllText(path), File.GetUnixFileMode(path), new FileInfo(link).LinkTarget));
    }
}
