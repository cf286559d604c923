using System.Collections.Immutable;
using HumpControl.Control.Faults;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Service.Scanning;
using HumpControl.Service.Shift;

namespace HumpControl.Service.Api;

internal sealed record AlarmView(
    Alarm Alarm, string? Fault, string? Response, bool Stops, bool CauseIsOver, string? Device, int? Train, int? Cut, int? Wagon, int? Track,
    double? Value, long SinceMs, int Times);

internal sealed record StatusView(Mode Mode, long Scans, ImmutableArray<AlarmView> Alarms, ImmutableArray<Restriction> Restrictions);

internal sealed record WagonView(string Wagon, string Type, double GrossT, Handling Handling, int Train, int ListedTrack);

internal sealed record TrackView(int Track, double LengthM, bool Closed, bool Complete, ImmutableArray<WagonView> Wagons);

/// <summary>The office as the API shows it. The desk is held only to copy, so that the scan seldom finds it in use.</summary>
internal sealed class ShiftViews(Desk desk, Yard yard)
{
    public StatusView Status() =>
        new(desk.Mode, desk.Scans, [.. desk.Use(office => office.Alarms.Standing).Select(View)], Restrictions());

    public ImmutableArray<TrackView> Tracks()
    {
        ImmutableArray<Restriction> restrictions = Restrictions();
        var lists = desk.Use(office =>
            yard.Routes.Select(route => (Route: route, Complete: office.Tracks.IsComplete(route.Track), Wagons: office.Tracks.WagonsIn(route.Track)))
                .ToList());
        return
        [
            .. lists.OrderBy(list => list.Route.Track).Select(list => new TrackView(
                list.Route.Track,
                list.Route.EndM - list.Route.BowlFromM,
                restrictions.Any(restriction => restriction.Closes(list.Route)),
                list.Complete,
                [.. list.Wagons.Select(View)])),
        ];
    }

    private static int? Named(int number) => number == 0 ? null : number;

    private static WagonView View(BowlWagon wagon)
    {
        (int train, ListedWagon listed) = wagon;
        return new(listed.Number, listed.Wagon.Type.Name, listed.Wagon.MassKg / 1000, listed.Handling, train, listed.Route.Track);
    }

    private AlarmView View(StandingAlarm alarm)
    {
        ControlEvent raised = alarm.Raised;
        FaultRow? row = AlarmText.RowOf(raised.Alarm);
        return new(
            raised.Alarm, row?.Id, row?.Response, FaultTable.Stops(raised.Alarm), alarm.CauseIsOver, AlarmText.DeviceOf(raised, yard),
            Named(raised.Train), Named(raised.Cut), Named(raised.Wagon), Named(raised.Track), raised.Value == 0 ? null : raised.Value,
            alarm.SinceMs, alarm.Times);
    }

    private ImmutableArray<Restriction> Restrictions() =>
        [.. desk.Use(office => office.Orders.Restrictions).Select(slip => Restriction.Of(slip, yard))];
}
