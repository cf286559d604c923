namespace HumpControl.Control.Tick;

/// <param name="Wagon">From 1 at the cut's front.</param>
public readonly record struct StabilityLimit(int Wagon, StabilityMode Mode);

/// <summary>The highest step while any of these wagons, from 1 at the cut's front, is in a retarder.</summary>
public readonly record struct CeilingSpan(int FirstWagon, int LastWagon, int Step);
