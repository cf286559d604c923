using System.Diagnostics;
using System.Text;

namespace HumpControl.Cli.Tests;

public sealed class SavedFileTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("check", "config/trains/2401.csv", "train-form.xlsx")]
    [InlineData("check", "config/trains/2401.csv", "train-form.xls")]
    [InlineData("check", "config/profiles/sawtooth.csv", "profile.xlsx")]
    [InlineData("secure norms", "config/profiles/sawtooth.csv", "profile.xlsx")]
    [InlineData("secure norms", "config/profiles/sawtooth.csv", "profile.xls")]
    public async Task Workbook_gives_the_JSON_of_the_clean_file(string command, string clean, string workbook)
    {
        Task<Humpctl> Run(string path) => Humpctl.RunAsync([.. command.Split(' '), Repository.PathOf(path), "--json"]);

        Humpctl saved = await Run($"tests/HumpControl.Formats.Tests/Workbooks/{workbook}");

        Assert.Equal((0, (await Run(clean)).Output), (saved.ExitCode, saved.Output));
    }

    [Fact]
    public async Task Locale_changes_neither_the_numbers_nor_the_encoding()
    {
        string list = scratch.Write("list.csv", "WAGON,TYPE,GROSS_T,TRACK,HANDLING\nЖ1,ARTICULATED,76.6,3,\n");
        var start = new ProcessStartInfo("dotnet", [typeof(Program).Assembly.Location, "check", list])
        {
            RedirectStandardOutput = true,
            StandardOutputEncoding = Encoding.UTF8,
            Environment = { ["LC_ALL"] = "tr_TR.ISO-8859-1" },
        };

        using Process process = Process.Start(start);
        string output = await process.StandardOutput.ReadToEndAsync();

        Assert.Contains("gross: 76.6 t", output);
        Assert.Matches("Ж1 +│ articulated", output);
    }
}
