using Microsoft.Playwright;

namespace HumpControl.Console.Tests;

/// <summary>The system's Chromium, started once for all the tests that need it. Without one, they are skipped.</summary>
public sealed class Chromium : IAsyncLifetime
{
    /// <summary>Long, so that a busy machine only slows a test. Every wait ends as soon as its condition holds.</summary>
    public const int PatienceMs = 60_000;

    /// <summary>Shows on the root element what the page sounds, and stands in for the print dialog.</summary>
    private const string Listener = """
        const { start, stop } = AudioBufferSourceNode.prototype;
        AudioBufferSourceNode.prototype.start = function () {
          document.documentElement.dataset.horn = this.loop && this.buffer.duration < 2 ? 'stop' : 'other';
          start.call(this);
        };
        AudioBufferSourceNode.prototype.stop = function () {
          document.documentElement.dataset.horn = 'silent';
          stop.call(this);
        };
        window.print = () => { document.documentElement.dataset.printed = 'yes'; };
        """;

    private IPlaywright playwright;
    private IBrowser browser;
    private IBrowserContext window;

    public async Task InitializeAsync()
    {
        if (Peer.PathOf("chromium") is not { } program)
        {
            return;
        }

        Assertions.SetDefaultExpectTimeout(PatienceMs);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = program,
            Timeout = 2 * PatienceMs,
            Args =
            [
                "--disable-background-networking", "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--disable-gpu", "--autoplay-policy=document-user-activation-required",
            ],
        });

        // The smallest screen that the console is made for.
        window = await browser.NewContextAsync(new()
        {
            Locale = "en-GB",
            ViewportSize = new() { Width = 1366, Height = 768 },
            ReducedMotion = ReducedMotion.Reduce,
        });
        window.SetDefaultTimeout(PatienceMs);
        await window.AddInitScriptAsync(Listener);

        // A window closes with its last tab.
        await NewTabAsync();
    }

    public void Require() => Skip.If(browser is null, "chromium is not installed; .ci/run installs it on Debian.");

    /// <summary>
    /// All in one window, since a window costs more than a test. Each test's service has a port of its own, which keeps their
    /// storage apart.
    /// </summary>
    public Task<IPage> NewTabAsync() => window.NewPageAsync();

    public async Task DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
    }
}
