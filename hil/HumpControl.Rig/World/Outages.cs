using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <summary>Blanks the readings of devices that are missing or dead for a whole run.</summary>
internal static class Outages
{
    public static void Blank(FieldInputs readings, Equipment without, Device? dead)
    {
        if (without.HasFlag(Equipment.Scale))
        {
            readings.Scale = new ScaleReading(0, 0, IsStale: true);
        }

        if (without.HasFlag(Equipment.Weather))
        {
            (readings.Weather, readings.WeatherIsStale) = (Weather.Calm, true);
        }

        if (without.HasFlag(Equipment.Gauges))
        {
            Array.Fill(readings.FreeLengthM, double.NaN);
        }

        if (dead is Radar radar)
        {
            readings.RadarMps[radar.Index] = double.NaN;
        }
        else if (dead is AxleCounter counter)
        {
            readings.Counters[counter.Index] = default;
        }
    }
}
