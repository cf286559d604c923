namespace HumpControl.Rig.Truth;

/// <summary>Devices that a yard can do without.</summary>
[Flags]
public enum Equipment
{
    None = 0,
    Scale = 1 << 0,
    Weather = 1 << 1,
    Gauges = 1 << 2,
}
