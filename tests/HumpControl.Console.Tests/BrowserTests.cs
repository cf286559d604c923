using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Office.Calibration;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace HumpControl.Console.Tests;

/// <summary>
/// The console in Chromium, on the real service and the simulated yard. They share one browser, and run in turn.
/// </summary>
public sealed partial class BrowserTests : IClassFixture<Chromium>
{
    private const string List = """
        wagon,type,gross_t,track
        69428142,gondola,85.9,1
        69792281,gondola,75.5,2
        64465610,gondola,25.7,2
        70869482,tank,71.5,1
        67487033,gondola,91.0,3
        """;

    /// <summary>In the service's place, since a sound yard misroutes nothing.</summary>
    private const string Misrouted = """
        {"train": 1, "name": "2402", "not_humped": [], "wagons": [
          {"wagon": "67487033", "cut": 1, "listed_track": 3, "track": 3, "misrouted": false},
          {"wagon": "70869482", "cut": 2, "listed_track": 1, "track": 4, "misrouted": true}]}
        """;

    private readonly Chromium chromium;

    public BrowserTests(Chromium chromium) => this.chromium = chromium;

    [SkippableFact]
    public async Task An_operator_loads_starts_stops_acknowledges_and_resumes()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Screen.OpenAsync(chromium, hump.Address);
        await screen.Shows("#muted", "No alarm sound");
        await screen["#start"].ClickAsync();
        await screen.Shows("#answer", "Start: NOT DONE. No train is waiting.");
        await Expect(screen["#muted"]).ToHaveCountAsync(0);

        await screen.Load("2402", List);
        await screen.Shows("#report", "Train 2402 is loaded. Wagons: 5.");
        await screen.Page.Keyboard.PressAsync("Escape");
        await hump.HurryUntil("trains/1/plan", "\"ready\":true");
        await Expect(screen["#next-cuts td:nth-child(5)"]).ToHaveTextAsync(["69428142", "64465610", "70869482", "67487033"]);
        await screen["#start"].ClickAsync();
        await screen.Shows("#answer", "Start: done.");

        await hump.HurryUntil("live", "\"stage\":\"rolling\"");
        ILocator firstCut = screen["#cuts .rolling"].First;
        await Expect(firstCut).Not.ToHaveAttributeAsync("points", await firstCut.GetAttributeAsync("points"));
        await screen.Shows("#mode", "Humping");

        // With a dialog open, the stop is still one press away.
        await screen["[data-track='3'] .track"].ClickAsync();
        await screen["#stop"].ClickAsync();
        await screen.Shows("#mode", "STOPPED");
        Peer.Await(() => hump.ShowsStop);
        await screen.Order("[data-key=close_track]", ("reason", "Broken rail"), ("name", "Shift lead"));
        await screen.Order("#resume");
        Peer.Await(() => !hump.ShowsStop);

        await hump.HurryUntil(() => hump.ShowsStop);
        await screen.Shows("#alarms li.stop.new", "Cut for a closed track: cut 4, track 3");
        await Expect(screen["html"]).ToHaveAttributeAsync("data-horn", "stop");
        await screen["#alarms li.stop button"].ClickAsync();
        await screen.Shows("#alarms li.stop", "acknowledged");
        await Expect(screen["html"]).ToHaveAttributeAsync("data-horn", "silent");
        Assert.True(hump.ShowsStop);

        await screen["#next-cuts tbody tr"].Last.ClickAsync();
        await screen.Order("#retarget", ("track", "2"));
        await screen.Order("#resume");
        await screen.Shows("#alarms", "No alarms");
        await hump.HurryUntil("trains", "\"state\":\"humped\"");
        await screen.GoTo("trains/1/humped");
        await Expect(screen["#train td:nth-child(5)"]).ToHaveTextAsync(["1", "2", "2", "1", "2"]);

