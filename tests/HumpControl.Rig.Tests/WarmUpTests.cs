using HumpControl.Rig.Faults;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;

namespace HumpControl.Rig.Tests;

public class WarmUpTests
{
    private static readonly RigSettings Short = Bench.Ideal((22, 1), (80, 20));

    [Fact]
    public void Score_is_of_the_later_trains_and_the_first_five_are_scored_as_a_run_of_five()
    {
        static Bench Braking(RigSettings settings) => new(settings, (field, commands) =>
            commands.Steps[0] = field.Counters[Bench.CounterIndex("A-L-1")].Count % 4 > 0 ? 4 : 0);
        (Bench whole, Bench warmed) = (Braking(Short with { Trains = 8 }), Braking(Short with { WarmUp = 6, Trains = 2 }));

        (Score all, Score five, Score later) = (whole.Run(), Braking(Short with { Trains = 5 }).Run(), warmed.Run());

        Assert.Equal(five with { WallS = 0, TickP99Ms = 0, DecisionP99Ms = 0 }, later.WarmUp.FirstFive);
        Assert.Equal((2, 4, 2), (later.Trains, later.Cuts, later.Stability.Violations));
        Assert.Equal((6, 6), (later.WarmUp.Trains, later.WarmUp.Violations));
        Assert.Equal(whole.Cuts.Where(cut => cut.Train > 6).Select(cut => cut.EndM), warmed.Cuts.Select(cut => cut.EndM));
        Assert.Equal(all.StepChangesPerCut, later.StepChangesPerCut);
        Assert.Equal(all.WagonsPerHour, later.WagonsPerHour, 1.0);
        Assert.Null(all.WarmUp);
    }

    [Fact]
    public void Faults_begin_after_the_warm_up()
    {
        var listed = new Bench(Short with { WarmUp = 2, Faults = [Bench.Fault("radar-silent", 1, "V-L")] });
        var drawn =
            new Bench(Short with { WarmUp = 2, Trains = null, Campaign = new CampaignSettings(1) { Rows = ["storage"] } });

        listed.Run();
        drawn.Run();

        Assert.Equal([3, 3], listed.Faults.Concat(drawn.Faults).Select(fault => fault.Injection.Train));
    }
}
