using HumpControl.Control.Carrying;
using HumpControl.Control.Figures;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Estimation;

/// <summary>What is learnt slowly, across cuts: each device, each stretch of line, the wind, and how wagons run today.</summary>
internal sealed class Calibration
{
    private const double ClassGain = 0.04;

    /// <summary>The classes' spreads leave out frost and modern bearings.</summary>
    private const double ClassSpreadFactor = 1.2;

    /// <summary>Above this speed, a count's error is mostly that of its time.</summary>
    private const double TimedCountMps = 6;

    private readonly Yard yard;
    private readonly RetarderModel[] retarders;
    private readonly RadarModel[] radars;
    private readonly GaugeModel[] gauges;
    private readonly double[] classShiftsNPerKn = new double[WeightClass.All.Length];

    public Calibration(Yard yard, ImmutableArray<Figure> known)
    {
        (this.yard, Figures, RollingDigest) = (yard, new YardFigures(yard), YardDigest.OfRolling(yard));
        Figures.StartFrom(known);
        retarders = [.. yard.Retarders.Select(retarder => new RetarderModel(retarder, Figures))];
        radars = [.. yard.Radars.Select(radar => new RadarModel(radar, Figures))];
        gauges = [.. yard.Routes.Select(route => new GaugeModel(route, Figures))];
        Wind = new WindEstimate(Figures.One(FigureKind.WindExposure), Figures.One(FigureKind.WindVeerDeg));
        Scale = yard.Scale is { } scale ? new ScaleModel(scale, Figures) : null;
        CounterNoise = Figures.One(FigureKind.CounterNoiseM);
    }

    public YardFigures Figures { get; }

    public string RollingDigest { get; }

    public WindEstimate Wind { get; }

    public ScaleModel? Scale { get; }

    public LearntFigure CounterNoise { get; }

    /// <summary>Counts changes in what the retarders may do.</summary>
    public int Revision { get; private set; }

    public ImmutableArray<double> ClassShiftsNPerKn => [.. classShiftsNPerKn];

    public ImmutableSortedDictionary<string, double> RadarShifts =>
        yard.Radars.ToImmutableSortedDictionary(radar => radar.Id, radar => Of(radar).Shift, StringComparer.Ordinal);

    public bool AreShoesOpen => Array.TrueForAll(retarders, static model => model.IsOpen);

    public RetarderModel Of(Retarder retarder) => retarders[retarder.Index];

    public RadarModel Of(Radar radar) => radars[radar.Index];

    public RouteFigures Of(Route route) => Figures.Routes[route.Index];

    public GaugeModel GaugeOf(Route route) => gauges[route.Index];

    /// <summary>The scatter in where an axle is at its count.</summary>
    public double CounterSdM(double speedMps) => CounterNoise.Mean * Math.Sqrt(
        (TimedCountMps * TimedCountMps + speedMps * speedMps)
        / (TimedCountMps * TimedCountMps + Figure.UsualSpeedMps * Figure.UsualSpeedMps));

    /// <summary>What to expect of a cut that has not rolled yet.</summary>
    public Estimate ResistanceNPerKn(Consist consist)
    {
        double mean = 0, variance = 0;
        foreach (ref readonly Wagon wagon in consist.Wagons)
        {
            int index = WeightClass.IndexOf(wagon);
            double share = wagon.WeightKn / consist.WeightKn, sd = share * WeightClass.All[index].ResistanceSdNPerKn;
            mean += share * (WeightClass.All[index].MeanResistanceNPerKn + classShiftsNPerKn[index]);
            variance += sd * sd;
        }

        return new Estimate(mean, ClassSpreadFactor * Math.Sqrt(variance));
    }

    /// <summary>A learnt figure outlasts any change to the yard file but one to what it corrects.</summary>
    public void Restore(CarriedState state)
    {
        if (state.Figures.IsDefaultOrEmpty)
        {
            FirstReleaseFigures.Restore(state, yard, Figures);
        }
        else
        {
            Figures.Restore(state.Figures);
        }

        Wind.Restore(state.Wind);
        if ((state.RollingDigest ?? RollingDigest) == RollingDigest)
        {
            state.ClassShiftsNPerKn.AsSpan().TryCopyTo(classShiftsNPerKn);
        }

        foreach (Radar radar in yard.Radars)
        {
            Of(radar).Shift = state.RadarShifts.GetValueOrDefault(radar.Id);
        }

        foreach (CarriedRetarder carried in state.Retarders)
        {
            if (yard.Retarders.FirstOrDefault(retarder => retarder.Id == carried.Id) is { } known)
            {
                Of(known).Restore(carried);
            }
        }
    }

    /// <param name="device">Its place in <see cref="Yard.Calibrated"/>.</param>
    public void Forget(int device)
    {
        Figures.Forget(yard.Calibrated[device]);
        if (device < retarders.Length)
        {
            retarders[device].Forget();
        }

        foreach (Radar radar in yard.Radars)
        {
            Of(radar).Shift = radar.Id == yard.Calibrated[device] ? 0 : Of(radar).Shift;
        }
    }

    public void Advance(FieldInputs field, double durationS)
    {
        Wind.Update(field.WeatherIsStale ? null : field.Weather, field.ClockMs, durationS);
        for (int index = 0; index < retarders.Length; index++)
        {
            retarders[index].Advance(
                field.Retarders[index], durationS, field.RetarderAgeMs / 1000.0, field.CommandTripMs / 1000.0);
        }
    }

    /// <summary>
    /// At start, or after a gap in which commands may have been lost or the PLC's watchdog may have had the retarders.
    /// </summary>
    public void TakeShoesAsFound(FieldInputs field)
    {
        for (int index = 0; index < retarders.Length; index++)
        {
            retarders[index].TakeAsFound(field.Retarders[index].Step);
        }
    }

    /// <summary>Sets the highest step that plans may ask of a retarder.</summary>
    public void Allow(Retarder retarder, int mostStep)
    {
        Revision += retarders[retarder.Index].MostStep == mostStep ? 0 : 1;
        retarders[retarder.Index].MostStep = mostStep;
    }

    /// <summary>Follows the commands as they finally left, after the guard.</summary>
    public void Follow(ReadOnlySpan<int> steps)
    {
        for (int index = 0; index < retarders.Length; index++)
        {
            retarders[index].Command(steps[index]);
        }
    }

    /// <summary>The first cuts count for more, so that a frost is not put down to the line.</summary>
    public void LearnResistance(Consist consist, CutFilter filter)
    {
        double surprise = filter.ResistanceNPerKn.Mean - ResistanceNPerKn(consist).Mean;
        double gain = Math.Max(ClassGain, 1 / (4 + CounterNoise.Cuts / 3.0));
        foreach (ref readonly Wagon wagon in consist.Wagons)
        {
            classShiftsNPerKn[WeightClass.IndexOf(wagon)] += gain * surprise * wagon.WeightKn / consist.WeightKn;
        }

        CounterNoise.Cuts++;
    }
}
