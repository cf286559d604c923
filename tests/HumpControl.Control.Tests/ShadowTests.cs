using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Layout;
using HumpControl.Rig;
using HumpControl.Rig.Classic;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Control.Tests;

public sealed class ShadowTests
{
    private static readonly Yard Reference = YardFile.Reference();

    [Fact]
    public void In_shadow_it_says_how_it_would_brake_cuts_that_others_are_braking()
    {
        BesideClassic watcher = Watch(isShadow: true);

        Assert.Equal([1, 2, 3], watcher.PositionsBraked.Order());
        Assert.DoesNotContain(Alarm.RetarderManual, watcher.Alarms);
    }

    [Fact]
    public void Out_of_shadow_it_leaves_levers_on_manual_alone()
    {
        BesideClassic watcher = Watch(isShadow: false);

        Assert.Empty(watcher.PositionsBraked);
        Assert.Contains(Alarm.RetarderManual, watcher.Alarms);
    }

    [Fact]
    public void Sound_retarders_are_not_called_weak_because_their_levers_are_read_late()
    {
        var watcher = new BesideClassic(new Controller(Reference, new ControlSettings { IsShadow = true }));

        new Simulation(Reference, new RigSettings { Day = Day.Mild, Seed = 2 }, watcher).Run();

        Assert.Equal([1, 2, 3], watcher.PositionsBraked.Order());
        Assert.DoesNotContain(Alarm.RetarderWeak, watcher.Alarms);
    }

    [Theory]
    [InlineData(YardErrors.None, 2)]
    [InlineData(YardErrors.Stock, 6)]
    public void Train_whose_long_groups_are_cut_elsewhere_than_planned_is_followed_as_it_rolls(YardErrors errors, int seed)
    {
        var settings = new RigSettings { Day = Day.LongCuts, Errors = errors, Seed = seed };
        var control = new ControlSettings { IsShadow = true, Known = settings.TrueFigures(Reference) };
        var watcher = new BesideClassic(new Controller(Reference, control));
        var simulation = new Simulation(Reference, settings, watcher);
        List<(int FirstWagon, int Wagons)> rolled = [];
        simulation.Rig.CutEnded += cut => rolled.Add((cut.Planned.FirstWagon, cut.Wagons.Length));

        simulation.Run();

        Assert.Superset(new HashSet<Alarm> { Alarm.NotUncoupled, Alarm.CutParted }, watcher.Alarms);
        Assert.Equal(rolled.Order(), watcher.FollowedIntoBowl.Order());
        Assert.Empty(watcher.Alarms.Intersect([Alarm.UnknownAxle, Alarm.MissingWagon, Alarm.CounterFailed, Alarm.CutStalled]));
    }

    private static BesideClassic Watch(bool isShadow)
    {
        HumpList list = HumpListFile.Parse("wagon,type,gross_t,track\nA,gondola,85,3\nB,tank,80,20\nC,gondola,88,9\n", "list", Reference);
        var watcher = new BesideClassic(new Controller(Reference, new ControlSettings { IsShadow = isShadow }));
        new Simulation(Reference, new RigSettings { List = list }, watcher).Run();
        return watcher;
    }

    /// <summary>A classic policy works the levers, and the controller sees the same inputs with every lever on manual.</summary>
    private sealed class BesideClassic(Controller controller) : IPolicy
    {
        private readonly ClassicPolicy levers = new(Reference, StepRule.LightestWagon);
        private readonly FieldOutputs wouldCommand = new(Reference);

        public HashSet<int> PositionsBraked { get; } = [];

        public HashSet<Alarm> Alarms { get; } = [];

        public HashSet<(int FirstWagon, int Wagons)> FollowedIntoBowl { get; } = [];

        public void Tick(FieldInputs field, FieldOutputs commands)
        {
            levers.Tick(field, commands);
            RetarderReading[] readings = [.. field.Retarders];
            readings.Select(reading => reading with { Manual = true }).ToArray().CopyTo(field.Retarders, 0);
            controller.Tick(field, wouldCommand);
            readings.CopyTo(field.Retarders, 0);
            PositionsBraked.UnionWith(Reference.Retarders.Where(each => wouldCommand.Steps[each.Index] > 0).Select(each => each.Position));
            FollowedIntoBowl.UnionWith(wouldCommand.YardStatus.Cuts.ToArray()
                .Where(cut => cut is { Stage: CutStage.InBowl, IsInDoubt: false }).Select(cut => (cut.FirstWagon, cut.Wagons)));
            Alarms.UnionWith(wouldCommand.Events.ToArray().Select(happened => happened.Alarm));
        }
    }
}
