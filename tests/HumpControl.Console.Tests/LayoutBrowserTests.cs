using HumpControl.Control.Tick;
using static Microsoft.Playwright.Assertions;

namespace HumpControl.Console.Tests;

/// <summary>What is on the screen, and in which language. With SCREENSHOTS set to a folder, each page is saved there.</summary>
public sealed partial class BrowserTests
{
    /// <summary>Gives each text within a selector that lies off the screen, or over another.</summary>
    private const string Overprints = """
        selector => {
          const texts = [...document.querySelectorAll(selector)].flatMap(root => {
            const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT), found = [];
            while (walker.nextNode()) {
              const range = document.createRange();
              range.selectNode(walker.currentNode);
              let clip = walker.currentNode.parentElement;
              while (clip !== root && getComputedStyle(clip).textOverflow !== 'ellipsis') clip = clip.parentElement;
              const edge = clip === root ? Infinity : clip.getBoundingClientRect().right;
              found.push(...[...range.getClientRects()].map(({ left, right, top, bottom, height }) =>
                ({ range, text: range.toString(), left, right: Math.min(right, edge), top: top + height / 5, bottom: bottom - height / 5 })));
            }
            return found.filter(each => each.right - each.left > 1);
          });
          const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom && b.top < a.bottom;
          return texts.filter(a => a.left < 0 || a.right > innerWidth || a.bottom > innerHeight || texts.some(b => a.range !== b.range && meet(a, b)))
            .map(each => each.text);
        }
        """;

    private const string MarkedList = """
        wagon,type,gross_t,track,handling
        69428142,gondola,85.9,28,careful
        70869482,tank,71.5,31,no-hump
        64465610,gondola,25.7,22,
        """;

    [SkippableFact]
    public async Task Nothing_overprints_in_either_language_in_a_wide_font_or_on_a_phone()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync("reference");
        await using Screen screen = await Loaded(hump, MarkedList, List);
        await screen.Page.EvaluateAsync("document.documentElement.style.fontFamily = 'DejaVu Sans'");
        await hump.Post("orders", $$"""{"order": "close_track", "track": 5, "name": "Anna", "reason": "{{string.Concat(Enumerable.Repeat("broken rail ", 16))}}"}""");
        hump.Tamper = field => field.StopInput = true;
        await screen.Shows("#alarms li.stop", "stop");
        foreach (string language in (string[])["en", "ru"])
        {
            await screen.Page.SetViewportSizeAsync(1366, 768);
            await (language == "ru" ? screen["#language"].ClickAsync() : Task.CompletedTask);
            foreach (string page in (string[])["hump", "trains", "tracks", "retarders", "calibration", "handover", "uncoupler"])
            {
                await screen.GoTo(page);
                await Expect(screen[$"#page [data-key={page}]"]).ToBeVisibleAsync();
                await AssertClean(screen, "#desk, #tabs, #messages, #alarms", $"{page}-{language}");
            }

            foreach ((int width, int height) in ((int, int)[])[(667, 375), (375, 667)])
            {
                await screen.Page.SetViewportSizeAsync(width, height);
                await AssertClean(screen, "#desk, #tabs, #alarms, .uncoupler", $"phone-{width}-{language}");
            }
        }

