namespace HumpControl.Rig.Faults;

/// <summary>Where devices of any kind are.</summary>
internal static class DevicePlaces
{
    public static (double FromM, double ToM) Of(Device device) => device switch
    {
        Radar radar => (radar.FromM, radar.ToM),
        Retarder retarder => (retarder.FromM, retarder.ToM),
        RailSwitch railSwitch => (railSwitch.LockedFromM, railSwitch.LockedToM),
        AxleCounter counter => (counter.AtM, counter.AtM),
        _ => throw new ArgumentException($"No fault is placed by a {device.GetType().Name}.", nameof(device)),
    };

    public static IEnumerable<Device> Along(Route route) =>
        [.. route.Radars, .. route.Counters, .. route.Retarders, .. route.Turnouts.Select(turnout => turnout.Switch)];

    public static bool IsOn(Route route, Device device) => Along(route).Contains(device);
}
