using System.Security.Cryptography;
using System.Text;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Sites;
using HumpControl.Reporting;
using HumpControl.Rig.Truth;
using HumpControl.Rig.Wire;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Cli.Tests;

public sealed class TokenCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Token_is_shown_once_kept_as_its_hash_and_revoked_by_name()
    {
        const string Name = "Пост #1: it's {x}";
        string site = Site("tokens: tokens.yaml");
        string secret = (await Token(site, "add", Name, "--role", "operator")).Output.Trim();
        await Token(site, "add", "null", "--role", "viewer");

        string kept = File.ReadAllText(folder.PathOf("tokens.yaml"));
        Assert.Matches("^hump_[A-Za-z0-9_-]{43}$", secret);
        Assert.DoesNotContain(secret[5..], kept);
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(secret))), kept);
        Assert.Contains("already", (await Token(site, "add", "NULL", "--role", "operator")).Error);
        Assert.Contains("unknown token 'nul'", (await Token(site, "revoke", "nul")).Error);
        Assert.Equal(2, (await Token(site, "add", "other", "--role", "7")).ExitCode);
        Assert.Equal(kept, File.ReadAllText(folder.PathOf("tokens.yaml")));

        await Token(site, "revoke", "null");
        var left = (await Token(site, "list", "--json")).Json.GetProperty("tokens").EnumerateArray().Single();
        Assert.Equal((Name, "operator"), (left.GetProperty("name").GetString(), left.GetProperty("role").GetString()));
    }

    [Fact]
    public async Task Secret_pasted_in_place_of_its_hash_is_refused_and_not_repeated()
    {
        folder.Write("tokens.yaml", "format: 1\ntokens:\n  - {name: a, role: viewer, sha256: hump_secret}\n");

        Humpctl refused = await Token(Site("tokens: tokens.yaml"), "list");

        Assert.Contains("tokens.yaml:3: sha256 must be", refused.Error);
        Assert.DoesNotContain("hump_secret", refused.Error);
    }

    [Theory]
    [InlineData("listen: http://0.0.0.0:5080\ntokens: none", "run", "site.yaml:4: listen must be an http address on loopback unless the site has tokens")]
    [InlineData("listen: https://127.0.0.1:5443", "run", "site.yaml:4: an https address needs 'tls")]
    [InlineData("tls: {certificate: a.pem, key: a.key}", "run", "site.yaml:4: tls would not be used")]
    [InlineData("tokens: tokens.yaml", "rig", "--token-file: the site has tokens")]
    public async Task Site_whose_access_cannot_work_is_refused(string line, string command, string cause)
    {
        Humpctl refused = await Humpctl.RunAsync(command, "--config", Site(line));
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains(cause, refused.Error);
    }

    [Fact]
    public async Task Staff_reach_an_https_service_with_their_token_and_give_every_order_with_its_details()
    {
        SelfSigned.Write(folder.PathOf("hump"));
        SelfSigned.Write(folder.PathOf("other"));
        string path = Site(
            $"listen: https://127.0.0.1:{SiteCommandTests.FreePort()}\ntokens: tokens.yaml\ntls: {{certificate: hump.pem, key: hump.key}}");
        string tokenFile = folder.Write("rig.token", (await Token(path, "add", "rig", "--role", "operator")).Output);
        Site site = SiteFile.Load(path);
        Options.StaffTokenOption option = new();
        HttpOfficeClient Open(Site of) =>
            option.OpenDesk(new System.CommandLine.Command("rig") { option }.Parse(["--token-file", tokenFile]), of, path);
        using CancellationTokenSource stop = new(TimeSpan.FromMinutes(2));
        Task<int> service =
            Program.RunAsync(["run", "--config", path], new Terminal(TextWriter.Null, TextWriter.Null), stop.Token);
        using HttpOfficeClient desk = Open(site);
        using HttpOfficeClient misled = Open(site with { Access = site.Access with { Tls = new(folder.PathOf("other.pem"), "") } });

        desk.AwaitService(stop.Token);
        HumpList list = HumpListFile.Parse("wagon,type,gross_t,track\n1,tank,80,1\n", "same", site.Yard);
        Assert.Equal((1, 2), (desk.Queue(list), desk.Queue(list)));
        foreach (Order order in (Order[])[Order.LockOut, Order.ReturnToService, Order.CloseTrack, Order.OpenTrack,
            Order.Retarget])
        {
            desk.Give(order, new OrderDetail(Track: 2, Retarder: 1, Train: 1, Cut: 1));
        }

        Assert.Contains(
            "no track 77", Assert.Throws<RigException>(() => desk.Give(Order.CloseTrack, new OrderDetail(77))).Message);
        Assert.Contains("certificate", Assert.Throws<RigException>(() => misled.Give(Order.Stop)).Message);
        await stop.CancelAsync();
        Assert.Equal(0, await service);
    }

    private static Task<Humpctl> Token(string site, params string[] args) =>
        Humpctl.RunAsync(["token", .. args, "--config", site]);

    private string Site(string lines) => folder.Write("site.yaml", $$$"""
        format: 1
        yard: {{{Repository.PathOf("config/yards/small.yaml")}}}
        links: {plc: {tcp: "127.0.0.1:{{{SiteCommandTests.FreePort()}}}"}}
        {{{lines}}}
        """);
}