        await screen.Page.SetViewportSizeAsync(1366, 768);
        await screen.GoTo("tracks");
        await screen.Shows("tr[data-key='5']", "broken rail");
        Assert.InRange((await screen["tr[data-key='5'] td:nth-child(7)"].BoundingBoxAsync()).Width, 100, 400);
        Assert.Equal((await screen["tr[data-key='5'] .one-line"].BoundingBoxAsync()).Height, (await screen["tr[data-key='4'] .one-line"].BoundingBoxAsync()).Height);
        Assert.Empty(screen.Errors);
    }

    [SkippableFact]
    public async Task Strip_shows_three_alarms_whole_and_acknowledges_no_others()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Screen.OpenAsync(chromium, hump.Address);
        hump.Tamper = field =>
        {
            Array.Fill(field.Retarders, new(0, Healthy: false, Manual: false));
            field.StopInput = true;
        };
        await screen.Shows("#more-alarms", "2 more");
        await AssertClean(screen, "#alarms", "alarms");

        await screen["#acknowledge-all"].ClickAsync();

        await screen.Shows(".tally", "5 standing, 2 new");
        await screen["#more-alarms"].ClickAsync();
        await Expect(screen["#panel li"]).ToHaveCountAsync(5);
    }

    [SkippableFact]
    public async Task Faults_and_refusals_are_Russian_and_the_button_outlasts_a_shortcut()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Screen.OpenAsync(chromium, new Uri(hump.Address, "?lang=ru"));
        await screen.Load("2402", "wagon,type,gross_t,track\n69428142,gondola,2.5,9");
        await screen.Shows("#report", "невозможная масса брутто: 2,5 т");
        await screen.Shows("#report", "нет пути '9'");
        await screen.Load("2402", "wagon,type,gross_t,track\n69428143,gondola,85,1");
        await screen.Shows("#report", "не сходится контрольная цифра, должна быть 2");
        await hump.HurryUntil("trains/1/plan", "\"ready\":true");

        await screen.GoTo("trains");
        await screen["#amend-insert"].ClickAsync();
        await screen.Submit(("before", "1"), ("wagon", "B"), ("gross_t", "900"), ("track", "1"));
        await screen.Shows("#panel .refusal", "900 т — это больше 30 т");
        await Expect(screen["#panel .refusal"]).Not.ToContainTextAsync(new System.Text.RegularExpressions.Regex("[a-z]"));
        await hump.Post("trains/1/amendments", """{"revision": 1, "amend": "retarget", "first_wagon": 1, "track": 2}""");
        await hump.HurryUntil("trains/1", "\"revision\":2");
        await screen.Submit(("gross_t", "80"));
        await screen.Shows("#panel .refusal", "Лист состава 2402 тем временем кто-то изменил.");

        await screen["#language"].ClickAsync();
        await screen.Page.ReloadAsync();
        await screen.Shows("#start", "Start");
        Assert.Empty(screen.Errors);
    }

    [SkippableFact]
    public async Task Huge_token_is_refused_and_a_revoked_one_is_signed_out_although_another_tab_reads_the_stream()
    {
        chromium.Require();
        await using UnwiredService service = await UnwiredService.StartAsync();
        await using Screen viewer = await Screen.OpenAsync(chromium, service.Address);
        await SignIn(viewer, new string('x', 200_000));
        await viewer.Shows(".refusal", "does not know that token");
        await SignIn(viewer, service.ViewersToken);
        await viewer.Shows("#alarms", "standing");
        await using Screen revoked = await Screen.OpenAsync(chromium, service.Address);
        await SignIn(revoked, service.OperatorsToken);
        await Expect(revoked["#stop"]).ToBeVisibleAsync();

        service.RevokeOperator();

        await Expect(revoked["[name=token]"]).ToBeVisibleAsync();
        await viewer.Shows("#sign-out", "Yard master");

        static async Task SignIn(Screen screen, string token)
        {
            await screen["[name=token]"].EvaluateAsync("(input, token) => { input.value = token; input.form.requestSubmit(); }", token);
        }
    }

    [SkippableFact]
    public async Task Panel_gives_the_weighed_mass_of_the_limiting_wagon_and_no_band_covers_a_name()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Loaded(hump, "wagon,type,gross_t,track\nA,gondola,91,3\nB,gondola,91,3\nC,gondola,91,3");
        hump.Tamper = field => field.Scale = field.Scale with { AxleLoadKg = field.Scale.Count <= 4 ? 5500 : field.Scale.AxleLoadKg };
        await screen["#start"].ClickAsync();
        await hump.HurryUntil("tracks", "\"wagon\":\"A\"");

        await screen["#rolling tbody tr"].First.ClickAsync();

        await screen.Shows("#reasons", "A, listed at 91 t, weighed at 22 t, measured at about 13.9 m");
        await Expect(screen[".chart rect"].First).ToBeVisibleAsync();
        await Expect(screen[".chart text:has-text('Position') ~ rect"]).ToHaveCountAsync(0);
        await AssertClean(screen, "#reasons", "cut");
    }

    private static async Task AssertClean(Screen screen, string selector, string name)
    {
        if (Environment.GetEnvironmentVariable("SCREENSHOTS") is { } folder)
        {
            await Task.Delay(400);
            await screen.Page.ScreenshotAsync(new() { Path = Path.Join(folder, $"{name}.png") });
        }

        Assert.Equal($"{name}: ", $"{name}: {string.Join(" | ", await screen.Page.EvaluateAsync<string[]>(Overprints, selector))}");
    }
}
