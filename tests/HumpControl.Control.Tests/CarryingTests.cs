using System.Collections.Immutable;
using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Office;
using HumpControl.Office.Tracks;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;
using HumpControl.Recordings.Storage;
using HumpControl.Rig;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Control.Tests;

public class CarryingTests
{
    private static readonly Yard Yard = Yards.Reference;

    [Fact]
    public void Controllers_that_take_over_between_trains_plan_and_learn_as_one_would_have()
    {
        var settings = new RigSettings { Day = Day.Named("worn"), Seed = 5203, Trains = 2, Errors = YardErrors.Stock };
        (Relay relay, Relay single) = (new() { HandsOver = (old, _) => old.IsAtRest ? old.Carry() : null, EveryMs = 5000 }, new());

        (List<CutResult> relayed, List<CutResult> unbroken) = (Hump(settings, relay), Hump(settings, single));

        Assert.InRange(relay.Handovers, 2, 20);

        // Figures are carried in single precision, which can tip a group that is on the verge of being split.
        Assert.InRange(Places(unbroken).Except(Places(relayed)).Count(), 0, 2);
        Assert.DoesNotContain(relay.Alarms, alarm => !single.Alarms.Contains(alarm));
        Assert.All(single.State.Retarders.Zip(relay.State.Retarders), pair =>
        {
            Assert.Equal(pair.First.Condition.Strength, pair.Second.Condition.Strength, 0.05);
            Assert.Equal(pair.First.Condition.StrengthSd, pair.Second.Condition.StrengthSd, 0.02);
        });

        static IEnumerable<(int, int, int)> Places(List<CutResult> cuts) =>
            cuts.Select(cut => (cut.Train, cut.Planned.FirstWagon, cut.Planned.Wagons));
    }

    [Fact]
    public void State_is_the_same_after_it_has_been_stored_and_restored_with_its_figures_in_single_precision()
    {
        Controller experienced = Shift.On("reference", "worn").Controller;
        CarriedState state = experienced.Carry() with { IsSeamless = false };
        var next = new Controller(Yard, new ControlSettings());

        next.Restore(StateJson.Read(StateJson.Write(state), "state"));

        Assert.Contains(state.Retarders, retarder => retarder.Condition.Strength < 0.85);
        Assert.Equal(StateJson.Write(WithoutFigures(state)), StateJson.Write(WithoutFigures(next.Carry())));
        Assert.All(experienced.Figures().Zip(next.Figures()), pair =>
        {
            Assert.Equal(pair.First with { Value = (float)pair.First.Value, Sd = 0 }, pair.Second with { Sd = 0 });
            Assert.Equal(1, pair.Second.Sd / pair.First.Sd, 1e-6);
        });

        static CarriedState WithoutFigures(CarriedState whole) => whole with
        {
            Figures = [],
            Retarders = [.. whole.Retarders.Select(retarder => retarder with { Condition = default })],
        };
    }

    [Theory]
    [InlineData(131)]
    [InlineData(207)]
    public void Train_goes_on_from_the_right_cut_after_a_restart(int atS)
    {
        HumpList sample = HumpListFile.Sample(Yard);

        // Single wagons, since a long cut that stops across the first counter has to be drawn back.
        HumpList list = sample with { Wagons = [.. sample.Wagons.Take(32).Select((wagon, index) => wagon with { Cut = $"{index}" })] };
        var relay = new Relay { HandsOver = (old, nowMs) => nowMs == atS * 1000 ? old.Carry().AfterRestart() : null };

        List<CutResult> cuts = Hump(new RigSettings { Seed = 5204, List = list }, relay);

        Assert.Equal([Alarm.RestartWithCutsRolling], relay.Alarms.Where(alarm => alarm is Alarm.RestartWithCutsRolling or Alarm.UnknownAxle));
        Assert.DoesNotContain(cuts.SelectMany(cut => cut.Wagons), wagon => wagon.Unstable);
        CutResult[] after = [.. cuts.Where(cut => cut.LeftAtS > atS + 30)];
        Assert.NotEmpty(after);
        Assert.All(after, cut => Assert.Equal(cut.LastPosition.TargetMps.Value, cut.LastPosition.ExitMps.Value, 0.3));
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(8, true)]
    [InlineData(65_536 + 4, true)]
    [InlineData(6, false)]
    [InlineData(-1000, false)]
    [InlineData(4000, false)]
    public void Resume_after_a_restart_needs_a_whole_number_of_cuts_to_have_gone(int axles, bool resumes)
    {
        (Controller controller, FieldInputs field, FieldOutputs commands) = Interrupted(axles);

        ControlEvent answer = Give(Order.Resume, controller, field, commands);

        Assert.Equal(resumes ? (EventKind.OrderDone, Alarm.None) : (EventKind.OrderRefused, Alarm.UnknownAxle), (answer.Kind, answer.Alarm));
        Assert.Equal(resumes ? 2 + axles % 65_536 / 4 : 2, controller.Carry().Trains[0].Cuts[0].Cut);
    }

