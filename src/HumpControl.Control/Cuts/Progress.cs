using HumpControl.Control.Estimation;

namespace HumpControl.Control.Cuts;

/// <summary>What the devices along its route have seen of one cut.</summary>
internal sealed class Progress(Bounds bounds)
{
    /// <summary>Less braking than this has not shown the friction.</summary>
    public const double TellingBrakingMps = 0.25;

    /// <summary>By place in the route's counters.</summary>
    public int[] AxlesCounted { get; } = new int[bounds.Counters];

    /// <summary>
    /// For each of the route's retarders, the speed it has taken off: the measure of what its friction is known from.
    /// </summary>
    public double[] BrakedMps { get; } = new double[bounds.Retarders];

    /// <summary>The first of the route's counters that has not seen every axle.</summary>
    public int OpenCounter { get; set; }

    public int SwitchesPassed { get; set; }

    public int RetardersPassed { get; set; }

    /// <summary>Some counter has counted one of its axles.</summary>
    public bool IsSeen { get; set; }

    public bool TouchesTrain { get; set; }

    /// <summary>Since a sound radar last gave its speed.</summary>
    public double SinceRadarS { get; set; }

    /// <summary>A radar has lost it as it slowed, so it is all but standing, whatever the estimate says.</summary>
    public bool FellBelowRadar { get; set; }

    public double SinceCountS { get; set; }

    /// <summary>The radar that has it in sight in this scan, sound or not, and what that says; −1 if none has.</summary>
    public (int Radar, double SpeedMps) Sighting { get; set; }

    /// <summary>How long a counter has been waiting for an axle that should have reached it.</summary>
    public double OverdueS { get; set; }

    /// <summary>A reading has contradicted the estimate, and no counter has confirmed its place since.</summary>
    public bool IsDisputed { get; set; }

    /// <summary>Nobody knows where it is: it has stalled, or rolled while the controller was blind.</summary>
    public bool IsLost { get; set; }

    public bool IsInDoubt => IsLost || OverdueS > 0;

    /// <summary>The train was stopped once because it would be too fast, and the operator may let it go.</summary>
    public bool MayGoTooFast { get; set; }

    public bool WasSeenClosing { get; set; }

    /// <summary>Coupled, in the bowl, to the rolling cut ahead.</summary>
    public bool IsJoined { get; set; }

    public bool HasTaughtTrack { get; set; }

    /// <summary>As reported when it left its last retarder.</summary>
    public double ExitResistanceNPerKn { get; set; }

    /// <summary>Where its track's gauge last showed it to have moved on to, and how long ago.</summary>
    public double GaugedM { get; set; }

    public double UnmovedS { get; set; }

    public void Reset()
    {
        Array.Clear(AxlesCounted);
        Array.Clear(BrakedMps);
        (GaugedM, UnmovedS, FellBelowRadar) = (0, 0, false);
        (OpenCounter, SwitchesPassed, RetardersPassed, OverdueS, Sighting) = (0, 0, 0, 0, (-1, 0));
        (SinceRadarS, SinceCountS, TouchesTrain) = (double.PositiveInfinity, double.PositiveInfinity, true);
        (IsSeen, IsDisputed, IsLost, MayGoTooFast, WasSeenClosing, IsJoined, HasTaughtTrack) =
            (false, false, false, false, false, false, false);
    }

    /// <summary>Records how many axles a counter has seen, or has been outvoted about.</summary>
    public void SetCounted(int counter, int axles, int ofAxles)
    {
        AxlesCounted[counter] = axles;
        OpenCounter = 0;
        while (OpenCounter < AxlesCounted.Length && AxlesCounted[OpenCounter] >= ofAxles)
        {
            OpenCounter++;
        }
    }
}
