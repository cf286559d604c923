namespace HumpControl.Tables.HumpLists;

/// <summary>A listed wagon, without where it is bound.</summary>
public sealed record NumberedWagon(string Number, Wagon Wagon)
{
    public StatedFigures Stated { get; init; }
}
