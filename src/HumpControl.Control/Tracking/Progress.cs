using HumpControl.Control.Cuts;

namespace HumpControl.Control.Tracking;

/// <summary>What the devices along its route have seen of one cut.</summary>
internal sealed class Progress(Bounds bounds)
{
    /// <summary>By place in the route's counters.</summary>
    public int[] AxlesCounted { get; } = new int[bounds.Counters];

    /// <summary>For each of the route's retarders, the speed it has taken off: the measure of what its friction is known from.</summary>
    public double[] BrakedMps { get; } = new double[bounds.Retarders];

    /// <summary>The first of the route's counters that has not seen every axle.</summary>
    public int OpenCounter { get; set; }

    public int SwitchesPassed { get; set; }

    public int RetardersPassed { get; set; }

    public bool TouchesTrain { get; set; }

    public double SinceRadarS { get; set; }

    /// <summary>How long a counter has been waiting for an axle that should have reached it.</summary>
    public double OverdueS { get; set; }

    public bool IsStalled { get; set; }

    /// <summary>Coupled, in the bowl, to the rolling cut ahead.</summary>
    public bool IsJoined { get; set; }

    public bool HasTaughtTrack { get; set; }

    public void Reset()
    {
        Array.Clear(AxlesCounted);
        Array.Clear(BrakedMps);
        (OpenCounter, SwitchesPassed, RetardersPassed, OverdueS, SinceRadarS) = (0, 0, 0, 0, double.PositiveInfinity);
        (TouchesTrain, IsStalled, IsJoined, HasTaughtTrack) = (true, false, false, false);
    }
}
