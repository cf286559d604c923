using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;
using HumpControl.Rig.Faults;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Control.Tests;

/// <summary>Trains that differ from their lists, on the rig's stock.</summary>
public class TrackingTests
{
    private static readonly Yard Yard = Yards.Reference;

    private static readonly HumpList Mixed = Yard.List(
        (3, [86]), (20, [24, 84]), (7, [60]), (12, [90, 24, 87]), (28, [24]), (5, [82]), (18, [24, 80]), (14, [55]), (24, [85, 79]));

    [Fact]
    public void Wagon_with_other_axles_is_named_measured_and_humped()
    {
        Shift shift = Struck("other-axles", wagon: 5);

        ControlEvent warning = Assert.Single(shift.Raised(Alarm.AxlesMismatch)).Event;
        Assert.Equal((1, 4, 1, 8.0), (warning.Train, warning.Cut, warning.Wagon, warning.Value));
        ControlEvent measured = shift.Events.Last(each => each.Event is { Kind: EventKind.WagonMeasured, Wagon: 5 }).Event;
        Assert.Equal((2, 4), (measured.Geometry.Bogies, measured.Geometry.AxlesPerBogie));
        Assert.Equal((0, 0, 1), (shift.Score.HumpingStops, shift.Score.DeviceAlarms, shift.Score.WellMeasuredShare));
    }

