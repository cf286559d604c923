using System.Text.Json;

namespace HumpControl.Cli.Tests;

/// <summary>What reports and reviews say of cuts that the controller lost, or did not brake.</summary>
public sealed class UnknownOutcomeTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Cut_lost_in_a_retarder_is_unknown_in_the_report_its_wagon_and_the_review()
    {
        await Hump("{kind: link-lost, wagon: 1, at_m: 48, amount: 5}", "stale_inputs");

        JsonElement total = (await Report("--json")).Json.GetProperty("total");
        JsonElement hump = (await Report("--wagon", "A", "--json")).Json.GetProperty("humps")[0];
        Humpctl review = await Humpctl.RunAsync("replay", folder.PathOf("hump.humprec"), "--review", "--json");

        Assert.All(
            ["cuts_lost", "cuts_coupling_unknown", "cuts_stability_unknown"],
            name => Assert.Equal(1, total.GetProperty(name).GetInt32()));
        Assert.All(
            ["too_fast", "below_limit_s", "lowest_wheel_on_rail"],
            name => Assert.Equal(JsonValueKind.Null, hump.GetProperty(name).ValueKind));
        Assert.Contains("the coupling of 1 of 1 cuts", (await Report()).Output);
        Assert.DoesNotContain("No cut is estimated", (await Report()).Output);
        Assert.Contains(",unknown,,unknown,unknown,", (await Report("--wagon", "A", "--csv", "-")).Output);
        Assert.Equal((1, "unknown"), (review.ExitCode, review.Json.GetProperty("cuts")[0].GetProperty("verdict").GetString()));
    }

    [Fact]
    public async Task Cut_through_a_retarder_on_manual_is_not_booked_as_the_controllers()
    {
        await Hump("{kind: retarder-manual, device: R-hump, wagon: 1, at_m: 0, amount: 0.25}", "retarder_manual");

        JsonElement total = (await Report("--json")).Json.GetProperty("total");
        JsonElement hump = (await Report("--wagon", "A", "--json")).Json.GetProperty("humps")[0];

        Assert.Equal("hand", hump.GetProperty("braked_by").GetString());
        Assert.Equal(
            (1, 0, 0, 0),
            (total.GetProperty("cuts_by_hand").GetInt32(), total.GetProperty("controller").GetProperty("cuts").GetInt32(),
                total.GetProperty("braked_cuts").GetInt32(), total.GetProperty("cuts_coupling_unknown").GetInt32()));
    }

    private async Task Hump(string fault, string alarm)
    {
        folder.Write("list.csv", "wagon,type,gross_t,track\nA,gondola,88,1\n");
        string scenario = $"format: 1\nname: Fault\nlist: list.csv\nfaults:\n- {fault}\nexpect: {{alarms: [{alarm}]}}\n";
        Humpctl run = await Humpctl.RunAsync(
            "simulate", "--yard", Repository.PathOf("config/yards/small.yaml"),
            "--scenario", folder.Write("fault.yaml", scenario),
            "--journal", folder.PathOf("hump.db"), "--record", folder.PathOf("hump.humprec"));
        Assert.Equal("", run.Error);
    }

    private Task<Humpctl> Report(params string[] options) =>
        Humpctl.RunAsync(["report", "--journal", folder.PathOf("hump.db"), .. options]);
}
