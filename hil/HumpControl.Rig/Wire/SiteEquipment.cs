using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Wire;

public static class SiteEquipment
{
    /// <summary>The same run, in a yard that is routed as a site is, and also does without what that lacks.</summary>
    public static RigSettings EquippedAs(this RigSettings settings, ControlSettings site) => settings with
    {
        Routing = site.Routing,
        Without = settings.Without | (site.HasScale ? 0 : Equipment.Scale) | (site.HasWeatherStation ? 0 : Equipment.Weather)
            | (site.HasFreeLengthGauges ? 0 : Equipment.Gauges),
    };
}
