using HumpControl.Securing.Consists;
using HumpControl.Service.Scanning;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Metrics;

/// <summary>The hump, its retarders and its tracks as they are now.</summary>
internal sealed class YardMetrics(MetricRegistry served, GaugeSnapshot gauges, Yard yard)
{
    public void AddHump()
    {
        served.Flag("hump_mode", "1 for the mode that the hump is in.", Series.Of<Mode>("mode"),
            mode => mode == (gauges.Scan?.Commands.ShownMode ?? Mode.Stopped));
        served.Gauge("hump_advised_speed_meters_per_second", "The humping speed advised to the locomotive.",
            () => gauges.Scan?.Commands.AdvisedSpeedMps ?? 0);
        served.Gauge("hump_pushing_speed_meters_per_second", "The measured speed of the train.",
            () => gauges.Scan?.Field.PushingSpeedMps ?? 0);
        served.Gauge("hump_moving_cuts", "Cuts that the controller is following.", Series.Of<CutStage>("stage"),
            stage => gauges.Scan?.Status.Cuts.ToArray().Count(cut => cut.Stage == stage) ?? 0);
        served.Gauge("hump_wind_speed_meters_per_second", "The mean wind, as measured or typed in; NaN if it is not known.",
            () => gauges.Scan?.Weather?.WindMps ?? double.NaN);
        served.Gauge("hump_air_temperature_celsius", "As measured or typed in; NaN if it is not known.",
            () => gauges.Scan?.Weather?.TemperatureC ?? double.NaN);
        served.Flag(
            "hump_weather_stale", "1 while no weather station is answering.", () => gauges.Scan?.Field.WeatherIsStale ?? true);
    }

    public void AddRetarders(ScanMeter scan)
    {
        ImmutableArray<Series<Retarder>> all = Series.OfRetarders(yard);
        void Gauge(string name, string help, double beforeScan, Func<ScanSnapshot, int, double> read) =>
            served.Gauge(name, help, all, retarder => gauges.Scan is { } seen ? read(seen, retarder.Index) : beforeScan);

        Gauge("hump_retarder_commanded_step", "The step commanded; 0 is released.", 0, (now, at) => now.Commands.Steps[at]);
        Gauge("hump_retarder_applied_step", "The step read back as in force.", 0, (now, at) => now.Field.Retarders[at].Step);
        Gauge("hump_retarder_ceiling_step", "The highest stable step for the wagons in it or about to enter.", 0,
            (now, at) => now.Status.Ceilings[at]);
        Gauge("hump_retarder_fallback_step", "The step that the PLC holds if the heartbeat stops.", 0,
            (now, at) => now.Commands.FallbackSteps[at]);
        Gauge("hump_retarder_manual", "1 while its lever is on manual, or it is not live.", 0,
            (now, at) => now.Field.Retarders[at].Manual ? 1 : 0);
        Gauge("hump_retarder_unhealthy", "1 while it reports a fault of its own.", 0,
            (now, at) => now.Field.Retarders[at].Healthy ? 0 : 1);
        Gauge("hump_retarder_strength_ratio", "Its learnt braking, as a share of its type's; NaN until it is learnt.",
            double.NaN, (now, at) => now.Status.Retarders[at].KnownStrength() ?? double.NaN);
        Gauge("hump_retarder_strength_uncertainty_ratio", "The standard deviation of its learnt strength.", double.NaN,
            (now, at) => now.Status.Retarders[at].StrengthSd);
        Gauge("hump_retarder_apply_seconds", "Its learnt time to apply.", double.NaN,
            (now, at) => now.Status.Retarders[at].ApplyS);
        Gauge("hump_retarder_release_seconds", "Its learnt time to release.", double.NaN,
            (now, at) => now.Status.Retarders[at].ReleaseS);
        served.Gauge("hump_retarder_nominal_apply_seconds", "Its type's time to apply.", all, each => each.Type.ApplyS);
        served.Gauge("hump_retarder_nominal_release_seconds", "Its type's time to release.", all, each => each.Type.ReleaseS);
        served.Gauge("hump_retarder_top_step", "Its type's highest step.", all, each => each.Type.TopStep);
        served.Flag("hump_retarder_locked_out", "1 while it is out of service by order.", all,
            each => gauges.Restrictions.Any(restriction => restriction.Retarder == each.Id));
        served.Counter("hump_retarder_step_changes_total", "Changes of the commanded step, which wear its valves.", all,
            each => scan.StepChangesOf(each));
    }

    public void AddTracks()
    {
        ImmutableArray<Series<Route>> all = Series.OfTracks(yard);
        TrackContents Of(Route route) => gauges.Tracks[route.Index];

        served.Gauge(
            "hump_track_length_meters", "From the last retarder to the track's end.", all, each => each.EndM - each.BowlFromM);
        served.Gauge(
            "hump_track_free_length_meters", "From the last retarder to the standing wagons; NaN if it is not known.", all,
            each => Of(each).FreeLengthM);
        served.Gauge("hump_track_listed_wagons", "The wagons on the track's list.", all, each => Of(each).Wagons.Length);
        served.Flag("hump_track_list_complete", "1 if the list is all that the track holds.", all, each => Of(each).IsComplete);
        served.Flag("hump_track_closed", "1 while it is closed, by order or by a lockout.", all,
            each => gauges.Restrictions.Any(restriction => restriction.Closes(each)));
        served.Gauge(
            "hump_track_brake_shoes_needed", "The brake shoes to lay on one side of its standing wagons.",
            Series.Of(
                from track in all from side in new[] { ShoeSide.Hump, ShoeSide.Far } select (Route: track.Subject, Side: side),
                each => [("track", each.Route.Track), ("side", each.Side)]),
            each => Of(each.Route).Shoes?.On(each.Side) ?? 0);
        served.Flag("hump_track_brake_shoes_assumed", "1 if that figure takes unknown wagons, place or wind at their worst.", all,
            each => Of(each).Shoes is { Assumed.IsEmpty: false });
    }
}
