namespace HumpControl.Physics.Layout;

/// <summary>What keeps wagons from leaving a track at the end away from the hump.</summary>
public enum FarEnd
{
    /// <summary>The last grades of its profile rise. A wagon that gets to the top is out.</summary>
    CounterSlope,

    /// <summary>A brake shoe lies at the end, with room to slide.</summary>
    Shoes,

    /// <summary>A buffer stop.</summary>
    Stop,
    Nothing,
}
