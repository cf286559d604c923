using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Office;
using HumpControl.Office.Alarms;
using HumpControl.Office.Orders;
using HumpControl.Office.Saved;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Control.Tests;

public class OfficeTests
{
    private static readonly Yard Yard = YardFile.Reference();

    private readonly HumpOffice office = new(Yard);
    private readonly FieldInputs field = new(Yard);

    private IEnumerable<Alarm> Standing => office.Alarms.Standing.Select(alarm => alarm.Raised.Alarm);

    [Fact]
    public void Stop_goes_first_and_cancels_only_changes_of_mode()
    {
        OrderTicket resume = new(Order.Resume);
        office.Orders.Give(resume);
        office.Give(Order.CloseTrack, new(3));
        office.Give(Order.Stop);

        Assert.Equal([Order.Stop, Order.CloseTrack, Order.None], [Scan(), Scan(), Scan()]);
        Assert.Equal(OrderOutcome.Cancelled, resume.Outcome);
    }

    [Fact]
    public void Typed_weather_lapses_after_two_hours_and_a_typed_free_length_does_not()
    {
        HandClock clock = new();
        HumpOffice dated = new(Yard, clock);
        foreach (OrderTicket ticket in (OrderTicket[])[new(Order.SetWeather), new(Order.SetFreeLength, new(3, FreeLengthM: 90))])
        {
            dated.Orders.Give(ticket);
            dated.Deliver(field, new FieldOutputs(Yard));
            dated.File([new ControlEvent(EventKind.OrderDone, 0, 0) { Order = ticket.Order }]);
            dated.TypedIn.Follow(ticket, by: null);
        }

        clock.Now += TimeSpan.FromMinutes(119);
        Assert.Equal([TypedKind.Weather, TypedKind.FreeLength], dated.TypedIn.InForce.Select(typed => typed.What));
        clock.Now += TimeSpan.FromMinutes(2);
        Assert.Equal([TypedKind.FreeLength], dated.TypedIn.InForce.Select(typed => typed.What));
    }

    [Fact]
    public void Start_waits_until_the_tick_has_taken_every_old_restriction()
    {
        office.Orders.Restore(new(Order.CloseTrack, new(3)));
        office.Orders.Restore(new(Order.LockOut, new(Retarder: 2)));
        office.Give(Order.Start);
        office.Give(Order.Shunt);

        Assert.Equal(
            [Order.LockOut, Order.Shunt, Order.CloseTrack, Order.LockOut, Order.LockOut, Order.Start],
            [Scan(EventKind.OrderRefused), Scan(), Scan(), Scan(EventKind.OrderRefused), Scan(), Scan()]);
        Assert.Equal(2, office.Orders.Restrictions.Length);
    }

    [Fact]
    public void Restriction_begins_and_ends_only_when_the_tick_has_done_the_order()
    {
        office.Give(Order.CloseTrack, new(3));
        Scan(EventKind.OrderRefused);
        office.Give(Order.CloseTrack, new(4));
        Scan();
        office.Give(Order.OpenTrack, new(4));
        Scan(EventKind.OrderRefused);
        office.Give(Order.OpenTrack, new(5));
        Scan();

        Assert.Equal(4, office.Orders.Restrictions.Single().Detail.Track);
    }

    [Fact]
    public void Alarm_that_stops_outlasts_its_cause_until_a_resume_is_done()
    {
        office.File([Raise(Alarm.RadarFailed), Raise(Alarm.LowAir), Raise(Alarm.LowAir), Raise(Alarm.TrainNotStopping)]);
        office.File([Raise(Alarm.LowAir) with { Kind = EventKind.AlarmCleared }, new(EventKind.OrderRefused, 0, 0) { Order = Order.Resume }]);
        Assert.Equal([Alarm.TrainNotStopping, Alarm.LowAir, Alarm.RadarFailed], Standing);
        Assert.Equal((2, true), (office.Alarms.Standing[1].Times, office.Alarms.Standing[1].CauseIsOver));

        office.File([new(EventKind.OrderDone, 0, 0) { Order = Order.Resume }]);
        Assert.Equal([Alarm.RadarFailed], Standing);
    }

    [Fact]
    public void Warning_ends_with_its_own_device_or_after_the_next_train()
    {
        office.File([Raise(Alarm.RadarFailed, 1), Raise(Alarm.RadarFailed, 2), Raise(Alarm.Misroute) with { Train = 1, Cut = 4 }]);
        office.File([Raise(Alarm.RadarFailed, 1) with { Kind = EventKind.AlarmCleared }, new(EventKind.TrainHumped, 1, 0)]);
        Assert.Equal([Alarm.Misroute, Alarm.RadarFailed], Standing);

        office.File([new(EventKind.TrainHumped, 2, 0)]);
        Assert.Equal(2, office.Alarms.Standing.Single().Raised.Device);
    }

