using HumpControl.Control.Estimation;

namespace HumpControl.Control.Cuts;

/// <summary>When a cut's front is expected at a place.</summary>
internal readonly record struct Passing(double AtS, double SdS);

/// <summary>How a cut is to be braked on the hump, and the timetable that follows.</summary>
internal sealed class SpeedPlan(BufferSizes sizes, CutTables tables)
{
    /// <summary>
    /// By position: the energy to take off there in all, in J/kg. The last position's comes from the aim instead.
    /// </summary>
    public double[] Work { get; } = new double[sizes.Positions];

    public double[] ExitMps { get; } = new double[sizes.Positions];

    /// <summary>By cell edge, from <see cref="EpochS"/>.</summary>
    public float[] TimesS { get; } = tables.TimesS;

    public float[] TimeSdsS { get; } = tables.TimeSdsS;

    /// <summary>When the timetable starts: for a pushed cut, when it is expected to part from the train.</summary>
    public double EpochS { get; set; }

    public double PartingSpeedMps { get; set; }

    public int FirstEdge { get; set; }

    public int LastEdge { get; set; }

    /// <summary>How often it has been worked over; 0 if there is no timetable yet.</summary>
    public int Rounds { get; set; }

    /// <summary>It has had enough rounds to be taken seriously.</summary>
    public bool IsSettled => Rounds >= 12;

    public double DueS { get; set; }

    public void Reset() => (Rounds, DueS) = (0, double.NegativeInfinity);

    public Passing At(double frontM)
    {
        double place = Math.Max(frontM / Course.CellM, FirstEdge);
        int edge = Math.Max(FirstEdge, Math.Min((int)place, LastEdge - 1));
        return new Passing(EpochS + TimesS[edge] + (place - edge) * (TimesS[edge + 1] - TimesS[edge]), TimeSdsS[edge]);
    }
}
