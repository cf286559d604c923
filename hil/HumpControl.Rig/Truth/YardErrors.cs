namespace HumpControl.Rig.Truth;

/// <summary>The groups of ways in which the simulated yard departs from its drawings and lists.</summary>
[Flags]
public enum YardErrors
{
    None = 0,

    /// <summary>Wagons are of many models, which no list names.</summary>
    Stock = 1 << 0,

    All = Stock,
}