    [Fact]
    public void Flood_of_warnings_cannot_push_out_a_graver_alarm()
    {
        office.File([Raise(Alarm.LowAir), .. Enumerable.Range(1, 1000).Select(cut => Raise(Alarm.Misroute) with { Train = 1, Cut = cut })]);
        Assert.Equal((AlarmList.MostStanding, Alarm.LowAir), (Standing.Count(), Standing.First()));
    }

    [Fact]
    public void Events_about_cuts_and_wagons_beyond_the_plan_leave_it_as_it_was()
    {
        office.Queue(HumpListFile.Sample(Yard));
        office.File([new(EventKind.CutPlanned, 1, 1) { Wagon = 1, Wagons = 2, Track = 5 }, new(EventKind.PlanReady, 1, 0)]);
        office.File(
        [
            .. from kind in Enum.GetValues<EventKind>().Except([EventKind.CutPlanned, EventKind.PlanWithdrawn])
               from alarm in Enum.GetValues<Alarm>()
               from cut in (int[])[-1, 0, 2]
               select new ControlEvent(kind, 1, cut) { Alarm = alarm, Wagon = 100 * cut, Wagons = 3, Track = 7 },
        ]);

        Assert.Equal(new PlannedCut(1, 5, 1, 2, SplitReason.None), office.PlanOf(1).Cuts.Single());
        Assert.Empty(office.Tracks.WagonsIn(7));
    }

    [Fact]
    public void Parted_cut_is_listed_once_in_the_tracks_that_its_parts_reached()
    {
        HumpList list = HumpListFile.Sample(Yard);
        office.Queue(list);
        office.File([new(EventKind.EnteredTrack, 1, 1) { Wagon = 1, Wagons = 3, Track = 5 }]);
        office.File([new(EventKind.EnteredTrack, 1, 1) { Wagon = 3, Wagons = 1, Track = 6 }]);

        Assert.Equal(list.Wagons[..2], office.Tracks.WagonsIn(5).Select(wagon => wagon.Listed));
        Assert.Equal(list.Wagons[2], office.Tracks.WagonsIn(6).Single().Listed);
    }

    [Theory]
    [InlineData(60, true)]
    [InlineData(100, false)]
    public void Track_that_is_never_reported_pulled_lists_only_the_latest_wagons_that_fit(int humped, bool isComplete)
    {
        string rows = string.Concat(Enumerable.Range(1, humped).Select(number => $"W{number},gondola,80,5\n"));
        office.Queue(HumpListFile.Parse($"wagon,type,gross_t,track\n{rows}", "list", Yard));
        office.Tracks.Empty(5);
        Scan();

        office.File([new(EventKind.EnteredTrack, 1, 1) { Wagon = 1, Wagons = humped, Track = 5 }]);

        Section track = Yard.RouteTo(5).Sections[^1];
        int kept = Math.Min(humped, (int)((track.ToM - track.FromM) / 13.92));
        Assert.Equal(
            Enumerable.Range(humped - kept + 1, kept).Select(number => $"W{number}"),
            office.Tracks.WagonsIn(5).Select(wagon => wagon.Listed.Number));
        Assert.Equal(isComplete, office.Tracks.IsComplete(5));
    }

    [Fact]
    public void Unknown_axles_leave_no_free_length_to_be_counted()
    {
        office.Tracks.Empty(5);
        Assert.NotNull(office.Tracks.TrimmedFreeLengthM(Yard.RouteTo(5)));
        office.File([Raise(Alarm.UnknownAxle)]);
        Assert.Null(office.Tracks.TrimmedFreeLengthM(Yard.RouteTo(5)));
    }

    [Fact]
    public void Train_that_is_not_yet_humped_is_never_forgotten_for_a_newer_one()
    {
        HumpList list = HumpListFile.Sample(Yard);
        for (int train = 0; train < OfficeLimits.TrainsKept; train++)
        {
            office.Queue(list);
            office.Deliver(field, new FieldOutputs(Yard) { AcceptsTrain = true });
        }

        Assert.Null(office.Queue(list));
        office.File([new(EventKind.TrainHumped, 1, 0)]);
        Assert.Equal(OfficeLimits.TrainsKept + 1, office.Queue(list));
    }

    private static ControlEvent Raise(Alarm alarm, int device = 0) => new(EventKind.Alarm, 0, 0) { Alarm = alarm, Device = device };

    private Order Scan(EventKind answer = EventKind.OrderDone)
    {
        office.Deliver(field, new FieldOutputs(Yard));
        office.File([new(answer, 0, 0) { Order = field.Order }]);
        return field.Order;
    }

    private sealed class HandClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = DateTimeOffset.UnixEpoch;

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