    [Theory]
    [InlineData(8, "")]
    [InlineData(6, "")]
    [InlineData(8, "A-crest-1")]
    public void Wagon_with_fewer_axles_than_listed_is_humped_too(int listedAxles, string dead)
    {
        var stated = new StatedFigures(Axles: listedAxles);
        ListedWagon wrong = Mixed.Wagons[3] with { Wagon = stated.Expect(Mixed.Wagons[3].Wagon.Type, 96_000), Stated = stated };

        var shift = new Shift(Yard, new RigSettings
        {
            List = Mixed with { Wagons = Mixed.Wagons.SetItem(3, wrong) },
            Faults = [new(FaultKind.Named("other-axles"), 4)],
            Dead = Yard.Counters.SingleOrDefault(counter => counter.Id == dead),
        });

        Assert.Equal(4, Assert.Single(shift.Raised(Alarm.AxlesMismatch)).Event.Value);
        Assert.Equal((0, dead.Length == 0 ? 0 : 1), (shift.Score.HumpingStops, shift.Score.DeviceAlarms));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    public void Wagon_wrongly_listed_as_articulated_is_named_and_humped(int wagon)
    {
        ListedWagon wrong = Mixed.Wagons[wagon - 1] with { Wagon = new Wagon(TypeNamed("articulated"), 36_000) };

        var shift = new Shift(Yard, new RigSettings
        {
            List = Mixed with { Wagons = Mixed.Wagons.SetItem(wagon - 1, wrong) },
            Faults = [new(FaultKind.Named("other-axles"), wagon)],
        });

        Assert.Equal(4, Assert.Single(shift.Raised(Alarm.AxlesMismatch)).Event.Value);
        Assert.Equal((0, 0, 0), (shift.Score.HumpingStops, shift.Score.DeviceAlarms, shift.Score.Stability.Violations));
    }

    [Fact]
    public void Later_counters_make_a_measurement_surer()
    {
        var shift = new Shift(Yard, new RigSettings { List = Mixed });

        Assert.All(
            shift.Events.Select(each => each.Event).Where(each => each.Kind == EventKind.WagonMeasured).GroupBy(each => each.Wagon),
            wagon => Assert.InRange(wagon.Last().Sd, 0, 0.7 * wagon.First().Sd));
    }

    [Theory]
    [InlineData("unlisted-wagon", 1, Alarm.UnknownAxle)]
    [InlineData("unlisted-wagon", 7, Alarm.UnknownAxle)]
    [InlineData("missing-wagon", 3, Alarm.MissingWagon)]
    [InlineData("missing-wagon", 8, Alarm.MissingWagon)]
    public void Wagon_too_many_or_too_few_stops_the_humping_and_blames_no_device(string kind, int wagon, Alarm alarm)
    {
        Shift shift = Struck(kind, wagon);

        ControlEvent raised = shift.Raised(alarm).First().Event;
        Assert.True(raised is { Train: 1, Cut: > 0, Wagon: > 0 }, $"{raised}");
        Assert.Equal((1, 0, 0), (shift.Score.Faults.Detected, shift.Score.Faults.Unsafe, shift.Score.DeviceAlarms));
    }

    [Fact]
    public void Unlisted_wagon_is_weighed_and_caught_in_time_with_the_first_counter_dead()
    {
        var shift = new Shift(Yard, new RigSettings
        {
            List = Yard.List((3, [86]), (20, [84]), (7, [60]), (12, [90])),
            Faults = [new(FaultKind.Named("unlisted-wagon"), 1)],
            Dead = Yard.Counters.Single(counter => counter.Id == "A-crest-1"),
        });

        Assert.Equal((1, 0), (shift.Score.Faults.Detected, shift.Score.Faults.Unsafe));
    }

    [Fact]
    public void Two_wrong_masses_across_a_gap_that_has_opened_are_no_unlisted_wagon()
    {
        // A tank is so short that it is weighed before the second counter has timed it. The seed swaps the 83 t and the next.
        HumpList list = Yard.List((3, [86]), (15, [24, 83]), (29, [24, 73]));
        IEnumerable<ListedWagon> tanks =
            list.Wagons.Select(each => each with { Wagon = new(TypeNamed("tank"), each.Wagon.MassKg) });

        var shift = Shift.Calibrated(Yard, new RigSettings { List = list with { Wagons = [.. tanks] }, Seed = 30701 });

        Assert.Equal((2, 0), (shift.Raised(Alarm.MassMismatch).Count(), shift.Score.HumpingStops));
    }

    [Fact]
    public void Radar_with_a_steady_reading_of_the_next_cut_is_not_frozen()
    {
        var settings = new RigSettings { Day = Day.Ideal, Errors = YardErrors.Stock, Seed = 9002, Trains = 2 };

        Assert.Equal(0, new Shift(Yard, settings).Score.DeviceAlarms);
    }

    [Theory]
    [InlineData("counter-misses")]
    [InlineData("counter-adds")]
    public void One_wrong_count_costs_one_alarm(string kind)
    {
        Shift shift = Struck(kind, wagon: 5, Yard.Counters.Single(counter => counter.Id == "A-crest-2"));

        Assert.Equal(
            [Alarm.CounterFailed],
            shift.Events.Where(each => each.Event is { Kind: EventKind.Alarm, Alarm: not Alarm.MassMismatch })
                .Select(each => each.Event.Alarm));
        Assert.Equal(0, shift.Score.HumpingStops);
    }

    [Fact]
    public void Loaded_cut_that_was_lost_is_still_braked_to_a_gentle_coupling()
    {
        var blind = new Injection(FaultKind.Named("link-lost"), 1) { AtM = 130, Amount = 4 };

        CutResult cut = new Shift(Yard, new RigSettings { List = Yard.List((3, [90])), Faults = [blind] }).Cuts.Single();

        Assert.True(cut.LastPosition.Braked);
        Assert.InRange(cut.LastPosition.ExitMps.Value, 0.8, Yard.Limits.CouplingSpeedMps + 0.3);
        Assert.False(cut.Incidents.HasFlag(Incidents.Unstable));
    }

    private static WagonType TypeNamed(string name) => Yard.WagonTypes.Single(type => type.Name == name);

    private static Shift Struck(string kind, int wagon, Device device = null) =>
        Shift.Calibrated(Yard, new RigSettings { List = Mixed, Seed = 3, Faults = [new(FaultKind.Named(kind), wagon) { Device = device }] });
}
