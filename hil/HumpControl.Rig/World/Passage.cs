namespace HumpControl.Rig.World;

/// <summary>One cut's way through one retarder, from its first axle's entry to its last axle's exit.</summary>
internal sealed class Passage(Retarder retarder, double entryMps)
{
    public Retarder Retarder { get; } = retarder;

    public double EntryMps { get; } = entryMps;

    /// <summary>Null if the cut never came out.</summary>
    public double? ExitMps { get; set; }

    /// <summary>The command at entry, then each change.</summary>
    public List<int> Steps { get; } = [];

    public bool Braked { get; set; }
}
