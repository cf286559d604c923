using HumpControl.Control.Tick;
using HumpControl.Office.Cuts;
using HumpControl.Office.Events;
using HumpControl.Office.Trains;
using HumpControl.Rig;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Control.Tests;

/// <summary>What the office reports of each cut, held against the rig's truth.</summary>
public class CutRunLogTests
{
    private static readonly Lazy<(List<OfficeEvent> Events, List<CutResult> Truth)> Humped = new(() =>
    {
        (List<OfficeEvent> events, List<CutResult> truth) = ([], []);
        var settings = new RigSettings { Seed = 5101, Errors = YardErrors.Stock };
        var control = new ControlSettings { Known = settings.TrueFigures(Yards.Reference) };
        var simulation = new Simulation(Yards.Reference, settings, new Controller(Yards.Reference, control));
        simulation.Office.Published += events.Add;
        simulation.Ticked += simulation.Office.Watch;
        simulation.Rig.CutEnded += truth.Add;
        simulation.Run();
        return (events, truth);
    });

    private static IEnumerable<(CutReport Report, CutResult Truth)> Braked =>
        Humped.Value.Events.OfType<CutBraked>().Select(officeEvent => (officeEvent.Report, Humped.Value.Truth.Single(cut => cut.Planned.Cut == officeEvent.Report.Cut)));

    [Fact]
    public void Every_cut_leaves_passes_each_position_and_is_braked_once()
    {
        (List<OfficeEvent> events, List<CutResult> truth) = Humped.Value;
        int[] cuts = [.. truth.Select(cut => cut.Planned.Cut).Order()];

        Assert.Equal(cuts, events.OfType<CutLeft>().Select(officeEvent => officeEvent.Report.Cut));
        Assert.Equal(cuts, Braked.Select(each => each.Report.Cut).Order());
        Assert.All(Braked, each => Assert.Equal([1, 2, 3], each.Report.Passages.Select(passage => passage.Position)));
        Assert.Equal(3 * cuts.Length, events.OfType<PositionPassed>().Count());
        Assert.Equal(60, Braked.Sum(each => each.Report.Wagons.Length));
        Assert.Equal(
            [typeof(TrainListed), typeof(TrainPlanned), typeof(TrainStarted), typeof(TrainHumped)],
            events.Where(officeEvent => officeEvent is TrainListed or TrainPlanned or TrainStarted or TrainHumped).Select(officeEvent => officeEvent.GetType()));
    }

    [Fact]
    public void Reported_exit_speeds_are_the_true_ones() =>
        Assert.All(Braked, each => Assert.Equal(each.Truth.LastPosition.ExitMps.Value, each.Report.Passages[^1].ExitMps, 0.06));

    [Fact]
    public void Hindsight_finds_the_true_lowest_wheel_on_shoe_of_a_single_wagon()
    {
        double[] ratios =
        [
            .. Braked.Where(each => each.Report.Wagons.Length == 1 && each.Truth.WheelOnShoe is not null)
                .Select(each => each.Report.RunStability.LowestWheelOnShoe.Value / each.Truth.WheelOnShoe.Value.Value),
        ];

        Assert.True(ratios.Length > 10);
        Assert.All(ratios, ratio => Assert.InRange(ratio, 0.75, 1.25));
    }
}
