using HumpControl.Physics.Rolling;

namespace HumpControl.Rig.Classic;

/// <summary>A cut as a classic policy knows it: a rigid body with the mean resistance of its weight class.</summary>
internal class ClassicCut
{
    private const double LongestSumStepM = 10;

    private readonly Wagon[] wagons;
    private readonly double[] noBraking;
    private readonly List<double> axleLoadsKg = [];
    private double[] axleOffsetsM = [];
    private RollingWagon[] model = [];

    /// <summary>When the first counter saw the last axle, and how long it waited for that one and for the one before.</summary>
    private (long AtMs, long WaitMs, long EarlierWaitMs) last;

    public ClassicCut(Yard yard, int train, int number, ReadOnlySpan<ListedWagon> listed)
    {
        (Train, Number, Route) = (train, number, listed[0].Route);
        wagons = [.. listed.ToArray().Select(each => each.Wagon)];
        noBraking = new double[yard.Retarders.Length];
        Counted = new int[yard.Routes.Max(route => route.Counters.Length)];
        Classify();
    }

    public int Train { get; }

    public int Number { get; }

    public Route Route { get; set; }

    public double LengthM { get; private set; }

    /// <summary>Behind the front coupler.</summary>
    public ReadOnlySpan<double> AxleOffsetsM => axleOffsetsM;

    public int Axles => axleOffsetsM.Length;

    public bool IsWeighed => axleLoadsKg.Count >= Axles;

    public bool IsThrough => Counted[Route.Counters.Length - 1] == Axles && LastAxleM > Route.BowlFromM;

    public double InertiaKg { get; private set; }

    /// <summary>The place in <see cref="WeightClass.All"/> of the mean axle load.</summary>
    public int MeanClass { get; private set; }

    public int LightestClass { get; private set; }

    /// <summary>Axles so far, by place in the route's counters.</summary>
    public int[] Counted { get; }

    public double FrontM { get; set; }

    public double SpeedMps { get; set; }

    public double FirstAxleM => FrontM - axleOffsetsM[0];

    public double LastAxleM => FrontM - axleOffsetsM[^1];

    /// <summary>Its front cannot be past here, or a counter would have seen the next axle.</summary>
    public double FarthestM { get; set; }

    public long LastCountMs { get; set; }

    public int LastCounter { get; set; } = -1;

    /// <summary>How long it has been overdue at its next counter.</summary>
    public int OverdueMs { get; set; }

    public int SwitchesPassed { get; set; }

    /// <summary>The place in the route's positions of the one that it is in or coming to.</summary>
    public int Position { get; set; }

    /// <summary>NaN until it nears that position.</summary>
    public double TargetMps { get; set; } = double.NaN;

    public bool IsBraking { get; set; }

    /// <summary>Where <see cref="FreeAccelerationMps2"/> and <see cref="GainToExit"/> were last worked out.</summary>
    public double SurveyedAtM { get; set; } = double.NegativeInfinity;

    public double FreeAccelerationMps2 { get; set; }

    /// <summary>What free rolling adds to the square of its speed by the position's exit.</summary>
    public double GainToExit { get; set; }

    /// <summary>The deceleration that 1 N/kN of resistance causes.</summary>
    public double Mps2PerNPerKn { get; private set; }

    protected ReadOnlySpan<Wagon> Wagons => wagons;

    protected IReadOnlyList<double> AxleLoadsKg => axleLoadsKg;

    /// <summary>The scale's word replaces the list's, a wagon at a time.</summary>
    public void Weigh(double axleLoadKg)
    {
        axleLoadsKg.Add(axleLoadKg);
        Classify();
    }

    /// <summary>
    /// Before the first counter's next axle is booked. Four axles with the shortest wait in their middle are one bogie, so a
    /// wagon that was listed with four has eight.
    /// </summary>
    public void Time(long atMs)
    {
        long waitMs = atMs - last.AtMs;
        (int wagon, int axle) = WagonOf(Counted[0]);
        if (axle == 3 && wagons[wagon].Axles == 4 && last.WaitMs < Math.Min(waitMs, last.EarlierWaitMs))
        {
            Reshape(wagon, wagons[wagon].Geometry.WithAxles(8));
        }

        last = (atMs, waitMs, last.WaitMs);
    }

    public double AccelerationMps2(double frontM, double speedMps, in Weather weather)
    {
        foreach (RollingWagon wagon in model)
        {
            (wagon.Route, wagon.FrontM, wagon.SpeedMps) = (Route, frontM, speedMps);
            frontM = wagon.RearM;
        }

        return Roller.AccelerationMps2(model, weather, noBraking);
    }

    /// <summary>
    /// The square of its speed with its front at one place, rolling freely to or from a known speed at another.
    /// </summary>
    /// <param name="extraNPerKn">Resistance beyond its class's mean.</param>
    public double SquaredSpeedAt(double atM, double knownAtM, double knownMps, in Weather weather, double extraNPerKn = 0)
    {
        int steps = (int)Math.Ceiling(Math.Abs(atM - knownAtM) / LongestSumStepM);
        double squared = knownMps * knownMps, stepM = (atM - knownAtM) / steps;
        for (int step = 0; step < steps; step++)
        {
            double freeMps2 = AccelerationMps2(knownAtM + (step + 0.5) * stepM, Math.Sqrt(Math.Max(squared, 0)), weather);
            squared += 2 * stepM * (freeMps2 - extraNPerKn * Mps2PerNPerKn);
        }

        return squared;
    }

    /// <summary>The wagon that has this axle of the cut, and the axle's place in it.</summary>
    protected (int Wagon, int Axle) WagonOf(int axle)
    {
        int wagon = 0;
        while (axle >= wagons[wagon].Axles)
        {
            axle -= wagons[wagon++].Axles;
        }

        return (wagon, axle);
    }

    protected void Reshape(int wagon, in WagonGeometry geometry)
    {
        wagons[wagon] = wagons[wagon].WithGeometry(geometry);
        Classify();
    }

    private void Classify()
    {
        var offsetsM = new List<double>();
        LengthM = 0;
        foreach (ref Wagon wagon in wagons.AsSpan())
        {
            if (offsetsM.Count + wagon.Axles <= axleLoadsKg.Count)
            {
                wagon = wagon.WithMass(axleLoadsKg.GetRange(offsetsM.Count, wagon.Axles).Sum());
            }

            offsetsM.AddRange(wagon.AxleOffsetsM.Select(offsetM => LengthM + offsetM));
            LengthM += wagon.LengthM;
        }

        axleOffsetsM = [.. offsetsM];
        MeanClass =
            WeightClass.IndexOf(
                new Wagon(WagonType.Gondola, wagons.Sum(wagon => wagon.MassKg) / Axles * WagonType.Gondola.Geometry.Axles));
        LightestClass = wagons.Min(wagon => WeightClass.IndexOf(wagon));
        InertiaKg = wagons.Sum(wagon => wagon.InertiaKg);
        Mps2PerNPerKn = wagons.Sum(wagon => wagon.WeightKn) / InertiaKg;
        model = [.. wagons.Select(wagon =>
            new RollingWagon(wagon, Route) { ResistanceNPerKn = WeightClass.All[MeanClass].MeanResistanceNPerKn })];
    }
}
