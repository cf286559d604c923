using System.Collections.Immutable;
using HumpControl.Control.Faults;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Service.Scanning;
using HumpControl.Service.Shift;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Api;

internal sealed record AlarmView(
    Alarm Alarm, string? Fault, string? Response, bool Stops, bool CauseIsOver, string? Device, int? Train, int? Cut, int? Wagon, int? Track,
    double? Value, long SinceMs, int Times);

internal sealed record StatusView(Mode Mode, long Scans, ImmutableArray<AlarmView> Alarms, ImmutableArray<Restriction> Restrictions);

/// <summary>The state of the shift. The desk is held only to copy, so that the scan seldom finds it in use.</summary>
internal sealed class StatusRoutes(Desk desk, ServiceSettings settings) : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api) => api.MapGet("/status", Status).WithSummary("The mode, and all that stands");

    private static int? Named(int number) => number == 0 ? null : number;

    private StatusView Status() => new(
        desk.Mode, desk.Scans, [.. desk.Use(office => office.Alarms.Standing).Select(View)], Restriction.InForce(desk, settings.Yard));

    private AlarmView View(StandingAlarm alarm)
    {
        ControlEvent raised = alarm.Raised;
        FaultRow? row = AlarmText.RowOf(raised.Alarm);
        return new(
            raised.Alarm, row?.Id, row?.Response, FaultTable.Stops(raised.Alarm), alarm.CauseIsOver, AlarmText.DeviceOf(raised, settings.Yard),
            Named(raised.Train), Named(raised.Cut), Named(raised.Wagon), Named(raised.Track), raised.Value == 0 ? null : raised.Value,
            alarm.SinceMs, alarm.Times);
    }
}
