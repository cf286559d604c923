using Microsoft.Playwright;

namespace HumpControl.Console.Tests;

/// <summary>The system's Chromium, started once for all the tests that need it. Without one, they are skipped.</summary>
public sealed class Chromium : IAsyncLifetime
{
    /// <summary>Long, so that a busy machine only slows a test. Every wait ends as soon as its condition holds.</summary>
    public const int PatienceMs = 60_000;

    private IPlaywright playwright;
    private IBrowser browser;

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
                "--disable-background-networking", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--disable-gpu", "--autoplay-policy=document-user-activation-required",
            ],
        });
    }

    public void Require() => Skip.If(browser is null, "chromium is not installed; .ci/run installs it on Debian.");

    /// <summary>A fresh profile on the smallest screen that the console is made for.</summary>
    public async Task<IBrowserContext> NewProfileAsync(string locale)
    {
        IBrowserContext profile = await browser.NewContextAsync(new() { Locale = locale, ViewportSize = new() { Width = 1366, Height = 768 } });
        profile.SetDefaultTimeout(PatienceMs);
        return profile;
    }

    public async Task DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        playwright?.Dispose();
    }
}
