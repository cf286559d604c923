using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Classic.Measured;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Rig.Tests;

public class MeasuredPolicyTests
{
    /// <summary>An even seed has track circuits, and 102 and 103 have read-backs that only echo.</summary>
    [Theory]
    [InlineData("reference", 102)]
    [InlineData("two-position", 103)]
    public void Train_is_sorted_and_braked_to_its_targets_on_a_yard_as_built(string yard, long seed)
    {
        (Score score, List<CutResult> cuts) = Run(Bench.YardNamed(yard), new RigSettings { Seed = seed });

        Assert.Equal((60, 0, 0), (cuts.Sum(cut => cut.Wagons.Length), score.Misroutes, score.EntryOverspeeds));
        Assert.InRange(score.ExitErrorSdMps.Value, 0, 0.15);
    }

    [Fact]
    public void Measured_resistance_is_twice_as_good_as_the_best_class_of_the_table()
    {
        Score score = Run(Bench.Reference, new RigSettings { Day = Day.Ideal, Seed = 101 }).Score;

        Assert.InRange(score.ResistanceErrorSdNPerKn.Value, 0, 0.35 / 2);
    }

    /// <summary>
    /// The static coefficient of a 22 t wagon on step 3 of 4 is 1.24. With a quarter in hand, the limit of 1.2 becomes 1.6.
    /// </summary>
    [Fact]
    public void Lightest_axle_keeps_a_quarter_of_the_force_in_hand()
    {
        List<CutResult> cuts = Run(Bench.Reference, Bench.Ideal((92, 1), (22, 1), (92, 1), (92, 1))).Cuts;

        Assert.Equal(2, cuts[0].Positions[1].Retarders.SelectMany(retarder => retarder.Steps).Max());
    }

    [Fact]
    public void More_risk_of_overspeed_leaves_shorter_gaps()
    {
        var settings = new RigSettings { Seed = 101 };
        Yard yard = Bench.YardNamed("two-position");

        Score careful = Run(yard, settings, risk: 0.005).Score, bold = Run(yard, settings, risk: 0.3).Score;

        Assert.True(bold.GapMPerWagon < careful.GapMPerWagon && bold.OverspeedRate > careful.OverspeedRate);
    }

    /// <summary>Frost adds 0.4 N/kN or more, which the hump's measurement only partly shows.</summary>
    [Fact]
    public void Running_corrections_shorten_the_gaps()
    {
        Yard yard = Bench.YardNamed("small");
        RigSettings cold = new() { Seed = 101, Day = Day.Winter, Trains = 6 };

        List<CutResult> cuts = Run(yard, cold).Cuts;

        double MeanGapM(Func<int, bool> isTrain) => cuts.Where(cut => isTrain(cut.Train)).Average(cut => cut.GapM ?? 0);
        Assert.InRange(MeanGapM(train => train > 3), 0, 0.7 * MeanGapM(train => train == 1));
    }

    [Fact]
    public void It_humps_more_trains_than_the_office_keeps()
    {
        HumpList list = HumpListFile.Parse("wagon,type,gross_t,track\nA,gondola,85,1\n", "list", Bench.Reference);

        Assert.Equal(34, Run(Bench.Reference, new RigSettings { List = list, Trains = 34 }).Score.Cuts);
    }

    private static (Score Score, List<CutResult> Cuts) Run(Yard yard, RigSettings settings, double risk = 0.04)
    {
        var simulation = new Simulation(yard, settings, new MeasuredPolicy(yard, new ControlSettings { OverspeedRisk = risk }));
        var cuts = new List<CutResult>();
        simulation.Rig.CutEnded += cuts.Add;
        return (simulation.Run(), cuts);
    }
}
