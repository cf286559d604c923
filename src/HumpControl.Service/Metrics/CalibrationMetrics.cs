using HumpControl.Office.Calibration;

namespace HumpControl.Service.Metrics;

/// <summary>The calibration by device. Its steps and stretches are too many for series, and are in the API.</summary>
internal sealed class CalibrationMetrics(MetricRegistry served, GaugeSnapshot gauges, Yard yard)
{
    public void Add()
    {
        ImmutableArray<Series<string>> radars = Named(yard.Radars, "radar"), counters = Named(yard.Counters, "counter");
        ImmutableArray<Series<string>> tracks = [.. Series.OfTracks(yard).Select(each => new Series<string>(
            $"track {each.Subject.Track}", each.Labels))];
        Gauge("hump_radar_gain_ratio", "Its reading over the true speed", radars, FigureKind.RadarGain);
        Gauge("hump_radar_delay_seconds", "The age of a reading when it first shows", radars, FigureKind.RadarDelayS);
        Gauge("hump_radar_noise_meters_per_second", "The scatter of its readings", radars, FigureKind.RadarNoiseMps);
        Gauge("hump_axle_sensor_offset_meters", "How far downhill of its place it counts", counters, FigureKind.CounterOffsetM);
        Gauge("hump_scale_gain_ratio", "Its reading over the true load", [new(yard.Scale?.Id ?? "", [])], FigureKind.ScaleGain);
        Gauge("hump_free_length_gain_ratio", "Its gauge's reading over the true free length", tracks, FigureKind.GaugeGain);
        Gauge(
            "hump_track_added_resistance_ratio", "The mean that its own stretches add to a wagon's resistance, over the weight",
            tracks, FigureKind.ResistanceNPerKn, factor: 0.001);

        served.Gauge(
            "hump_calibration_findings", "What a fitter should look at, as humpctl calibrate lists it.",
            Series.Of<FitterFindingKind>("finding"), kind => gauges.Findings.Count(finding => finding.Finding == kind));
        served.Gauge(
            "hump_device_calibration_findings", "The findings about one device or track.",
            Series.Of(
                yard.Calibrated[..^yard.Routes.Length].Concat(tracks.Select(track => track.Subject)).Distinct(),
                owner => [("device", owner)]),
            owner => gauges.Findings.Count(finding => finding.Owner() == owner));
    }

    private static ImmutableArray<Series<string>> Named(IEnumerable<Device> devices, string label) =>
        Series.Of(devices.Select(device => device.Id), id => [(label, id)]);

    private static double Weight(FigureView figure) => figure.ToM - figure.FromM ?? 1;

    private void Gauge(string name, string help, ImmutableArray<Series<string>> owners, FigureKind kind, double factor = 1) =>
        served.Gauge(name, $"{help}; NaN until it is learnt.", owners, owner =>
            gauges.Figures[(kind, owner)].ToArray() is var figures && figures.Any(figure => figure.IsKnown())
                ? factor * figures.Sum(figure => figure.Value * Weight(figure)) / figures.Sum(Weight)
                : double.NaN);
}
