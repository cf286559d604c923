using HumpControl.Control.Faults;
using HumpControl.Descriptions.Sites;
using HumpControl.Office.Alarms;
using HumpControl.Office.Cuts;
using HumpControl.Office.Orders;
using HumpControl.Office.Trains;
using HumpControl.Service.Access;
using HumpControl.Service.Restart;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Api;

internal sealed record AlarmView(
    Alarm Alarm, string? Fault, string? Response, bool Stops, bool CauseIsOver, string? Device, int? Train, int? Cut, int? Wagon,
    int? Track, double? Value, long SinceMs, int Times, int Id, DateTime Since, bool Acknowledged, string? AcknowledgedBy,
    DateTime? AcknowledgedAt);

internal sealed record ManualLever(string Retarder, DateTime Since);

internal sealed record StatusView(
    Mode Mode, long Scans, ImmutableArray<AlarmView> Alarms, ImmutableArray<Restriction> Restrictions, DateTime Now,
    IReadOnlyList<TypedValue> TypedIn, ImmutableArray<ManualLever> ManualLevers, ImmutableArray<string> StartWarnings,
    ImmutableArray<Inspection> Inspections, int Revision, ImmutableArray<Withdrawal> Withdrawn);

/// <param name="Name">The token's; null where the site has no tokens.</param>
internal sealed record SessionView(string? Name, Role Role, bool TokensRequired);

/// <summary>The state of the shift. The office is held only to copy, so that the scan seldom finds it in use.</summary>
internal sealed class StatusRoutes(
    SharedOffice shared, EventFeed feed, TokenStore tokens, StartCheck start, ServiceSettings settings, TimeProvider time)
    : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api)
    {
        api.MapGet("/status", Status).WithTags("Shift").WithSummary("The mode, and all that a shift hands over");
        api.MapGet("/session", (Caller caller) => new SessionView(caller.Name, caller.Role, tokens.AreRequired))
            .WithTags("Shift").WithSummary("Whose token this is, and what it may do");
    }

    private static int? Named(int number) => number == 0 ? null : number;

    private static DateTime Utc(long unixMs) => DateTime.UnixEpoch.AddMilliseconds(unixMs);

    public StatusView Status()
    {
        // All in one holding of the office, so that the revision is of just what is shown.
        var (standing, restrictions, typedIn, inspections, revision, withdrawn) = shared.Use(office => (
            office.Alarms.Standing, office.Restrictions, office.TypedIn.InForce, office.Inspections.Open,
            office.Revisions.Current,
            office.Withdrawn.All));
        YardStatus? seen = feed.Latest?.Status;
        ImmutableArray<AlarmView> alarms = [.. standing.Select(View)];
        IEnumerable<ManualLever> levers = alarms
            .Where(alarm => alarm is { Alarm: Alarm.RetarderManual, Device: not null })
            .Select(alarm => new ManualLever(alarm.Device!, alarm.Since));
        return new(
            shared.Mode, shared.Scans, alarms, [.. restrictions.Select(each => each.With(seen, settings.Yard))],
            time.GetUtcNow().UtcDateTime, typedIn.RemoveAll(typed => IsOverruled(typed, seen)), [.. levers], start.Warnings,
            inspections, revision, withdrawn);
    }

    /// <summary>The controller has the track's free length from its gauge instead.</summary>
    private bool IsOverruled(TypedValue typed, YardStatus? seen) =>
        typed.Track is { } track && settings.Yard.RouteTo(track) is { } route
        && Math.Abs(seen?.FreeLengthM[route.Index] - Math.Min(typed.FreeLengthM ?? 0, route.EndM - route.BowlFromM) ?? 0) > 0.01;

    private AlarmView View(StandingAlarm alarm)
    {
        (ControlEvent raised, AlarmSeen? seen) = (alarm.Raised, alarm.Seen);
        FaultRow? row = AlarmText.RowOf(raised.Alarm);
        return new(
            raised.Alarm, row?.Id, row?.Response, FaultTable.Stops(raised.Alarm), alarm.CauseIsOver,
            AlarmText.DeviceOf(raised, settings.Yard), Named(raised.Train), Named(raised.Cut), Named(raised.Wagon),
            Named(raised.Track), raised.Value == 0 ? null : raised.Value, alarm.SinceMs, alarm.Times,
            alarm.Id, Utc(alarm.SinceUnixMs), seen is not null, seen?.By, seen is null ? null : Utc(seen.AtUnixMs));
    }
}
