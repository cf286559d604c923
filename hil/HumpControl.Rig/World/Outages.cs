using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;

namespace HumpControl.Rig.World;

/// <summary>Blanks the readings of devices that are missing or dead for a whole run.</summary>
internal static class Outages
{
    public static void Blank(FieldInputs readings, RigSettings settings)
    {
        if (settings.Without.HasFlag(Equipment.Scale))
        {
            readings.Scale = new ScaleReading(0, 0, IsStale: true);
        }

        if (settings.Without.HasFlag(Equipment.Weather))
        {
            (readings.Weather, readings.WeatherIsStale) = (Weather.Calm, true);
        }

        if (settings.Without.HasFlag(Equipment.Gauges))
        {
            Array.Fill(readings.FreeLengthM, double.NaN);
        }

        if (settings.Dead is Radar radar)
        {
            readings.RadarMps[radar.Index] = double.NaN;
        }
        else if (settings.Dead is AxleCounter counter)
        {
            readings.Counters[counter.Index] = default;
        }
    }
}
