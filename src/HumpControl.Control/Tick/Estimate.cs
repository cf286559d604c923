namespace HumpControl.Control.Tick;

/// <summary>A value and its standard deviation.</summary>
public readonly record struct Estimate(double Mean, double Sd);
