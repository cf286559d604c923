using HumpControl.Control.Estimation;

namespace HumpControl.Control.Cuts;

/// <summary>How far a cut has rolled by its speed alone, which no correction of its place disturbs.</summary>
/// <param name="DriftM">Grows by the error of that, so the difference of two is the error between them.</param>
internal readonly record struct Odometer(double RolledM, double DriftM);

/// <summary>The moment at which a counter counted an axle.</summary>
/// <param name="Axle">In its cut.</param>
internal readonly record struct AxleMark(int Axle, long AtMs, Odometer Odometer);

/// <summary>How far a cut's radar has fallen short of the least speed that sound shoes could have left it.</summary>
internal struct SpeedLoss
{
    /// <summary>What stuck shoes would have taken while a radar watched.</summary>
    public double HeldMps;

    public double LeastMps;

    // The shortfall: smoothed, at the last reading, and its greatest growth from one reading to the next.
    public double ShortMps;
    public double LastShortMps;
    public double SuddenMps;
    public double SinceReadS;
}

/// <summary>The speed that one retarder has taken off one cut, against what it would have at its learnt strength.</summary>
internal struct BrakingAccount
{
    public double DueMps;
    public double TakenMps;

    /// <summary>The part that was due while the shoes were surely closed, and a sensor had the cut.</summary>
    public double SurelyDueMps;
}

/// <summary>What the devices along its route have seen of one cut.</summary>
internal sealed class Progress(BufferSizes sizes)
{
    /// <summary>Less braking than this has not shown the friction.</summary>
    public const double TellingBrakingMps = 0.25;

    private SpeedLoss loss;

    public ref SpeedLoss Loss => ref loss;

    /// <summary>By place in the route's counters.</summary>
    public int[] AxlesCounted { get; } = new int[sizes.Counters];

    /// <summary>The same: the last axle that each has timed.</summary>
    public AxleMark?[] LastTimed { get; } = new AxleMark?[sizes.Counters];

    /// <summary>The same: where the cut was at a count that is held, and may turn out to be its own.</summary>
    public AxleMark?[] Held { get; } = new AxleMark?[sizes.Counters];

    /// <summary>
    /// For each of the route's retarders, the speed it has taken off: the measure of what its friction is known from.
    /// </summary>
    public double[] BrakedMps { get; } = new double[sizes.Retarders];

    /// <summary>The same: what was due from it, and what the sensors show to have come.</summary>
    public BrakingAccount[] Accounts { get; } = new BrakingAccount[sizes.Retarders];

    /// <summary>The place in its route of the retarder in which its wheels were found to slip; null unless they do.</summary>
    public int? SlipsFrom { get; set; }

    /// <summary>No count has checked its radar for so long that one which reads low has left the estimate far behind.</summary>
    public bool RestsOnRadar => SinceRadarS < 0.5 && SinceCountS > 10;

    /// <summary>It is being stopped in a retarder, and is then held there, for a stalled cut ahead.</summary>
    public bool IsParking { get; set; }

    /// <summary>The retarders ahead of it may be weaker by the time it gets there.</summary>
    public bool MayLoseBraking { get; set; }

    /// <summary>Where its front was as it stalled, if a radar had only just lost it.</summary>
    public double? StoppedAtM { get; set; }

    /// <summary>The way that it is being sent, if that is not its own.</summary>
    public Route? Diversion { get; set; }

    public Odometer Odometer { get; set; }

    /// <summary>The first of the route's counters that has not seen every axle.</summary>
    public int OpenCounter { get; private set; }

    /// <summary>The last that has seen any; −1 if none has.</summary>
    public int FarthestCounter { get; private set; }

    public bool IsSeen => FarthestCounter >= 0;

    public int SwitchesPassed { get; set; }

    /// <summary>Those of its route's switches that may now be asked for the cut behind.</summary>
    public int SwitchesHandedOn { get; set; }

    /// <summary>Its place in the route memory's queue, or 0; and whether that has been taken.</summary>
    public (int Number, bool IsTaken) Ticket { get; set; }

    public int RetardersPassed { get; set; }

    /// <summary>Where its front is, or would be, on the train.</summary>
    public double PushedM { get; set; }

    /// <summary>For how long it has rolled ahead of that.</summary>
    public double FreeS { get; set; }

    public bool TouchesTrain => FreeS == 0;

    /// <summary>Since a sound radar last gave its speed.</summary>
    public double SinceRadarS { get; set; }

    /// <summary>The error of that reading.</summary>
    public double RadarSdMps { get; set; }

    public double SinceCountS { get; set; }

    /// <summary>The radar that has it in sight in this scan, sound or not, and what that says; −1 if none has.</summary>
    public (int Radar, double SpeedMps) Sighting { get; set; }

    /// <summary>For how long it has been <see cref="CutState.Overdue"/>.</summary>
    public double OverdueS { get; set; }

    /// <summary>Where its track's gauge last showed it to have moved on to, and how long ago.</summary>
    public double GaugedM { get; set; }

    public double UnmovedS { get; set; }

    public void Reset()
    {
        Array.Clear(AxlesCounted);
        Array.Clear(LastTimed);
        Array.Clear(Held);
        Array.Clear(BrakedMps);
        Array.Clear(Accounts);
        (SlipsFrom, StoppedAtM, Diversion, IsParking) = (null, null, null, false);
        (Odometer, GaugedM, UnmovedS, PushedM, FreeS, OverdueS) = (default, 0, 0, 0, 0, 0);
        (loss, SwitchesHandedOn, Ticket) = (default, 0, default);
        (OpenCounter, FarthestCounter, SwitchesPassed, RetardersPassed, Sighting) = (0, -1, 0, 0, (-1, 0));
        (SinceRadarS, SinceCountS) = (double.PositiveInfinity, double.PositiveInfinity);
    }

    /// <summary>Records how many axles a counter has seen, or has been outvoted about.</summary>
    public void SetCounted(int counter, int axles, int ofAxles)
    {
        AxlesCounted[counter] = axles;
        (OpenCounter, FarthestCounter) = (0, AxlesCounted.AsSpan().LastIndexOfAnyExcept(0));
        while (OpenCounter < AxlesCounted.Length && AxlesCounted[OpenCounter] >= ofAxles)
        {
            OpenCounter++;
        }
    }
}
