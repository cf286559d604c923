namespace HumpControl.Rig.World;

/// <summary>One cut's way through one retarder, from its first axle's entry to its last axle's exit.</summary>
internal sealed class Passage(Retarder retarder, double entryMps)
{
    private double forceTimesM, travelM;

    public Retarder Retarder { get; } = retarder;

    public double EntryMps { get; } = entryMps;

    /// <summary>Null if the cut never came out.</summary>
    public double? ExitMps { get; set; }

    /// <summary>The command at entry, then each change.</summary>
    public List<int> Steps { get; } = [];

    public bool Braked { get; set; }

    public long EnteredAtMs { get; init; }

    /// <summary>The share of its force that a command could have had as the cut entered; 0 if it obeyed none.</summary>
    public double Strength { get; init; }

    /// <summary>Over the cut's travel so far.</summary>
    public double MeanForceN => travelM > 0 ? forceTimesM / travelM : 0;

    /// <summary>The energy, in J/kg, that a force held throughout takes off the cut's wheels as they really are.</summary>
    public double Work(Cut cut, double forceN) =>
        2 * forceN * Retarder.Type.BrakingPerForce * Retarder.Type.LengthM
        * cut.Wagons.Sum(wagon => wagon.Wagon.Axles * wagon.FrictionFactors![Retarder.Index])
        / cut.Wagons.Sum(wagon => wagon.Wagon.InertiaKg);

    public void Follow(double forceN, double byM) => (forceTimesM, travelM) = (forceTimesM + forceN * byM, travelM + byM);
}
