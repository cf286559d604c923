namespace HumpControl.Rig.Classic.Measured;

/// <summary>A cut whose length, resistance and grip are measured as it rolls.</summary>
internal sealed class MeasuredCut(Yard yard, int train, int number, ReadOnlySpan<ListedWagon> listed)
    : ClassicCut(yard, train, number, listed)
{
    /// <summary>The scatter of the shoes' friction, and of one retarder's force against the next's.</summary>
    private const double GripSd = 0.2;

    private const double GripLastsS = 10;
    private const int Place = 0, Speed = 1, Resistance = 2, Grip = 3;

    private readonly LinearEstimate motion = new(4);

    /// <summary>By place in the route's counters: the distance run when the present wagon's first axle passed.</summary>
    private readonly double[] wagonBeganM = new double[yard.Routes.Max(route => route.Counters.Length)];

    private double runM;

    /// <summary>Its resistance beyond its class's mean.</summary>
    public double ExtraNPerKn => motion[Resistance];

    public double ExtraSdNPerKn => Math.Sqrt(motion.Variance(Resistance));

    /// <summary>The present position's braking of it, as a share of the nominal.</summary>
    public double GripShare => Math.Clamp(motion[Grip], 0.2, 1.6);

    /// <summary>What the wind adds to its acceleration, where it was last surveyed.</summary>
    public double WindMps2 { get; set; }

    public double AimedAtM { get; set; } = double.NegativeInfinity;

    /// <summary>The survey at which the gain to the exit was last worked out.</summary>
    public double GainedFromM { get; set; }

    /// <summary>What is expected of it in its track; null until it is first aimed.</summary>
    public BowlForecast? Forecast { get; set; }

    /// <summary>The speed at which it should leave its last position.</summary>
    public double LastMps { get; set; } = 1;

    /// <summary>Below 1 once a position has found its wheels greasy.</summary>
    public double WheelGrip { get; set; } = 1;

    /// <summary>The step that it asks of its retarders, each of which may allow less.</summary>
    public int Step { get; set; }

    /// <summary>Its last release, until the radar has shown what came of it.</summary>
    public Release? Release { get; set; }

    /// <summary>Of the lightest axle that has been weighed, or is listed and still to be weighed.</summary>
    public double LightestWheelN
    {
        get
        {
            double leastN = AxleLoadsKg.DefaultIfEmpty(double.PositiveInfinity).Min() * Wagon.GravityMps2 / 2;
            foreach (Wagon wagon in IsWeighed ? [] : Wagons[WagonOf(AxleLoadsKg.Count).Wagon..])
            {
                leastN = Math.Min(leastN, wagon.WheelLoadN);
            }

            return leastN;
        }
    }

    /// <summary>What its wagons' own classes say of its extra resistance, and each wagon's share of the doubt.</summary>
    public (double ExtraNPerKn, double SdNPerKn) Tabled
    {
        get
        {
            double weightKn = 0, resistanceN = 0, variance = 0;
            foreach (Wagon wagon in Wagons)
            {
                WeightClass weightClass = WeightClass.Of(wagon);
                double sdN = wagon.WeightKn * weightClass.ResistanceSdNPerKn;
                weightKn += wagon.WeightKn;
                resistanceN += wagon.WeightKn * weightClass.MeanResistanceNPerKn;
                variance += sdN * sdN;
            }

            return (resistanceN / weightKn - WeightClass.All[MeanClass].MeanResistanceNPerKn, Math.Sqrt(variance) / weightKn);
        }
    }

    public void Begin(double frontM)
    {
        motion.Reset(Place, FrontM = frontM, 0.2);
        motion.Reset(Speed, SpeedMps, 0.1);
        ExpectResistance(Tabled.ExtraNPerKn, Tabled.SdNPerKn);
    }

    public void ExpectResistance(double extraNPerKn, double sdNPerKn) => motion.Reset(Resistance, extraNPerKn, sdNPerKn);

    public void ExpectGrip(double share) => motion.Reset(Grip, share, GripSd);

    public double AccelerationNowMps2(double nominalBrakingMps2) =>
        FreeAccelerationMps2 - ExtraNPerKn * Mps2PerNPerKn - GripShare * nominalBrakingMps2;

    /// <param name="doubtM2PerS3">How fast the variance of its speed grows through forces that are not modelled.</param>
    public void Roll(double stepS, double nominalBrakingMps2, double doubtM2PerS3)
    {
        double speedMps = Math.Max(0, SpeedMps + AccelerationNowMps2(nominalBrakingMps2) * stepS);
        double stepM = (SpeedMps + speedMps) / 2 * stepS;
        (motion[Place], motion[Speed], runM) = (FrontM + stepM, speedMps, runM + stepM);
        motion.Couple(Place, Speed, stepS);
        motion.Couple(Speed, Resistance, -Mps2PerNPerKn * stepS);
        motion.Couple(Speed, Grip, -nominalBrakingMps2 * stepS);
        motion.Variance(Speed) += doubtM2PerS3 * stepS;
        if (nominalBrakingMps2 > 0)
        {
            // Resistance is measured only in free rolling, or it would take the blame for the shoes.
            ExpectResistance(ExtraNPerKn, ExtraSdNPerKn);
            motion.Variance(Grip) += GripSd * GripSd * stepS / GripLastsS;
        }

        Publish();
    }

    public void Push(double speedMps)
    {
        motion.Reset(Speed, speedMps, 0.05);
        Publish();
    }

    public void SeeSpeed(double speedMps, double variance)
    {
        motion.Correct([0, 1, 0, 0], speedMps - SpeedMps, variance);
        Publish();
    }

    public void SeeFront(double frontM, double variance)
    {
        motion.Correct([1, 0, 0, 0], frontM - FrontM, variance);
        Publish();
    }

    /// <summary>For a place so far from the reckoned one that it says nothing of the speed or the resistance.</summary>
    public void MoveTo(double frontM)
    {
        motion.Reset(Place, frontM, 0.5);
        Publish();
    }

    /// <summary>Times a wagon from its first axle to its last over a counter, and gives it the length that follows.</summary>
    public void MeasureWagon(int place, double agoS)
    {
        (int wagon, int axle) = WagonOf(Counted[place]);
        WagonGeometry geometry = Wagons[wagon].Geometry;
        double atM = runM - SpeedMps * agoS;
        wagonBeganM[place] = axle == 0 ? atM : wagonBeganM[place];
        geometry = geometry.WithLength(geometry.LengthM + atM - wagonBeganM[place] - geometry.SpanM);
        if (axle == geometry.Axles - 1 && geometry.IsPossible)
        {
            Reshape(wagon, geometry);
        }
    }

    private void Publish() => (FrontM, SpeedMps) = (motion[Place], Math.Max(0, motion[Speed]));
}
