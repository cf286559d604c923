namespace HumpControl.Control.Cuts;

/// <summary>How one position's braking of one cut stands.</summary>
internal struct Braking
{
    /// <summary>The energy taken off so far, in J/kg.</summary>
    public double Done;

    /// <summary>The step wanted of each retarder that the cut is in, before its ceiling.</summary>
    public int Step;

    public double SinceChangeS;

    /// <summary>The shoes will be let go too soon for another retarder to be worth closing.</summary>
    public bool IsEnding;

    /// <summary>The cut is near enough for the shoes to have been set for it.</summary>
    public bool HasBegun;

    /// <summary>The shoes have been closed for it at least once.</summary>
    public bool HasApplied;
}
