using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Wire;

public static class SiteEquipment
{
    /// <summary>The same run, in a yard that also does without what a site lacks.</summary>
    public static RigSettings Lacking(this RigSettings settings, ControlSettings site) => settings with
    {
        Without = settings.Without | (site.HasScale ? 0 : Equipment.Scale) | (site.HasWeatherStation ? 0 : Equipment.Weather)
            | (site.HasFreeLengthGauges ? 0 : Equipment.Gauges),
    };
}
