using HumpControl.Control.Tick;
using HumpControl.Office;
using HumpControl.Office.Cuts;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;
using HumpControl.Rig;
using HumpControl.Rig.Classic;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Control.Tests;

/// <summary>What is said of cuts that others brake at the levers, held against the rig's truth.</summary>
public sealed class LeverTests
{
    private static readonly Yard Yard = Yards.Reference;
    private static readonly RigSettings Winter = new() { Day = Day.Winter, Errors = YardErrors.Stock };

    [Theory]
    [InlineData(true, BrakedBy.Shadow)]
    [InlineData(false, BrakedBy.Hand)]
    public void Cuts_are_marked_their_coefficients_err_low_and_they_teach_no_strength(bool isShadow, BrakedBy by)
    {
        HumpList list = Yard.List(
            (3, [24]), (20, [85]), (9, [45]), (28, [80, 84]), (14, [70]), (31, [78, 23]), (6, [60]), (17, [26, 88, 90]));
        (Levers levers, List<CutResult> truth) = (new(isShadow), []);
        var simulation = new Simulation(Yard, Winter with { List = list, Seed = 5301 }, levers);
        simulation.Rig.CutEnded += truth.Add;

        simulation.Run();

        Assert.Equal(8, levers.Reports.Count);
        Assert.All(levers.Reports, report =>
        {
            CutResult real = truth.Single(cut => cut.Planned.FirstWagon == report.FirstWagon);
            Assert.Equal(by, report.BrakedBy);
            Assert.All(report.Passages, passage => Assert.Equal((by, false), (passage.BrakedBy, passage.WasLimitedByStability)));
            Assert.InRange(report.RunStability.LowestWheelOnShoe.Value / real.WheelOnShoe.Value.Value, 0.5, 1);
            Assert.InRange(
                Share(report.RunStability.LowestWheelOnRail.Value, report.RunStability.LowestWheelOnShoe.Value),
                0, Share(real.WheelOnRail.Value.Value, real.WheelOnShoe.Value.Value));
        });
        Assert.All(levers.WouldCommand.YardStatus.Retarders, retarder => Assert.Null(retarder.KnownStrength()));
    }

    [Fact]
    public void Cut_that_shoes_touched_with_no_read_back_to_show_it_is_of_unknown_stability()
    {
        // The classic policy takes some steps back from these poor runners before the shoes have arrived.
        HumpList list = Yard.List([.. Enumerable.Range(1, 8).Select(index => (4 * index, (double[])[23]))]);
        (Levers levers, List<CutResult> truth) = (new(isShadow: true), []);
        var simulation = new Simulation(Yard, Winter with { List = list, Seed = 14 }, levers);
        simulation.Rig.CutEnded += truth.Add;

        simulation.Run();

        CutReport[] touchedUnread =
        [
            .. levers.Reports.Where(report => report.Run.IsWhole && report.RunStability.LowestWheelOnShoe is null
                && truth.Single(cut => cut.Planned.FirstWagon == report.FirstWagon).WheelOnShoe is { Value: < 2.5 }),
        ];
        Assert.NotEmpty(touchedUnread);
        Assert.All(touchedUnread, report => Assert.Null(report.RunStability.WasBelowLimit));
        Assert.Contains(levers.Reports, report => report.RunStability.WasBelowLimit == false);
    }

    /// <summary>The coefficient that is nearer its limit, as a share of that limit.</summary>
    private static double Share(double onRail, double onShoe) =>
        Math.Min(onRail / Yard.Limits.WheelOnRail, onShoe / Yard.Limits.WheelOnShoe);

    /// <summary>A classic policy brakes, and a controller with an office of its own sees every lever on manual once it has planned.</summary>
    private sealed class Levers : IPolicy
    {
        private readonly ClassicPolicy classic = new(Yard, StepRule.LightestWagon);
        private readonly HumpOffice office = new(Yard);
        private readonly Controller controller;

        public Levers(bool isShadow)
        {
            controller = new Controller(Yard, new ControlSettings { IsShadow = isShadow });
            office.Published += officeEvent => Reports.AddRange(officeEvent is CutBraked braked ? [braked.Report] : []);
        }

        public FieldOutputs WouldCommand { get; } = new(Yard);

        public List<CutReport> Reports { get; } = [];

        public void Tick(FieldInputs field, FieldOutputs commands)
        {
            classic.Tick(field, commands);
            (Train train, Order order, RetarderReading[] readings) = (field.Train, field.Order, [.. field.Retarders]);
            readings.Select(reading => reading with { Manual = office.PlanOf(1) is { Ready: true } }).ToArray().CopyTo(field.Retarders, 0);
            _ = train is null ? null : office.Queue(train.List with { Wagons = [.. train.List.Wagons.Select(each => each with { Cut = "whole" })] });
            _ = order != Order.None && office.Give(order, field.OrderDetail);
            do
            {
                office.Deliver(field, WouldCommand);
                controller.Tick(field, WouldCommand);
                office.File(WouldCommand.Events);
                office.Watch(field, WouldCommand);
            }
            while (WouldCommand.IsPlanning);

            readings.CopyTo(field.Retarders, 0);
            (field.Train, field.Order) = (train, order);
        }
    }
}
