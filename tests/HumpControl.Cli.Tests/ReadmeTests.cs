using System.Text.RegularExpressions;
using HumpControl.Reporting;

namespace HumpControl.Cli.Tests;

/// <summary>Runs alone, because the README's paths need a working folder, and a process has only one.</summary>
[CollectionDefinition(nameof(ReadmeTests), DisableParallelization = true)]
[Collection(nameof(ReadmeTests))]
public sealed class ReadmeTests : IDisposable
{
    private const string TheseTests = "dotnet test";

    private readonly string formerFolder = Environment.CurrentDirectory;
    private readonly ScratchFolder scratch = new();

    public ReadmeTests()
    {
        foreach (string file in ((string[])["config", "hil/recordings"])
            .SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*", SearchOption.AllDirectories)))
        {
            string copy = scratch.PathOf(Path.GetRelativePath(Repository.PathOf(""), file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }

        Environment.CurrentDirectory = scratch.PathOf("");
    }

    public void Dispose()
    {
        Environment.CurrentDirectory = formerFolder;
        scratch.Dispose();
    }

    [Fact]
    public async Task Commands_run_in_their_order_and_exit_as_the_readme_says()
    {
        string[] lines = [.. ManualPage.Readme.CodeLines.Where(line => line != TheseTests)];
        Assert.NotEmpty(lines);

        foreach (string line in lines)
        {
            string[] arguments = ManualPage.ArgumentsOf(line);
            Assert.True(arguments is not null, $"No test runs this line: {line}");
            int expected = Regex.Match(line, @"#.*exits with (\d+)") is { Success: true } said ? int.Parse(said.Groups[1].Value, null) : 0;

            Humpctl run = arguments[0] == "demo" ? await StartDemoAsync(arguments) : await Humpctl.RunAsync(arguments);

            Assert.True(run.ExitCode == expected, $"{line}\nexited with {run.ExitCode}: {run.Error}");
            Assert.NotEmpty(run.Output);
            Assert.All(arguments.Where(word => Regex.IsMatch(word, @"\.(svg|html)$")), drawn => Assert.True(File.Exists(drawn), drawn));
        }
    }

    [Fact]
    public async Task Console_is_where_the_demo_listens_by_default()
    {
        string promised = Regex.Match(File.ReadAllText(ManualPage.Readme.FullPath), "<(http://[^>]+)>").Groups[1].Value;

        Humpctl help = await Humpctl.RunAsync("demo", "--help");

        Assert.Contains($"[default: {promised},", Regex.Replace(help.Output, @"\s+", " "));
    }

    /// <summary>The demo never ends, so it is interrupted once it has started. Its usual port may be taken.</summary>
    private static async Task<Humpctl> StartDemoAsync(string[] arguments)
    {
        using CancellationTokenSource interrupt = new(TimeSpan.FromMinutes(2));
        using WatchedOutput output = new("Ctrl+C stops.", interrupt);
        using StringWriter error = new();

        int exitCode =
            await Program.RunAsync([.. arguments, "--urls", "http://127.0.0.1:0"], new Terminal(output, error), interrupt.Token);

        Assert.Contains("The operator's console is at http://127.0.0.1:", output.ToString());
        return new Humpctl(exitCode, output.ToString(), error.ToString());
    }
}