    [Theory]
    [InlineData(6, 4, true)]
    [InlineData(4, 4, true)]
    [InlineData(4, 8, false)]
    [InlineData(4, 0, false)]
    public void Axles_that_cross_the_counter_in_shunting_are_not_taken_for_cuts(int axlesBefore, int axlesAfter, bool resumes)
    {
        (Controller controller, FieldInputs field, FieldOutputs commands) = Interrupted(axlesBefore);
        Assert.Equal(EventKind.OrderDone, Give(Order.Shunt, controller, field, commands).Kind);

        field.Counters[Yard.Routes[0].Counters[0].Index] = new CounterReading(1004 + axlesAfter, 0);
        Wait(controller, field, commands);
        Give(Order.Shunt, controller, field, commands);

        Assert.Equal(resumes ? EventKind.OrderDone : EventKind.OrderRefused, Give(Order.Resume, controller, field, commands).Kind);
        Assert.Equal(resumes ? 3 : 2, controller.Carry().Trains[0].Cuts[0].Cut);
    }

    [Fact]
    public void Restart_during_shunting_needs_the_operators_word_that_the_hump_is_clear()
    {
        (Controller controller, FieldInputs field, FieldOutputs commands) = (new(Yard, new ControlSettings()), new(Yard), new(Yard));
        controller.Restore(controller.Carry().AfterRestart() with { Mode = Mode.Shunting });
        Wait(controller, field, commands);

        Assert.Equal(
            [EventKind.OrderRefused, EventKind.OrderDone, EventKind.OrderDone],
            ((Order[])[Order.Resume, Order.Shunt, Order.Resume]).Select(order => Give(order, controller, field, commands).Kind));
    }

    [Fact]
    public void Train_that_cannot_be_found_in_its_list_is_withdrawn()
    {
        (Controller controller, FieldInputs field, FieldOutputs commands) = Interrupted(axles: 6);

        Assert.Equal(EventKind.OrderDone, Give(Order.Withdraw, controller, field, commands).Kind);
        Assert.Equal(EventKind.OrderDone, Give(Order.Resume, controller, field, commands).Kind);
        Assert.Empty(controller.Carry().Trains);
    }

    [Fact]
    public void Office_gets_back_its_lists_plans_and_tracks()
    {
        var before = new HumpOffice(Yard);
        HumpList list = HumpListFile.Sample(Yard);
        before.Queue(list);
        before.Queue(list with { Name = "waits" });
        before.Tracks.Empty(3);
        before.Tracks.Put(new BowlWagon(1, list.Wagons[0]), 3);
        var after = new HumpOffice(Yard);

        after.Restore(StateJson.ReadOffice(StateJson.Write(before.Carry()), "state"), MidTrain());

        Assert.Equal([(1, TrainState.Humping, 1), (2, TrainState.Waiting, 0)], after.Trains.Select(each => (each.Train.Id, each.State, each.UncoupledWagons)));
        Assert.Equal([2, 3, 4, 5], after.PlanOf(1).Cuts.Select(cut => cut.Cut));
        Assert.Equal((true, list.Wagons[0]), (after.Tracks.IsComplete(3), after.Tracks.WagonsIn(3).Single().Listed));
        Assert.Equal(3, after.Queue(list));
    }

