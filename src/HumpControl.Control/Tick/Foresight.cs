namespace HumpControl.Control.Tick;

/// <summary>What would come of humping a cut, with all the braking that keeps it stable.</summary>
/// <param name="SpeedMps">On meeting the wagons in its track, or at the track's end.</param>
public readonly record struct Foresight(Hold Hold, double SpeedMps)
{
    /// <summary>An order to let a cut go covers a forecast that grows by no more than this.</summary>
    private const double WorseByMps = 0.7;

    public bool IsCoveredBy(Foresight? accepted) =>
        Hold == Hold.None || (accepted is { } known && Hold == known.Hold && SpeedMps < known.SpeedMps + WorseByMps);
}
