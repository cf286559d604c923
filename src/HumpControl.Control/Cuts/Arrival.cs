namespace HumpControl.Control.Cuts;

/// <summary>How a cut is to leave its last position, and the run in the bowl that is expected of it.</summary>
internal sealed class Arrival
{
    /// <summary>The bowl is forecast in this many equal legs.</summary>
    public const int Legs = 12;

    public bool IsAimed { get; set; }

    /// <summary>The target speed, with the front at <see cref="ExitM"/>.</summary>
    public double ExitMps { get; set; }

    /// <summary>Where the last axle leaves the last position, or earlier if the standing wagons are nearer than that.</summary>
    public double ExitM { get; set; }

    /// <summary>Once the regulator has finally let go, the target stands, so that the result can be held against it.</summary>
    public bool IsFinal { get; set; }

    public double ReportedMps { get; set; }

    public bool HasWarned { get; set; }

    public bool HasEntered { get; set; }

    /// <summary>Its length has been taken off its track's room.</summary>
    public bool IsBooked { get; set; }

    public bool HasTaughtTrack { get; set; }

    /// <summary>As reported when it left its last retarder.</summary>
    public double ExitResistanceNPerKn { get; set; }

    public double DueS { get; set; }

    /// <summary>Time in the bowl that the filter has not been advanced by yet.</summary>
    public double UnrolledS { get; set; }

    /// <summary>Where its front would meet the wagons ahead.</summary>
    public double MeetingM { get; set; }

    /// <summary>Where its front is expected to come to rest, allowing for the chance of stopping short.</summary>
    public double EndM { get; set; }

    /// <summary>On meeting the standing wagons; 0 if it is expected to stop short.</summary>
    public double CouplingMps { get; set; }

    /// <summary>The closing speed at which it met a cut that was still rolling; 0 if it has met none.</summary>
    public double StruckMps { get; set; }

    /// <summary>It is expected to leave its track at the far end.</summary>
    public bool RunsOut { get; set; }

    public double EndSdM { get; set; }

    /// <summary>The expected price of this run in metres of gap, which a cut that catches it up takes over.</summary>
    public double CostM { get; set; }

    public double FromM { get; set; }

    public double LegM { get; set; }

    /// <summary>At the start of each leg, and at the end of the last.</summary>
    public double[] TimesS { get; } = new double[Legs + 1];

    public double[] SpeedsMps { get; } = new double[Legs + 1];

    /// <summary>Its mean acceleration in the bowl apart from the air, and the error of the whole.</summary>
    public double SteadyMps2 { get; set; }

    public double AccelerationSdMps2 { get; set; }

    public DragCurve Drag { get; set; }

    public void Reset() =>
        (IsAimed, IsFinal, HasWarned, HasEntered, IsBooked, HasTaughtTrack, ReportedMps, UnrolledS, StruckMps, DueS, EndM) =
            (false, false, false, false, false, false, 0, 0, 0, double.NegativeInfinity, double.MaxValue);

    /// <summary>When its front reaches a place, and how fast.</summary>
    public (double AtS, double SpeedMps) At(double frontM)
    {
        double place = Math.Clamp((frontM - FromM) / LegM, 0, Legs);
        int leg = Math.Min((int)place, Legs - 1);
        return (TimesS[leg] + (place - leg) * (TimesS[leg + 1] - TimesS[leg]),
            SpeedsMps[leg] + (place - leg) * (SpeedsMps[leg + 1] - SpeedsMps[leg]));
    }
}
