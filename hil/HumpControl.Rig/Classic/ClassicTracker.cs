using HumpControl.Rig.World;

namespace HumpControl.Rig.Classic;

/// <summary>Follows cuts by dead reckoning between axle counts, with the radars for speed.</summary>
internal sealed class ClassicTracker(Yard yard) : CountingTracker<ClassicCut>(yard)
{
    /// <summary>The radar's own 50 ms, and the lag of the smoothing.</summary>
    public const double SpeedLagS = 0.05 + Scan.S * (1 - RadarGain) / RadarGain;

    private const double RadarGain = 0.35;
    private const double ZoneDoubtM = 2;

    protected override void Reckon(ClassicCut cut, FieldInputs field)
    {
        double radarMps = RadarMps(cut, field);
        cut.SpeedMps = double.IsNaN(radarMps)
            ? Math.Max(cut.FrontM < cut.LengthM ? field.PushingSpeedMps : 0, cut.SpeedMps + cut.FreeAccelerationMps2 * Scan.S)
            : cut.SpeedMps + RadarGain * (radarMps - cut.SpeedMps);
        cut.FrontM = Math.Min(cut.FrontM + cut.SpeedMps * Scan.S, cut.FarthestM);
        bool overdue = (cut.FrontM == cut.FarthestM || cut.SpeedMps == 0) && !IsOnCrest(cut);
        cut.OverdueMs = overdue ? cut.OverdueMs + Scan.Ms : 0;
    }

    /// <summary>NaN unless the cut is well inside a zone that no cut ahead may still be in.</summary>
    private double RadarMps(ClassicCut cut, FieldInputs field)
    {
        double speedMps = double.NaN, rearM = cut.FrontM - cut.LengthM;
        foreach (Radar radar in cut.Route.Radars)
        {
            if (cut.FrontM > radar.FromM + ZoneDoubtM && rearM < radar.ToM + ZoneDoubtM && !RadarTaken[radar.Index])
            {
                RadarTaken[radar.Index] = true;
                double readMps = field.RadarMps[radar.Index];
                speedMps = rearM < radar.ToM - ZoneDoubtM && !double.IsNaN(readMps) ? readMps : speedMps;
            }
        }

        return speedMps;
    }

    protected override void Fix(ClassicCut cut, int place, FieldInputs field)
    {
        AxleCounter counter = cut.Route.Counters[place];
        long atMs = field.Counters[counter.Index].LastAxleMs;
        if (place == 0)
        {
            cut.Time(atMs);
        }

        int axle = cut.Counted[place]++;

        // A bogie's two axles give the speed, where the cut has no radar.
        if (axle % 2 == 1 && cut.LastCounter == place && atMs > cut.LastCountMs && !IsUnderRadar(cut))
        {
            cut.SpeedMps = 1000 * (cut.AxleOffsetsM[axle] - cut.AxleOffsetsM[axle - 1]) / (atMs - cut.LastCountMs);
        }

        (cut.LastCounter, cut.LastCountMs, cut.OverdueMs, cut.FarthestM) = (place, atMs, 0, FarthestM(cut));
        cut.FrontM = counter.AtM + cut.AxleOffsetsM[axle] + cut.SpeedMps * (field.ClockMs - atMs) / 1000;
    }

    private static bool IsUnderRadar(ClassicCut cut) =>
        cut.Route.Radars.Any(radar => cut.FrontM > radar.FromM + ZoneDoubtM && cut.FrontM - cut.LengthM < radar.ToM - ZoneDoubtM);
}
