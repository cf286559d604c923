using System.Collections.Concurrent;
using System.Text;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace HumpControl.Console.Tests;

/// <summary>One console in the browser, worked as an operator would.</summary>
internal sealed class Screen : IAsyncDisposable
{
    private Screen(IPage page)
    {
        Page = page;
        page.PageError += (_, error) => Errors.Enqueue(error);
        page.Dialog += (_, dialog) => Errors.Enqueue($"a dialog said {dialog.Message}");

        // The browser reports each refused request here too, and those are the service's answers.
        page.Console += (_, line) =>
        {
            if (line.Type == "error" && !line.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                Errors.Enqueue(line.Text);
            }
        };
    }

    public IPage Page { get; }

    /// <summary>Exceptions in the page, and whatever its Content-Security-Policy refused.</summary>
    public ConcurrentQueue<string> Errors { get; } = new();

    public ILocator this[string selector] => Page.Locator(selector);

    public static async Task<Screen> OpenAsync(Chromium chromium, Uri address)
    {
        Screen screen = new(await chromium.NewTabAsync());
        await screen.Page.GotoAsync(address.ToString());
        return screen;
    }

    public Task Shows(string selector, string text) => Expect(this[selector]).ToContainTextAsync(text);

    public Task GoTo(string page) => this[$"a[href='#{page}']"].First.ClickAsync();

    /// <summary>Fills in the form that is open, and sends it.</summary>
    public async Task Submit(params (string Field, string Value)[] answers)
    {
        foreach ((string field, string value) in answers)
        {
            ILocator input = this[$"#panel [name='{field}']"];
            bool isChoice = await input.EvaluateAsync<bool>("input => input.tagName === 'SELECT'");
            await (isChoice ? input.SelectOptionAsync(value) : input.FillAsync(value));
        }

        await this["#panel button.main"].ClickAsync();
    }

    /// <summary>The form closes only once its order is done.</summary>
    public async Task Order(string button, params (string Field, string Value)[] answers)
    {
        await this[button].ClickAsync();
        await Submit(answers);
        await Expect(this["#panel"]).ToBeHiddenAsync();
    }

    public async Task Load(string name, string list)
    {
        await Page.Keyboard.PressAsync("Escape");
        await this["#load"].ClickAsync();
        await Choose(name, list);
    }

    public async Task Choose(string name, string list)
    {
        await this["#panel [name=file]"].SetInputFilesAsync(
            new FilePayload { Name = $"{name}.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(list) });
        await Submit();
    }

    public async Task<string> Export()
    {
        IDownload saved = await Page.RunAndWaitForDownloadAsync(() => this["#save"].ClickAsync());
        return await File.ReadAllTextAsync(await saved.PathAsync());
    }

    public ValueTask DisposeAsync() => new(Page.CloseAsync());
}
