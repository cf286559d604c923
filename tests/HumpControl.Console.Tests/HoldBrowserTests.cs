using static Microsoft.Playwright.Assertions;

namespace HumpControl.Console.Tests;

public sealed partial class BrowserTests
{
    private const string SuspectList = """
        wagon,type,gross_t,track,wheels
        69428142,gondola,85.9,1,suspect
        69792281,gondola,75.5,2,
        70869482,tank,71.5,3,suspect
        """;

    [SkippableFact]
    public async Task Held_cuts_are_settled_once_before_the_start()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Screen.OpenAsync(chromium, hump.Address);
        await screen.Load("2402", SuspectList);
        await screen.Shows("#report", "is loaded");
        await screen.Page.Keyboard.PressAsync("Escape");
        await hump.HurryUntil("trains/1/plan", "\"ready\":true");
        await screen.Shows("#holds", "Held cuts to settle: 2");

        await screen["#start"].ClickAsync();
        await screen.Shows("#panel", "Cut 3 (70869482; wagons: 1) to track 3: wheels may be oiled");
        await screen.Submit(("cut-1", "set_aside"));
        await screen.Shows("#panel .refusal", "Choose for every cut.");
        await screen.Submit(("others", "let_go"));
        await screen.Shows("#panel .refusal", "needs your name and a reason");
        await screen.Submit(("name", "Shift 1"), ("reason", "wheels wiped"));
        await Expect(screen["#panel"]).ToBeHiddenAsync();

        await Expect(screen["#next-cuts td:nth-child(5)"]).ToHaveTextAsync(["69792281", "70869482"]);
        await screen.Shows("#next-cuts", "Let go: wheels may be oiled");
        await screen.Shows("#mode", "waits for the start");
        await screen["#start"].ClickAsync();
        await screen.Shows("#answer", "Start: done.");
        Assert.Empty(screen.Errors);
    }

    [SkippableFact]
    public async Task Hard_coupling_stays_in_the_handover_until_it_is_signed_off()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Screen.OpenAsync(chromium, hump.Address);
        await screen.Load("2402", "wagon,type,gross_t,track\n69428142,gondola,85.9,1");
        await screen.Shows("#report", "is loaded");
        await screen.Page.Keyboard.PressAsync("Escape");
        await hump.HurryUntil("trains/1/plan", "\"ready\":true");
        await screen["#start"].ClickAsync();
        await hump.HurryUntil("live", "\"stage\":\"rolling\"");
        hump.Tamper = field => Array.Fill(field.Retarders, new(0, Healthy: false, Manual: false));
        await hump.HurryUntil("status", "\"struck\"");

        await screen.GoTo("handover");
        await screen.Shows("#standing", "69428142");
        await screen.GoTo("hump");
        await screen["#inspections"].ClickAsync();
        await screen.Order("#to-inspect button", ("reason", "no damage"), ("name", "Examiner"));
        await Expect(screen["#inspections"]).ToHaveCountAsync(0);
        Assert.Empty(screen.Errors);
    }
}
