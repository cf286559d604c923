using System.IO.Compression;
using System.Text.Json.Nodes;

namespace HumpControl.Cli.Tests;

public sealed class BackupCommandTests
{
    [Fact]
    public async Task Site_backed_up_under_a_busy_service_runs_elsewhere_with_all_that_it_had()
    {
        await using RunningSite site = new();
        string backup = site.PathOf("north.zip"), moved = site.PathOf("elsewhere/site.yaml");
        await site.Start();
        await site.Order("close_track", ", 'track': 2, 'reason': 'Broken rail'");
        await site.Send("trains?name=first", "wagon,type,gross_t,track,note\n1,tank,80,1,leaks\n");
        await site.Get(
            "trains/1/amendments",
            "{'revision': 1, 'amend': 'rule', 'rulings': [{'note': 'leaks', 'handling': 'careful', 'remember': true}]}");
        await RunningSite.Until(async () => (await site.Get("history/trains"))["items"].AsArray().Count == 1);

        Task<Humpctl> copying = Task.Run(() => Humpctl.RunAsync("backup", backup, "--config", site.SitePath));
        while (!copying.IsCompleted)
        {
            await site.Order("resume");
        }

        Assert.Equal((0, ""), ((await copying).ExitCode, (await copying).Error));
        Assert.Contains("stop it first", (await Humpctl.RunAsync("restore", backup, "--config", site.SitePath, "--force")).Error);
        await site.Stop();
        Assert.Equal(0, (await Humpctl.RunAsync("restore", backup, "--config", moved)).ExitCode);
        string recording = Directory.GetFiles(site.PathOf("elsewhere/recordings")).Single();
        Assert.Equal(0, (await Humpctl.RunAsync("replay", recording)).ExitCode);
        Assert.Equal(0, (await Humpctl.RunAsync("report", "--config", moved, "--check")).ExitCode);
        Assert.Equal(File.ReadAllText(site.PathOf("viewer.token")), File.ReadAllText(site.PathOf("elsewhere/viewer.token")));
        Assert.All((string[])[backup, recording, site.PathOf("elsewhere/journal.db")], path => Assert.True(
            OperatingSystem.IsWindows() || File.GetUnixFileMode(path) == (UnixFileMode.UserRead | UnixFileMode.UserWrite)));

        site.SitePath = moved;
        JsonNode status = await site.Start();

        Assert.Equal(("stopped", "Broken rail"), ((string)status["mode"], (string)status["restrictions"][0]["reason"]));
        Assert.Contains("from a backup", (string)status["start_warnings"][0]);
        Assert.Equal("1 first waiting", await site.Trains());
        Assert.Equal("leaks", (string)(await site.Get("marks"))["remembered"][0]["note"]);
        Assert.Contains((await site.Get("history/orders?limit=1000"))["items"].AsArray(), order => $"{order["order"]}" == "close_track");
    }

    [Fact]
    public async Task Restoring_over_a_site_deletes_no_file_ends_no_lockout_and_reuses_no_id()
    {
        await using RunningSite site = new();
        string backup = site.PathOf("north.zip");
        Task<Humpctl> Run(params string[] args) => Humpctl.RunAsync([.. args, "--config", site.SitePath]);
        Assert.Contains("has never run", (await Run("backup", backup)).Error);
        await site.Start();
        await site.Stop();
        Assert.Contains("not a backup", (await Run("backup", site.PathOf("journal.db"))).Error);
        await Run("backup", backup, "--no-recordings");
        await site.Start();
        await site.Order("lock_out", ", 'retarder': 'R-T1', 'reason': 'Shoes'");
        await site.Load("later");
        await site.Stop();

        Assert.Contains("journal.db: exists; --force", (await Run("restore", backup)).Error);
        File.Copy(backup, site.PathOf("damaged.zip"));
        using (ZipArchive zip = ZipFile.Open(site.PathOf("damaged.zip"), ZipArchiveMode.Update))
        using (Stream journal = zip.GetEntry("journal.db").Open())
        {
            journal.Position = 5000;
            journal.Write("rot"u8);
        }

        string[] files = Directory.GetFiles(site.PathOf(""));
        Assert.Contains("its journal.db is damaged", (await Run("restore", site.PathOf("damaged.zip"), "--force")).Error);
        Assert.Equal(files.Order(), Directory.GetFiles(site.PathOf("")).Order());
        Assert.Equal(0, (await Run("restore", backup, "--force")).ExitCode);

        Assert.Single(Directory.GetFiles(site.PathOf(""), "journal.db.replaced-*"));
        Assert.Equal("R-T1", (string)(await site.Start())["restrictions"][0]["retarder"]);
        Assert.Equal(("", 2), (await site.Trains(), (await site.Load("next")).Id));
    }
}
