using HumpControl.Physics.Rolling;

namespace HumpControl.Rig.World;

/// <summary>How far one wagon's axles have got along the <see cref="AxleTriggers"/> marks of its route.</summary>
internal sealed class Wheelsets(Cut cut, RollingWagon wagon)
{
    public Cut Cut { get; } = cut;

    public RollingWagon Wagon { get; } = wagon;

    /// <summary>By axle. Routes share their marks down to the switch that parts them, so these outlast a diversion.</summary>
    public int[] NextMark { get; } = new int[wagon.Wagon.Axles];

    /// <summary>By axle: how far past the next counter it will be seen.</summary>
    public double[] SeenLateM { get; } = new double[wagon.Wagon.Axles];

    /// <summary>No axle meets a mark until the wagon's front gets here.</summary>
    public double QuietUntilM { get; set; } = double.NegativeInfinity;

    /// <summary>For each retarder that the wagon is in, from the top: its count of step changes as the wagon entered.</summary>
    public Queue<long> ChangesAtEntry { get; } = new();
}
