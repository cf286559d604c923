namespace HumpControl.Physics.Wagons;

/// <summary>
/// Where a wagon's axles and couplers are. It is the same from either end, and stands on two bogies of two, three or four
/// axles, or on three of two.
/// </summary>
/// <param name="LengthM">Over the couplers' faces.</param>
/// <param name="BaseM">From one bogie's centre to the next.</param>
/// <param name="WheelbaseM">From a bogie's first axle to its second.</param>
/// <param name="MiddleSpacingM">Between the two inner axles of a four-axle bogie.</param>
public readonly record struct WagonGeometry(
    double LengthM, double BaseM, int Bogies = 2, int AxlesPerBogie = 2, double WheelbaseM = WagonGeometry.UsualWheelbaseM,
    double MiddleSpacingM = WagonGeometry.UsualMiddleSpacingM)
{
    public const int MostBogies = 3, MostAxlesPerBogie = 4, MostAxles = 8;
    public const double UsualWheelbaseM = 1.85, UsualMiddleSpacingM = 1.35;

    public int Axles => Bogies * AxlesPerBogie;

    /// <summary>Behind the front coupler.</summary>
    public AxleOffsets AxleOffsetsM => new(this);

    /// <summary>From a bogie's first axle to its last.</summary>
    public double BogieLengthM => AxlesPerBogie == 4 ? 2 * WheelbaseM + MiddleSpacingM : (AxlesPerBogie - 1) * WheelbaseM;

    /// <summary>From the first axle to the last.</summary>
    public double SpanM => (Bogies - 1) * BaseM + BogieLengthM;

    /// <summary>From an outer axle to the coupler's face.</summary>
    public double OverhangM => (LengthM - SpanM) / 2;

    /// <summary>Its bogies clear each other, and lie within its length.</summary>
    public bool IsPossible =>
        Bogies is >= 2 and <= MostBogies && AxlesPerBogie >= 2 && Axles <= MostAxles && BaseM > BogieLengthM && OverhangM > 0;

    /// <summary>A bogie's centre, behind the front coupler.</summary>
    public double BogieOffsetM(int bogie) => LengthM / 2 + (bogie - (Bogies - 1) / 2.0) * BaseM;

    public double AxleOffsetM(int axle)
    {
        if (AxlesPerBogie == 2)
        {
            return BogieOffsetM(axle >> 1) + ((axle & 1) - 0.5) * WheelbaseM;
        }

        (int bogie, int place) = Math.DivRem(axle, AxlesPerBogie);
        double shorterM = AxlesPerBogie == 4 && place >= 2 ? WheelbaseM - MiddleSpacingM : 0;
        return BogieOffsetM(bogie) - BogieLengthM / 2 + place * WheelbaseM - shorterM;
    }

    public WagonGeometry WithOverhang(double overhangM) => this with { LengthM = SpanM + 2 * overhangM };

    /// <summary>A longer model has its bogies further apart, and the same ends.</summary>
    public WagonGeometry WithLength(double lengthM) =>
        this with { LengthM = lengthM, BaseM = BaseM + (lengthM - LengthM) / (Bogies - 1) };

    /// <summary>On two bogies of another size, with the same ends and the same room between them.</summary>
    public WagonGeometry WithAxles(int axles)
    {
        WagonGeometry other = this with { Bogies = 2, AxlesPerBogie = axles / 2 };
        other = other with { BaseM = SpanM - 2 * BogieLengthM + other.BogieLengthM };
        return axles == Axles ? this : other.WithOverhang(OverhangM);
    }
}
