using HumpControl.Control.Tick;
using static Microsoft.Playwright.Assertions;

namespace HumpControl.Console.Tests;

/// <summary>Orders and their answers, with two consoles where they race.</summary>
public sealed partial class BrowserTests
{
    [SkippableFact]
    public async Task Lockouts_from_two_consoles_add_up_and_each_is_lifted_by_itself()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen one = await Screen.OpenAsync(chromium, hump.Address), other = await Screen.OpenAsync(chromium, hump.Address);
        await OpenRow(other, "retarders", "R-T3");
        await other["[data-key=lock_out]"].ClickAsync();
        await other["[name=nobody_works_there]"].CheckAsync();

        await OpenRow(one, "retarders", "R-T3");
        await one.Order("[data-key=lock_out]", ("reason", "fitters at work"), ("name", "Anna"));
        await other.Submit(("reason", "air leak"), ("name", "Boris"));
        await other.Shows("#answer", "Lock out: done.");

        await OpenRow(one, "tracks", "3");
        await one.Shows("#panel", "Closed by a retarder's lockout");
        await one.GoTo("handover");
        await one.Shows("#standing", "By the lockout of R-T3. fitters at work");
        await OpenRow(other, "retarders", "R-T3");
        await other["#restrictions li:has-text('air leak') button"].ClickAsync();
        await other.Shows("#panel", "This lifts the restriction by Boris: “air leak”.");
        await other.Submit();
        await other.Shows("#answer", "Someone else’s restriction on it still stands.");
        await Expect(one["#standing"]).Not.ToContainTextAsync("air leak");
        await one.Shows("#standing", "fitters at work");
        Assert.Empty(one.Errors.Concat(other.Errors));
    }

    [SkippableFact]
    public async Task Form_that_was_open_undoes_no_stop_or_closure_from_another_console()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen one = await Screen.OpenAsync(chromium, hump.Address), other = await Screen.OpenAsync(chromium, hump.Address);
        await one["#stop"].ClickAsync();
        await one.Shows("#mode", "STOPPED");
        await one["#resume"].ClickAsync();
        await other["#stop"].ClickAsync();
        await other.Shows("#answer", "Stop: done.");
        await one.Submit();
        await one.Shows("#panel .refusal", "The humping was stopped, or an alarm came, after you began.");
        Assert.True(hump.ShowsStop);

        await OpenRow(one, "tracks", "2");
        await one.Order("[data-key=close_track]", ("reason", "rail"), ("name", "Anna"));
        await OpenRow(one, "tracks", "2");
        await one["[data-key=open_track]"].ClickAsync();
        await OpenRow(other, "tracks", "2");
        await other.Order("[data-key=close_track]", ("reason", "snow"), ("name", "Boris"));
        await one.Submit();
        await one.Shows("#panel .refusal", "Someone has restricted it again");
        await one.Shows("tr[data-key='2']", "rail (Anna, under 1 min); snow (Boris");
        Assert.Empty(one.Errors.Concat(other.Errors));
    }

    [SkippableFact]
    public async Task Double_click_starts_one_train_and_a_closure_protects_only_once_its_cut_has_stopped()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Loaded(hump, "wagon,type,gross_t,track\n69428142,gondola,85.9,1", List);
        await screen["#start"].DblClickAsync();
        await hump.HurryUntil("live", "\"stage\":\"rolling\"");

        await OpenRow(screen, "tracks", "1");
        await screen.Order("[data-key=close_track]", ("reason", "rail"), ("name", "Anna"));
        await screen.Shows("#answer", "NOT YET PROTECTED: cut 1 for track 1 comes in");
        await screen.Shows("tr.warning[data-key='1']", "NOT YET PROTECTED");
        await hump.HurryUntil("tracks", "\"protected\":true");
        await screen.Shows("#answer", "Close track: done.");
        await screen.Shows("tr.held[data-key='1']", "Closed: rail");
        await screen.Shows("#mode", "train 2: waits for the start");
        Assert.Empty(screen.Errors);
    }

    [SkippableFact]
    public async Task Reports_of_work_in_a_track_are_held_against_its_gauge_and_its_list()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Loaded(hump, List);
        await Refused("moved", "still on a train", ("wagon", "70869482"));
        await Refused("trimmed", "list is incomplete");
        await screen.Shows("tr[data-key='3'] td:nth-child(2)", "m");

        hump.Tamper = field => field.FreeLengthM[2] = 60;
        await Refused("pulled", "The gauge sees wagons at 60");
        await screen.Shows("tr[data-key='3']", "0 known");

        hump.Tamper = _ => { };
        await OpenRow(screen, "tracks", "3");
        await screen.Order("[data-key=pulled]");
        await screen.Shows("#answer", "Pulled: done.");
        await Expect(screen["tr[data-key='3'] td:nth-child(4)"]).ToHaveTextAsync("0");
        await Expect(screen["tr[data-key='3'] td:nth-child(2)"]).ToHaveTextAsync(new System.Text.RegularExpressions.Regex("^16[4-7]"));
        Assert.Empty(screen.Errors);

        async Task Refused(string order, string why, params (string, string)[] answers)
        {
            await OpenRow(screen, "tracks", "3");
            await screen[$"[data-key={order}]"].ClickAsync();
            await screen.Submit(answers);
            await screen.Shows("#panel .refusal", why);
        }
    }

    [SkippableFact]
    public async Task Operator_splits_and_joins_cuts_and_orders_the_queue()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Loaded(
            hump, "wagon,type,gross_t,track\nA,gondola,85,1\nB,gondola,85,1\nC,gondola,85,2", List, "wagon,type,gross_t,track\nD,tank,70,3");
        await using Screen other = await Screen.OpenAsync(chromium, hump.Address);
        await other["#next-cuts tr[data-key='1-2']"].ClickAsync();
        await other.Shows("#panel", "from the front: C");

        await screen.GoTo("trains");
        await screen.Order("#amend-split", ("first_wagon", "2"));
        await screen.Shows("#train", "Split: by order");
        await other.Shows("#panel-title", "Cut 3,");
        await other.Shows("#panel", "from the front: C");
        await screen.Shows("#train h2", "revision 2");
        await Expect(screen["#train tbody tr"]).ToHaveCountAsync(3);
        await screen.GoTo("trains/1/wagons");
        await screen.Shows("#train tbody tr:nth-child(3) td:nth-child(8)", "3");
        await screen.Order("#amend-join", ("first_wagon", "2"));
        await hump.HurryUntil("trains/1/plan", "\"wagons\":2");

        await screen.GoTo("trains/3");
        await screen["#replace"].ClickAsync();
        await screen.Choose("fresh", "wagon,type,gross_t,track\nE,tank,70,3\nF,tank,70,2");
        await screen.Shows("#report", "Train fresh has its new list.");
        await hump.HurryUntil("trains/3/plan", "\"ready\":true");
        await screen.Page.Keyboard.PressAsync("Escape");
        await screen.Order("#move_up");
        await screen.GoTo("trains/1");
        await screen.Order("#remove_train");
        await screen.Shows("#mode", "fresh: waits for the start");
        await screen.Shows("a[href='#trains/1']:has(b)", "removed from the queue");
        await screen.GoTo("handover");
        await screen.Shows("#standing", "Trains in hand: fresh (waiting); train 2 (waiting)");
        Assert.Empty(screen.Errors.Concat(other.Errors));
    }

    [SkippableFact]
    public async Task Handover_has_the_mode_the_progress_the_withdrawn_wagons_and_only_values_in_force()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Loaded(hump, List);
        hump.Tamper = field => (field.FreeLengthM[1], field.FreeLengthM[2]) = (100 + field.ClockMs / 1000 % 2, double.NaN);
        await hump.HurryUntil("live", ",100,");
        foreach (string track in (string[])["2", "1", "3"])
        {
            await OpenRow(screen, "tracks", track);
            await screen.Order("[data-key=set_free_length]", ("free_length_m", "95"));
        }

        await screen.GoTo("handover");
        await screen.Shows("#standing", "Free length of track 1");
        await Expect(screen["#standing"]).Not.ToContainTextAsync("Free length of track 2");

        await screen["#start"].ClickAsync();
        await hump.HurryUntil("trains/1/cuts", "\"has_left\":true");
        await screen["#stop"].ClickAsync();
        await screen.GoTo("handover");
        await screen.Shows("#standing", "Humping is STOPPED. Trains in hand: train 1: 1 of 4 cuts gone");
        await hump.HurryUntil("tracks", "69428142");
        await screen.Shows("#standing", "Free length of track 3");
        await Expect(screen["#standing"]).Not.ToContainTextAsync("Free length of track 1");

        await screen.Order("#withdraw");
        await screen.Shows("#standing", "70869482, 67487033");
        await screen.Shows("#mode", "train 1: withdrawn");
        var paper = await screen.Page.Context.RunAndWaitForPageAsync(() => screen["#print"].ClickAsync());
        await Expect(paper.Locator("body")).ToContainTextAsync("Last orders");
        await paper.CloseAsync();
        Assert.Empty(screen.Errors);
    }

    [SkippableFact]
    public async Task Uncoupler_keeps_the_cuts_that_stand_while_others_are_planned_again_and_marks_the_change()
    {
        chromium.Require();
        await using ManualHump hump = await ManualHump.StartAsync();
        await using Screen screen = await Loaded(hump, List);
        await screen.GoTo("uncoupler");
        await Expect(screen[".uncoupler section"]).ToHaveCountAsync(3);

        hump.Tamper = field => hump.IsFrozen = field.Order == Order.Amend;
        await hump.Post("trains/1/amendments", """{"revision": 1, "amend": "retarget", "first_wagon": 4, "track": 3}""");
        await screen.Shows(".uncoupler", "The list has changed: wait for the next cuts");
        await Expect(screen[".uncoupler .wagon"]).ToHaveTextAsync(["69428142", "64465610"]);

        hump.IsFrozen = false;
        await hump.HurryUntil("trains/1/plan", "\"ready\":true");
        await screen.Shows(".uncoupler section:nth-of-type(3)", "CHANGED");
        await Expect(screen[".uncoupler .chip:has-text('CHANGED')"]).ToHaveCountAsync(1);
        Assert.Empty(screen.Errors);
    }

    private static async Task OpenRow(Screen screen, string page, string key)
    {
        await screen.Page.Keyboard.PressAsync("Escape");
        await screen.GoTo(page);
        await screen[$"tr[data-key='{key}'] button"].ClickAsync();
    }

    /// <summary>With these lists planned, as train 1, train 2 and so on.</summary>
    private async Task<Screen> Loaded(ManualHump hump, params string[] lists)
    {
        foreach ((int index, string list) in lists.Index())
        {
            await hump.Post($"trains?name=train {index + 1}", list);
        }

        await hump.HurryUntil($"trains/{lists.Length}/plan", "\"ready\":true");
        Screen screen = await Screen.OpenAsync(chromium, hump.Address);
        await Expect(screen["#next-cuts tbody tr"].First).ToBeVisibleAsync();
        return screen;
    }
}
