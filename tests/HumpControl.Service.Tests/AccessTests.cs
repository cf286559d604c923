using System.Security.Cryptography.X509Certificates;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Files;
using HumpControl.Service.Access;
using HumpControl.Service.Settings;
using static System.Net.HttpStatusCode;

namespace HumpControl.Service.Tests;

public sealed class AccessTests : IDisposable
{
    private const string Stop = "{'order': 'stop'}";
    private const string List = "wagon,type,gross_t,track\n1,tank,80,5\n";

    private readonly string folder = Directory.CreateTempSubdirectory().FullName;
    private readonly Token[] tokens;
    private readonly string viewer;
    private readonly string shared;
    private readonly ApiAccess access;

    public AccessTests()
    {
        tokens = [Token.Make("wall", Role.Viewer, out string viewing), Token.Make("desk-1", Role.Operator, out string ordering)];
        (viewer, shared) = ($"Authorization: Bearer {viewing}", $"Authorization: Bearer {ordering}");
        access = new() { TokensPath = Path.Join(folder, "tokens.yaml") };
        File.WriteAllText(access.TokensPath, TokenFile.ToYaml(tokens));
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public async Task Every_route_needs_a_token_and_only_an_operators_changes_anything()
    {
        await using Bench bench = await Start(access);
        foreach ((string method, string route) in bench.Routes.Where(
            each => each.Path.StartsWith("/api/", StringComparison.Ordinal)))
        {
            (string path, string body) = (Bench.Filled(route), method == "GET" ? null : Stop);
            Reply bare = await Reply.To(bench.Http, path.ToUpperInvariant(), body);
            Assert.Equal(
                ("This needs a token", "Bearer"), (bare.Refusal(Unauthorized).Split('.')[0], bare.Headers["WWW-Authenticate"]));
            (await Reply.To(bench.Http, path, body, shared[..^1])).Refusal(Unauthorized);
            if (body is not null)
            {
                (await Reply.To(bench.Http, path, body, viewer)).Refusal(Forbidden);
            }
        }

        foreach (string path in (string[])["/metrics", "/openapi/v1.json", "status"])
        {
            (await Reply.To(bench.Http, path, null, $"Authorization: Bearer {tokens[1].Sha256}")).Refusal(Unauthorized);
        }

        await bench.NextScans();
        Assert.Empty(bench.Orders);
        Assert.Equal((OK, OK),
            ((await Reply.To(bench.Http, "/metrics", null, viewer)).Status, (await Reply.To(bench.Http, "/health/live")).Status));
        Assert.Equal("""{"name":"wall","role":"viewer","tokens_required":true}""", (await Reply.To(bench.Http, "session", null, viewer)).Text);
    }

    [Fact]
    public async Task All_that_is_given_is_recorded_under_the_tokens_name_and_the_token_is_never_logged()
    {
        await using Bench bench = await Start(access);
        (string Route, string Body)[] requests =
        [
            ("trains", List),
            ("trains/1/amendments", "{'revision': 5, 'amend': 'reverse', 'name': 'Someone else'}"),
            ("alarms/acknowledge", "{'all': true, 'name': 'Someone else'}"),
            ("orders", "{'order': 'trimmed', 'track': 5, 'name': 'Someone else'}"),
            ("orders", "{'order': 'close_track', 'track': 5, 'reason': 'Broken rail'}"),
        ];
        foreach ((string route, string body) in requests)
        {
            await Reply.To(bench.Http, route, body, shared);
        }

        await Reply.To(bench.Http, "orders", Stop, $"{shared}x");
        await Bench.Until(() => bench.Given.Count == requests.Length);

        Assert.Equal(["load_list", "amend", "acknowledge", "trimmed", "close_track"], bench.Given.Select(given => given.Order));
        Assert.All(bench.Given, given => Assert.Equal("desk-1", given.By));
        Assert.Equal("Broken rail", bench.Given.Last().Reason);
        Assert.Equal("desk-1", (string)(await Reply.To(bench.Http, "status", null, viewer)).Json["restrictions"][0]["name"]);
        Assert.Contains(bench.Log.Lines, line => line.EndsWith("by desk-1: Done.", StringComparison.Ordinal));
        Assert.DoesNotContain(bench.Log.Lines, line => line.Contains(shared[^20..], StringComparison.Ordinal));
    }

    [Fact]
    public async Task Revoked_token_ends_without_a_restart_and_a_damaged_file_locks_nobody_out()
    {
        await using Bench bench = await Start(access);
        TokenStore ring = bench.Get<TokenStore>();
        ring.Admit(viewer.Split(' ')[^1], out CancellationToken viewing);
        ring.Admit(shared.Split(' ')[^1], out CancellationToken ordering);

        File.WriteAllText(access.TokensPath, "format: 1\ntokens: [");
        await Bench.Until(() => bench.Log.Lines.Any(line => line.StartsWith("Error: The tokens stay", StringComparison.Ordinal)));
        Assert.Equal(OK, (await Reply.To(bench.Http, "status", null, viewer)).Status);

        File.WriteAllText(access.TokensPath, TokenFile.ToYaml([tokens[1]]));
        await Bench.Until(() => viewing.IsCancellationRequested);
        (await Reply.To(bench.Http, "status", null, viewer)).Refusal(Unauthorized);
        Assert.Equal(
            (false, Accepted), (ordering.IsCancellationRequested, (await Reply.To(bench.Http, "orders", Stop, shared)).Status));
    }

    [Fact]
    public async Task Page_from_another_origin_can_neither_order_nor_read_nor_frame()
    {
        await using Bench bench = await Start(new ApiAccess());
        string[][] strangers =
        [
            ["Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: script"],
            ["Sec-Fetch-Site: same-site", "Sec-Fetch-Dest: empty"],
            ["Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document"],
            ["Sec-Fetch-Site: same-origin", "Host: pages.example", "Origin: http://pages.example"],
            [$"Origin: https://{bench.Http.BaseAddress.Authority}"],
        ];
        foreach (string[] headers in strangers)
        {
            (await Reply.To(bench.Http, "status", null, headers)).Refusal(Forbidden);
            (await Reply.To(bench.Http, "orders", Stop, headers)).Refusal(Forbidden);
        }

        (await Reply.To(bench.Http, "/", null, "Sec-Fetch-Site: same-site", "Sec-Fetch-Dest: iframe")).Refusal(Forbidden);
        Reply linked = await Reply.To(bench.Http, "/", null, "Sec-Fetch-Site: same-site", "Sec-Fetch-Dest: document");
        Assert.NotEqual(Forbidden, linked.Status);
        Assert.Matches("^default-src 'none'; script-src 'self'; style-src 'self';.*frame-ancestors 'none'",
            linked.Headers["Content-Security-Policy"]);
        Assert.DoesNotContain("Access-Control-Allow-Origin", linked.Headers.Keys);
        Assert.Equal(OK, (await Reply.To(bench.Http, "status", null, "Sec-Fetch-Site: same-origin")).Status);
        Assert.Empty(bench.Orders);
    }

    [Fact]
    public async Task Caller_over_its_rate_is_refused_but_never_its_stop_nor_another_caller()
    {
        await using Bench bench = await Start(access with { ReadsPerS = 1, WritesPerS = 1 });
        async Task<Reply[]> Many(string route, string body, params string[] headers) =>
            await Task.WhenAll(Enumerable.Range(0, 30).Select(_ => Reply.To(bench.Http, route, body, headers)));

        Assert.Contains(await Many("status", null), reply => reply.Status == TooManyRequests);
        Assert.Contains(await Many("orders", Stop, viewer), reply => reply.Status == TooManyRequests);
        Assert.Equal(OK, (await Reply.To(bench.Http, "status", null, viewer)).Status);
        Reply refused = (await Many("orders", "{'order': 'trimmed', 'track': 5}", shared)).First(reply => reply.Status != Accepted);
        Assert.Contains("1 other requests a second", refused.Refusal(TooManyRequests));
        Assert.Equal("1", refused.Headers["Retry-After"]);

        Assert.All(await Many("orders", Stop, shared), reply => Assert.Equal(Accepted, reply.Status));
        await Bench.Until(() => bench.Orders.Contains(Order.Stop));
    }

    [Fact]
    public async Task Https_serves_the_sites_certificate_and_warns_of_its_end()
    {
        (string certificate, string key) = SelfSigned.Write(Path.Join(folder, "hump"), days: 5);
        await using Bench bench = await Start(access with { Tls = new(certificate, key) }, "https://127.0.0.1:0");
        using X509Certificate2 root = X509Certificate2.CreateFromPem(File.ReadAllText(certificate));
        SocketsHttpHandler wire = new() { UseProxy = false };
        wire.SslOptions.CertificateChainPolicy =
            new() { TrustMode = X509ChainTrustMode.CustomRootTrust, CustomTrustStore = { root } };
        using HttpClient trusting = new(wire) { BaseAddress = bench.Http.BaseAddress };

        Assert.Equal(Accepted,
            (await Reply.To(trusting, "orders", Stop, shared, $"Origin: https://{trusting.BaseAddress.Authority}")).Status);
        Assert.Contains(
            bench.Log.Lines, line => line.StartsWith("Warning: The TLS certificate is valid only", StringComparison.Ordinal));
    }

    [Fact]
    public void Settings_that_are_unsafe_or_unusable_are_refused_before_any_socket_is_opened()
    {
        ((string certificate, string key), (_, string otherKey)) =
            (SelfSigned.Write($"{folder}/a"), SelfSigned.Write($"{folder}/b"));
        string Refusal(string url, ApiAccess given) => Assert.Throws<InputException>(() => Listening(url, given)).Message;

        Assert.Equal("site: an address beyond loopback needs tokens", Refusal("http://0.0.0.0:0", new()));
        Assert.Equal("site: an address beyond loopback needs tokens", Refusal(
            "http://127.0.0.1:0;https://[::]:0", new() { Tls = new(certificate, key) }));
        Assert.Contains("needs a certificate", Refusal("https://127.0.0.1:0", access));
        Assert.StartsWith($"{key}: this is not a PEM certificate", Refusal("https://127.0.0.1:0", new() { Tls = new(key, key) }));
        Assert.StartsWith($"{otherKey}: this is not the certificate's", Refusal(
            "https://127.0.0.1:0", new() { Tls = new(certificate, otherKey) }));

        Assert.Contains("in clear", Assert.Single(Listening("http://0.0.0.0:0", access).Warnings(DateTimeOffset.UtcNow)));
        Assert.Empty(Listening("http://127.0.0.1:0;https://0.0.0.0:0", access with { Tls = new(certificate, key) })
            .Warnings(DateTimeOffset.UtcNow));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("format: 1\ntokens: []\n")]
    public async Task Site_that_names_a_token_file_does_not_start_without_tokens_in_it(string? text)
    {
        File.Delete(access.TokensPath);
        if (text is not null)
        {
            File.WriteAllText(access.TokensPath, text);
        }

        Assert.Contains("humpctl token add", (await Assert.ThrowsAsync<InputException>(() => Start(access))).Message);
    }

    private static Task<Bench> Start(ApiAccess given, string url = "http://127.0.0.1:0") =>
        Bench.StartAsync(amend: settings => settings with { Urls = LoopbackUrls.ParseOrNetwork(url, "site"), Access = given });

    private static Listeners Listening(string url, ApiAccess given) => new(new ServiceSettings
    {
        Yard = Bench.Yard,
        Map = RegisterMap.Default(Bench.Yard),
        Links = [],
        Urls = LoopbackUrls.ParseOrNetwork(url, "site"),
        Access = given,
    });
}