    [Fact]
    public void What_another_yard_cannot_take_is_left_out()
    {
        Yard other = Yards.Parse(Yards.TextOf("small"));
        CarriedState state = MidTrain();
        var controller = new Controller(other, new ControlSettings());

        controller.Restore(state with { Trains = [state.Trains[0] with { Cuts = [.. state.Trains[0].Cuts.Select(cut => cut with { Track = 32 })] }] });

        Assert.Equal((1, 0, null), (controller.Carry().LastTrain, controller.Carry().Trains.Length, controller.Carry().Humping));
    }

    [Theory]
    [InlineData("{\"format\":2,\"state\":{}}", "has format 2")]
    [InlineData("{\"format\":1,\"state\":{}}", "damaged")]
    [InlineData("null", "damaged")]
    public void State_that_cannot_be_read_is_bad_input(string json, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => StateJson.Read(System.Text.Encoding.UTF8.GetBytes(json), "f")).Message);

    /// <summary>Five single wagons of four axles, of which the first has gone.</summary>
    private static CarriedState MidTrain()
    {
        ImmutableArray<CarriedWagon> wagons = [.. Enumerable.Range(1, 5).Select(track => new CarriedWagon($"{track}", "gondola", 4, 80_000, track, Handling.Normal, null))];
        return new Controller(Yard, new ControlSettings()).Carry().AfterRestart() with
        {
            HadCutsOnHump = true,
            LastTrain = 1,
            Humping = new CarriedHumping(1, CrestCount: 1004),
            Trains = [new(new(1, 1, "test", wagons), [.. Enumerable.Range(2, 4).Select(cut => new CarriedCut(cut, cut, cut, 1, SplitReason.None))], 5, 0)],
        };
    }

    private static (Controller, FieldInputs, FieldOutputs) Interrupted(int axles)
    {
        (Controller controller, FieldInputs field, FieldOutputs commands) = (new(Yard, new ControlSettings()), new(Yard), new(Yard));
        controller.Restore(MidTrain());
        field.Counters[Yard.Routes[0].Counters[0].Index] = new CounterReading(1004 + axles, 0);
        Assert.Equal(EventKind.OrderRefused, Give(Order.Resume, controller, field, commands).Kind);
        Wait(controller, field, commands);
        return (controller, field, commands);
    }

    /// <summary>Until the hump counts as quiet.</summary>
    private static void Wait(Controller controller, FieldInputs field, FieldOutputs commands)
    {
        for (long untilMs = field.ClockMs + 31_000; field.ClockMs < untilMs;)
        {
            Give(Order.None, controller, field, commands);
        }
    }

    private static ControlEvent Give(Order order, Controller controller, FieldInputs field, FieldOutputs commands)
    {
        (field.Order, field.ClockMs) = (order, field.ClockMs + IPolicy.ScanMs);
        controller.Tick(field, commands);
        return commands.Events.ToArray().FirstOrDefault(happened => happened.Kind is EventKind.OrderDone or EventKind.OrderRefused);
    }

    private static List<CutResult> Hump(RigSettings settings, Relay relay)
    {
        List<CutResult> cuts = [];
        var simulation = new Simulation(Yard, settings, relay);
        simulation.Rig.CutEnded += cuts.Add;
        simulation.Run();
        return [.. cuts.OrderBy(cut => (cut.Train, cut.Planned.Cut))];
    }

    /// <summary>A controller that is replaced, through its stored state, whenever it is asked and has a state to give.</summary>
    private sealed class Relay : IPolicy
    {
        private Controller controller = new(Yard, new ControlSettings());

        public Func<Controller, long, CarriedState> HandsOver { get; init; } = (_, _) => null;

        public int EveryMs { get; init; } = 1000;

        public int Handovers { get; private set; }

        public CarriedState State => controller.Carry();

        public List<Alarm> Alarms { get; } = [];

        public void Tick(FieldInputs field, FieldOutputs commands)
        {
            if (field.ClockMs % EveryMs == 0 && HandsOver(controller, field.ClockMs) is { } state)
            {
                controller = new Controller(Yard, new ControlSettings());
                controller.Restore(StateJson.Read(StateJson.Write(state), "state"));
                Handovers++;
            }

            controller.Tick(field, commands);
            Alarms.AddRange(commands.Events.ToArray().Where(each => each.Kind == EventKind.Alarm).Select(each => each.Alarm));
        }
    }
}
