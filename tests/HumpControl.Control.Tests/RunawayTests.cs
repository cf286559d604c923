using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Faults;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Control.Tests;

public class RunawayTests
{
    private static readonly Yard Yard = Yards.Reference;

    [Theory]
    [InlineData(-0.8, 0, 0, Alarm.RunningBack)]
    [InlineData(-0.8, 25, 0, Alarm.RunningBack)]
    [InlineData(0.8, 0, 10, Alarm.RunningOut)]
    [InlineData(0.8, 25, 10, Alarm.RunningOut)]
    [InlineData(0.8, 0, 0, Alarm.None)]
    [InlineData(0, 25, 10, Alarm.None)]
    public void Gauge_that_moves_on_steadily_sounds_the_siren_for_its_track(double speedMps, int stepM, double windMps, Alarm alarm)
    {
        Assert.Equal(alarm == Alarm.None ? [] : [(alarm, 7, true, true)], Watch(speedMps, stepM, windMps, Order.None));
    }

    [Theory]
    [InlineData(Order.CloseTrack)]
    [InlineData(Order.Shunt)]
    public void Locomotive_may_move_the_wagons_of_a_closed_track_and_any_in_shunting(Order order) => Assert.Empty(Watch(-0.8, 0, 10, order));

    [Fact]
    public void First_cuts_into_empty_tracks_stay_in_them()
    {
        HumpList list = Yard.List((1, [90]), (9, [24]), (17, [85, 88]), (25, [60]), (4, [22, 23]));
        Run run = new(new RigSettings { List = list, EmptiesTracks = true, Trains = 3 });
        run.Tracks();

        Assert.All(run.Cuts, cut => Assert.InRange(cut.EndM, Yard.RouteTo(cut.Planned.Track).BowlFromM + 14, 1234));
        Assert.Equal((15, 0), (run.Cuts.Count, run.Score.Accidents.RollOuts));
    }

    [Fact]
    public void Cut_that_will_run_out_is_announced_while_it_is_still_far_from_the_end()
    {
        Injection oil = new(FaultKind.Named("oiled-wheels"), 1) { Amount = 0.05 };
        Run run = new(new RigSettings { Day = Day.Ideal, List = Yard.List((9, [90])), EmptiesTracks = true, Faults = [oil] });
        run.Until(() => run.Commands.Siren);

        Assert.Contains(run.Alarms, each => each is { Alarm: Alarm.RunningOut, Track: 9 });
        Assert.InRange(run.Commands.YardStatus.Cuts[0].FrontM, 382, 500);
        run.Tracks();
        Assert.Equal(1, run.Score.Accidents.RollOuts);
    }

    /// <summary>Track 7's gauge, with 3 m of noise, over three minutes from 500 m.</summary>
    private static List<(Alarm, int Track, bool Siren, bool Stop)> Watch(double speedMps, int stepM, double windMps, Order first)
    {
        (Controller controller, FieldInputs field, FieldOutputs commands) = (new(Yard, new ControlSettings()), new(Yard), new(Yard));
        (Random noise, List<(Alarm, int, bool, bool)> raised) = (new(7), []);
        Array.Fill(field.FreeLengthM, 300);
        (field.Weather, field.OrderDetail) = (new Weather(windMps, 270, 5), new OrderDetail(Track: 7));
        for (field.ClockMs = 0; field.ClockMs < 180_000; field.ClockMs += IPolicy.ScanMs)
        {
            double readM = 500 + speedMps * field.ClockMs / 1000 + 10 * (noise.NextDouble() - 0.5);
            ref double shownM = ref field.FreeLengthM[Yard.RouteTo(7).Index];
            shownM = field.ClockMs % 1000 != 0 ? shownM : stepM == 0 ? readM : stepM * Math.Floor(readM / stepM);
            field.Order = field.ClockMs == 0 ? first : Order.None;
            controller.Tick(field, commands);
            raised.AddRange(commands.Events.ToArray().Where(each => each.Kind == EventKind.Alarm)
                .Select(each => (each.Alarm, each.Track, commands.Siren, commands.Stop)));
        }

        return raised;
    }
}
