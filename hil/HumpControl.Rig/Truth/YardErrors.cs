namespace HumpControl.Rig.Truth;

/// <summary>The groups of ways in which the simulated yard departs from its drawings and lists.</summary>
[Flags]
public enum YardErrors
{
    None = 0,

    /// <summary>Wagons are of many models, which no list names.</summary>
    Stock = 1 << 0,

    /// <summary>Counters, radars, the scale, gauges and the weather station each read wrong in their own way.</summary>
    Sensors = 1 << 1,

    /// <summary>Retarders have other forces and lags than their types, and may read back only their commands.</summary>
    Shoes = 1 << 2,

    /// <summary>Grades, curves and rolling resistance are not as drawn.</summary>
    Rolling = 1 << 3,

    /// <summary>What a run has unless it says otherwise.</summary>
    Usual = Stock | Sensors | Shoes | Rolling,
}
