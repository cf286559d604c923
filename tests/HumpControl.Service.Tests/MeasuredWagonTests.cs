using HumpControl.Control.Tick;
using HumpControl.Office.Alarms;
using HumpControl.Office.Saved;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;
using HumpControl.Recordings.Storage;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Tests;

public sealed class MeasuredWagonTests
{
    private static readonly ControlEvent First = new(EventKind.Alarm, 1, 1) { Wagon = 1 };

    [Fact]
    public async Task Track_holds_the_wagon_as_measured_over_a_restart_and_rehumps_it_with_its_real_axles()
    {
        Route route = Bench.Yard.RouteTo(5);
        OfficeState stored;
        await using (Bench bench = await Bench.StartAsync())
        {
            await Reply.To(bench.Http, "trains", "wagon,type,gross_t,track\nA,tank,84,5\n");
            bench.Get<SharedOffice>().Use(office => Emptied(office, 5));
            await bench.Tell(
                First with { Kind = EventKind.WagonMeasured, Geometry = new WagonGeometry(21.1, 13.8, AxlesPerBogie: 4) },
                First with { Kind = EventKind.EnteredTrack, Wagons = 1, Track = 5 });
            stored = StateJson.ReadOffice(StateJson.Write(bench.Get<SharedOffice>().Use(office => office.Carry())), "state");
        }

        await using Bench next = await Bench.StartAsync(amend: settings => settings with { OfficeState = stored });
        var standing = (await Reply.To(next.Http, "tracks")).Json[4]["wagons"][0];
        double? freeM = next.Get<SharedOffice>().Use(office => office.Tracks.TrimmedFreeLengthM(route));
        await Reply.To(next.Http, "tracks/5/rehump", "{}");
        var listed = (await Reply.To(next.Http, "trains/2")).Json["wagons"][0];

        Assert.Equal(
            "8 21.1 168 true", $"{standing["axles"]} {standing["length_m"]} {standing["gross_t"]} {standing["measured"]}");
        Assert.Equal(route.EndM - route.BowlFromM - 21.1, freeM);
        Assert.Equal("8 168", $"{listed["axles"]} {listed["gross_t"]}");
    }

    [Fact]
    public async Task Missing_wagon_puts_the_track_lists_in_doubt()
    {
        await using Bench bench = await Bench.StartAsync();
        Assert.True(bench.Get<SharedOffice>().Use(office => Emptied(office, 5)));

        await bench.Tell(First with { Alarm = Alarm.MissingWagon });

        Assert.False(bench.Get<SharedOffice>().Use(office => office.Tracks.IsComplete(5)));
    }

    [Fact]
    public async Task Each_wagon_with_other_axles_has_an_alarm_that_names_it()
    {
        await using Bench bench = await Bench.StartAsync();
        ControlEvent raised = First with { Alarm = Alarm.AxlesMismatch, Cut = 7, Value = 8 };

        await bench.Tell(raised, raised with { Wagon = 3 });

        Assert.Equal(
            ["AxlesMismatch, train 1 cut 7, wagon 1", "AxlesMismatch, train 1 cut 7, wagon 3"],
            bench.Get<SharedOffice>().Use(office => office.Alarms.Standing).Select(each => AlarmText.Describe(each.Raised, Bench.Yard)));
    }

    private static bool Emptied(Office.HumpOffice office, int track)
    {
        office.Tracks.Empty(track);
        return office.Tracks.IsComplete(track);
    }
}
