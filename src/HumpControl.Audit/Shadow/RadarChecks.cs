namespace HumpControl.Audit.Shadow;

/// <summary>
/// Holds a radar's first half second of each cut against the estimate of the scan before its signal began, carried on at the
/// estimate's own acceleration. A cut that enters while the radar still shows the one ahead is not checked.
/// </summary>
internal sealed class RadarChecks(Yard yard, List<SpeedCheck> found)
{
    /// <summary>Long enough to average the noise, and over before a retarder begins to brake.</summary>
    private const int ReadingMs = 500;

    /// <summary>A shorter silence may be a dropout.</summary>
    private const int SilentMs = 1000;

    /// <summary>How far from the start of the zone a cut may be thought to be as the signal begins.</summary>
    private const double NearM = 15;

    /// <summary>The acceleration is the median over so many scans, so that a counter's correction is not taken for one.</summary>
    private const int ScansKept = 10;

    private readonly long?[] signalAtMs = new long?[yard.Radars.Length];
    private readonly Entry?[] entries = new Entry?[yard.Radars.Length];
    private readonly List<(long ClockMs, CutStatus[] Cuts)> recent = [];

    public void See(FieldInputs field, YardStatus status)
    {
        foreach (Radar radar in yard.Radars)
        {
            double speedMps = field.RadarMps[radar.Index];
            ref Entry? entry = ref entries[radar.Index];
            if (!double.IsNaN(speedMps))
            {
                entry ??= field.ClockMs - signalAtMs[radar.Index] < SilentMs ? null : Entering(radar);
                entry?.Readings.Add((entry.PredictedMps(field.ClockMs - field.RadarAgeMs[radar.Index]), speedMps));
                signalAtMs[radar.Index] = field.ClockMs;
            }

            if (field.ClockMs - entry?.FromMs >= ReadingMs)
            {
                found.Add(new SpeedCheck(
                    radar.Id, entry!.Readings.Average(each => each.PredictedMps), entry.Readings.Average(each => each.ReadMps)));
                entry = null;
            }
        }

        if (recent.Count == 0 || recent[^1].ClockMs < field.ClockMs)
        {
            recent.Add((field.ClockMs, [.. status.Cuts]));
            recent.RemoveRange(0, Math.Max(0, recent.Count - ScansKept));
        }
    }

    private Entry? Entering(Radar radar)
    {
        CutStatus[] near =
        [
            .. from each in recent.LastOrDefault().Cuts ?? []
               let apartM = Math.Abs(each.FrontM - radar.FromM)
               where apartM < NearM && !each.IsInDoubt && yard.RouteTo(each.Track)?.Radars.Contains(radar) == true
               orderby apartM
               select each,
        ];
        if (near is not [var cut, ..])
        {
            return null;
        }

        (long ClockMs, double SpeedMps)[] speeds =
        [
            .. from scan in recent
               from each in scan.Cuts
               where (each.Train, each.FirstWagon) == (cut.Train, cut.FirstWagon)
               select (scan.ClockMs, each.SpeedMps),
        ];
        return speeds.Length < ScansKept ? null : new Entry(speeds[^1].ClockMs, cut.SpeedMps, SpeedErrors.Median(
            speeds.Zip(speeds.Skip(1), (one, next) => 1000 * (next.SpeedMps - one.SpeedMps) / (next.ClockMs - one.ClockMs))));
    }

    private sealed record Entry(long FromMs, double SpeedMps, double AccelerationMps2)
    {
        public List<(double PredictedMps, double ReadMps)> Readings { get; } = [];

        public double PredictedMps(long atMs) => SpeedMps + AccelerationMps2 * (atMs - FromMs) / 1000;
    }
}