        await screen.GoTo("trains/1/cuts");
        await screen["#train tbody tr"].Nth(1).ClickAsync();
        await Expect(screen["#reasons li"].First).ToContainTextAsync(EmptyWagonSetsTheCeiling());
        await Expect(screen["#panel .curve"]).ToHaveCountAsync(3);
        Assert.Empty(screen.Errors);
    }

    [SkippableFact]
    public async Task Notes_hold_their_wagons_until_they_are_ruled_on()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Screen.OpenAsync(chromium, hump.Address);
        await screen.Load("2402", "wagon,type,gross_t,track,note\n1,tank,70,1,ОХР\n2,tank,70,2,<b>leak\n3,tank,70,1,ОХР\n");
        await screen.Shows("#report button", "Notes to rule on: 2");
        await hump.HurryUntil("trains/1/plan", "\"ready\":true");
        await screen.Shows("#mode", "2402");

        await screen["#start"].ClickAsync();
        await Expect(screen["#panel label.choice span"]).ToHaveTextAsync(["“ОХР” (wagons: 2; 1, 3)", "“<b>leak” (wagons: 1; 2)"]);
        await screen["[name=remember-0]"].CheckAsync();
        await screen.Submit(("ruling-0", "normal"), ("ruling-1", "no_hump"));
        await screen.Shows("#answer", "Start: done.");
        await hump.HurryUntil(() => hump.ShowsStop);
        await hump.HurryUntil("live", "\"pushing_speed_mps\":0,");

        // A ruling can be changed while the train stands short of its wagon.
        await screen.GoTo("trains");
        await screen.Order("#train [data-key=notes]", ("ruling-0", "careful"));
        await screen.Order("#resume");
        await hump.HurryUntil("trains/1/as-humped", "\"not_humped\":[]");

        await screen["#settled-notes"].ClickAsync();
        await screen.Shows("#settled tbody tr", "ОХРHump as usual");
        await screen["#settled button"].ClickAsync();
        await Expect(screen["#settled tbody tr"]).ToHaveCountAsync(0);
        Assert.Empty(screen.Errors);
    }

    [SkippableFact]
    public async Task A_cut_lost_under_a_lever_is_shown_and_counted_as_unknown_and_as_braked_by_hand()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Screen.OpenAsync(chromium, hump.Address);
        await screen.Load("2402", "wagon,type,gross_t,track\nA,gondola,25,1\n");
        await screen.Shows("#report", "Train 2402 is loaded");
        await screen.Page.Keyboard.PressAsync("Escape");
        await hump.HurryUntil("trains/1/plan", "\"ready\":true");
        await screen["#start"].ClickAsync();
        await hump.HurryUntil("live", "\"stage\":\"rolling\"");

        // Blind for two seconds, and then long enough for the hump to be clear.
        int scans = 0;
        hump.Tamper = field =>
        {
            field.AgeMs = ++scans < 100 ? 2000 : 0;
            field.Retarders[0] = field.Retarders[0] with { Manual = true };
        };
        await hump.HurryUntil(() => scans > 5000);
        await screen.Order("#resume");

        await screen.Shows("#outcomes", "coupling is unknown: 1. Too fast: 0. Braked by hand or in shadow mode: 1.");
        await screen.GoTo("trains");
        await screen.GoTo("trains/1/cuts");
        await Expect(screen["#train .chip"]).ToHaveTextAsync(["? Coupling unknown", "Braked by hand"]);
        await screen["#train tbody tr"].ClickAsync();
        await screen.Shows("#panel", "its stability is unknown");
        Assert.Empty(screen.Errors);
    }

    [SkippableFact]
    public async Task Markup_and_formulas_stay_text_in_the_page_the_log_the_print_and_the_exports()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Screen.OpenAsync(chromium, hump.Address);
        await screen.Load("bad", "wagon,type,gross_t,track\n1,<script>,80,1\n2,tank,80,9\n");
        await Expect(screen["#report .faults li"]).ToContainTextAsync(["Line 2:", "Line 3:"]);
        await screen.Shows("#report", "<script>");

        const string wagons =
            "wagon,type,gross_t,track\n<script>,tank,80,1\n=1+1,tank,80,2\n<img src=x onerror=alert(1)>,flat,30,3\n";
        await screen.Load("<script>", wagons);
        await screen.Shows("#report", "Train <script> is loaded");
        await screen.Load("=1+1", wagons);
        await screen.Shows("#report", "Train =1+1 is loaded");
        await hump.HurryUntil("trains/2/plan", "\"ready\":true");
        await screen.Shows("#mode", "<script>: waits");

        await screen.GoTo("uncoupler");
        await Expect(screen[".uncoupler .wagon"]).ToHaveTextAsync(["<script>", "=1+1", "<img src=x onerror=alert(1)>"]);
        await screen.GoTo("trains");
        await screen.Shows("#train tbody", "<script>");
        await Expect(screen["body script, body img"]).ToHaveCountAsync(0);
        Assert.Equal(
            ["1,1,1,\"1\",80,\"<script>\",\"\"", "2,2,1,\"2\",80,\"'=1+1\",\"\""], (await screen.Export()).Split("\r\n")[1..3]);

        IPage paper = await screen.Page.Context.RunAndWaitForPageAsync(() => screen["#print"].ClickAsync());
        await Expect(paper.Locator("html[data-printed] h1")).ToHaveTextAsync("Cut list: train <script>");
        await Expect(paper.Locator("td:nth-child(6)")).ToContainTextAsync(["<script>", "=1+1"]);
        await paper.CloseAsync();

        await screen.GoTo("trains/2");
        await screen.GoTo("trains/2/humped");
        await screen.Shows("#train tbody", "not humped");
        Assert.StartsWith("\"'=1+1\",\"'=1+1\",", (await screen.Export()).Split("\r\n")[2]);
        Assert.Contains(hump.Log.Lines, line => line.Contains("\"name\":\"<script>\"", StringComparison.Ordinal));
        Assert.Contains(hump.Log.Lines, line => line.Contains("\"name\":\"=1+1\"", StringComparison.Ordinal));
        Assert.Empty(screen.Errors);
    }

    [SkippableFact]
    public async Task Data_is_stale_when_the_scan_stands_and_when_the_service_is_gone()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Screen.OpenAsync(chromium, hump.Address);
        await screen.Shows("#mode", "Ready");

        hump.IsFrozen = true;
        await screen.Shows("#stale", "has not scanned the yard");
        await screen.Shows("#mode", "NO LIVE DATA");
        await Expect(screen["#advised b"]).ToHaveTextAsync("—");
        await screen["#stop"].ClickAsync();
        await screen.Shows("#answer", "STOP IS NOT CONFIRMED");

        hump.IsFrozen = false;
        await screen.Shows("#answer", "Stop: done.");
        await screen.Shows("#mode", "STOPPED");
        await Expect(screen["#stale"]).ToBeHiddenAsync();

        await hump.StopAsync();
        await screen.Shows("#stale", "Nothing from the service");
        await screen.Shows("#alarms", "Alarms are unknown");
        Assert.Empty(screen.Errors);
    }

    [SkippableFact]
    public async Task In_Russian_the_uncoupler_follows_amendments_and_the_handover_shows_what_stands()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync("reference");

        // All are loaded, so that the pair stays one cut whichever wagon leads.
        (await hump.Http.PostAsync("trains?name=2402", new StringContent(List.Replace("25.7", "65.7")))).EnsureSuccessStatusCode();
        await hump.HurryUntil("trains/1/plan", "\"ready\":true");
        await using Screen screen = await Screen.OpenAsync(chromium, new Uri(hump.Address, "?lang=ru"));
        await screen.Shows("#stop", "СТОП");
        await Expect(screen["#plan [data-track]"].Last).ToBeInViewportAsync(new() { Ratio = 0.99f });

        // A second tab is fed by the first.
        IPage crest = await chromium.NewTabAsync();
        await crest.GotoAsync($"{hump.Address}#uncoupler");
        await Expect(crest.Locator(".uncoupler .wagon")).ToHaveTextAsync(["69428142", "64465610", "70869482"]);
        await screen.GoTo("trains");
        await screen.Order("#amend-reverse");
        await Expect(crest.Locator(".uncoupler .wagon")).ToHaveTextAsync(["67487033", "70869482", "69792281"]);
        await crest.CloseAsync();

        await screen.Page.RouteAsync("**/as-humped", route => route.FulfillAsync(new() { Body = Misrouted }));
        await screen.GoTo("trains/1/humped");
        await Expect(screen["#train tr.warning td"]).ToHaveTextAsync(["2402", "70869482", "2", "1", "4", "▲ ЧУЖАК"]);

        await screen.Order("#weather", ("wind_mps", "7,5"), ("wind_from_deg", "90"), ("temperature_c", "-12"));
        await screen.GoTo("retarders");
        await screen["[data-key='R-T5-1'] button"].ClickAsync();
        await screen.Order("[data-key=lock_out]", ("reason", "Замена шин"), ("name", "ДСПГ"));
        await screen.GoTo("handover");
        await Expect(screen["#standing tbody tr"])
            .ToContainTextAsync(["R-T5-1Замена шин (пути закрыты)ДСПГ", "Ветер 8 м/с, 90°; -12 °C"]);
        await Expect(screen["#standing tbody td:last-child"].First).ToContainTextAsync("мин");

        await screen["#language"].ClickAsync();
        await screen.Shows("#standing", "Retarders locked out");
        Assert.Empty(screen.Errors);
    }

    [SkippableFact]
    public async Task A_viewer_gets_no_order_buttons_and_an_operator_does()
    {
        chromium.Require();
        await using UnwiredService service = await UnwiredService.StartAsync();
        await using Screen screen = await Screen.OpenAsync(chromium, service.Address);
        await SignIn("неверный");
        await screen.Shows(".refusal", "does not know that token");

        await SignIn(service.ViewersToken);
        await screen.Shows("#desk", "View only");
        await screen.Shows("#alarms", "Link to the yard lost");
        await screen["[data-track='1'] .track"].ClickAsync();
        await screen.Shows("#panel", "Free length");
        await Expect(screen["#desk button, #alarms button, #page button, .panel-body button, #weather"]).ToHaveCountAsync(0);

        await screen["#sign-out"].ClickAsync();
        await SignIn(service.OperatorsToken);
        await screen["#resume"].ClickAsync();
        await screen.Submit();
        await screen.Shows("#panel .refusal", "The cause still stands: Link to the yard lost.");
        Assert.Empty(screen.Errors);

        async Task SignIn(string token)
        {
            await screen["[name=token]"].FillAsync(token);
            await screen["[name=token]"].PressAsync("Enter");
        }
    }

    [SkippableFact]
    public async Task Findings_read_as_the_command_words_them_and_an_operator_forgets_a_track()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Screen.OpenAsync(chromium, hump.Address);

        // In the service's place, since no one yard has every finding.
        JsonNode calibration = JsonNode.Parse(await hump.Http.GetStringAsync("calibration"));
        FitterFinding[] findings =
        [
            .. Enum.GetValues<FitterFindingKind>().Select(kind => new FitterFinding(
                kind, FigureKind.ResistanceNPerKn, "<b>V</b>", 2, 3, 150, 250, 1.14, 0.1, (FindingUnit)((int)kind % 7), 9)
            { AtM = 200 }),
        ];
        calibration["findings"] = JsonSerializer.SerializeToNode(findings, ApiJson.Options);
        await screen.Page.RouteAsync("**/api/v1/calibration", route => route.FulfillAsync(new() { Body = $"{calibration}" }));
        await screen.GoTo("calibration");

        await Expect(screen["#findings td p:first-child"]).ToHaveTextAsync(findings.Select(finding => finding.Text));
        await screen.Shows("#findings", findings[0].Advice);
        await Expect(screen[".calibration .chart .band"]).ToHaveCountAsync(2);
        await screen.Order("#forget", ("reason", "Lifted"));
        await screen["#calibrated"].SelectOptionAsync("V-T1");
        await screen.Shows("#figures", "Reading over the true speed");
        await screen.Order("#forget");
        await screen["#language"].ClickAsync();
        await screen.Shows("#findings", "Путь 2: просадка");
        await screen.GoTo("handover");
        await screen.Shows("#page", "Сбросить калибровку: V-T1");
        await screen.Shows("#page", "Сбросить калибровку: путь 2");
        Assert.Empty(screen.Errors);
    }

    [GeneratedRegex(@"The ceiling is step \d of 4, because at step \d wagon 2 of the cut \(64465610, 26 t, measured at about 13\.9 m\) could")]
    private static partial Regex EmptyWagonSetsTheCeiling();
}
