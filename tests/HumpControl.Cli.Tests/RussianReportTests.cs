namespace HumpControl.Cli.Tests;

public sealed class RussianReportTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Report_is_in_Russian_with_speeds_in_kmh_and_its_csv_stays_as_it_is()
    {
        string journal = folder.PathOf("hump.db"), train = folder.Write("1.csv", "wagon,type,gross_t,track\n69428142,gondola,85.9,1\n");
        await Humpctl.RunAsync("simulate", "--yard", Repository.PathOf("config/yards/small.yaml"), "--train", train, "--journal", journal);
        Task<Humpctl> Report(params string[] more) => Humpctl.RunAsync(["report", "--journal", journal, .. more]);

        double entryMps = (await Report("--wagon", "69428142", "--json")).Json
            .GetProperty("humps")[0].GetProperty("positions")[0].GetProperty("entry_mps").GetDouble();
        string page = (await Report("--wagon", "69428142", "--language", "ru", "--html", "-")).Output;

        Assert.Contains($">{entryMps * 3.6:0.00}<".Replace('.', ','), page);
        Assert.Contains("lang=\"ru\"", page);
        Assert.DoesNotMatch("[a-z]{3}", (await Report("--language", "ru")).Output.Replace("Small hump", "").Replace("hump", ""));
        Assert.Equal((await Report("--csv", "-")).Output, (await Report("--csv", "-", "--language", "ru")).Output);
    }
}
