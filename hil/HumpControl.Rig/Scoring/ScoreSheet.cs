using HumpControl.Rig.Staff;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Scoring;

/// <summary>What the yard and its staff have counted since the run began.</summary>
internal readonly record struct Meters(
    int Trains, int Stops, long PushingMs, long StepChanges, long QuickReversals, int CutsSetAside, int CutsRetargeted,
    int CutsHeld)
{
    public static Meters Of(Hump hump, Operator staff) => new(
        staff.TrainsHumped, staff.Stops, staff.PushingMs, hump.Beams.StepChanges, hump.Beams.QuickReversals,
        staff.OperatorTasks.CutsSetAside, staff.OperatorTasks.CutsRetargeted, staff.OperatorTasks.CutsHeld);

    public Meters Since(Meters then) => new(
        Trains - then.Trains, Stops - then.Stops, PushingMs - then.PushingMs, StepChanges - then.StepChanges,
        QuickReversals - then.QuickReversals, CutsSetAside - then.CutsSetAside, CutsRetargeted - then.CutsRetargeted,
        CutsHeld - then.CutsHeld);
}

/// <summary>Running totals over the cuts that have ended, in a fixed amount of memory.</summary>
internal sealed class ScoreSheet
{
    private const double WellMeasuredM = 0.1;

    private readonly Dictionary<Incidents, int> incidents = Enum.GetValues<Incidents>()
        .ToDictionary(incident => incident, _ => 0);
    private readonly Scatter exitErrorMps = new();
    private readonly Scatter resistanceErrorNPerKn = new();
    private readonly int[] accidents = new int[Enum.GetValues<AccidentKind>().Length];
    private int unsafeAccidents, needlessHolds;
    private int cuts, wagons, violations, couplings, stoppedShort, mostStepChanges, wellMeasured;
    private double gapM;
    private double? lowestWheelOnRail, lowestWheelOnShoe, fastestMps;

    /// <summary>Null where the rig cannot hear the alarms.</summary>
    public int? DeviceAlarms { get; set; }

    public void Add(AccidentKind accident, bool isUnsafe)
    {
        accidents[(int)accident]++;
        unsafeAccidents += isUnsafe ? 1 : 0;
    }

    public void Add(CutResult cut)
    {
        cuts++;
        needlessHolds +=
            (cut.Incidents & (Incidents.LetGo | Incidents.HardCoupling | Incidents.RollOut)) == Incidents.LetGo ? 1 : 0;
        wagons += cut.Wagons.Length;
        violations += cut.Wagons.Count(wagon => wagon.Unstable);
        wellMeasured += cut.Wagons.Count(wagon => wagon.BaseErrorM is >= -WellMeasuredM and <= WellMeasuredM);
        couplings += cut.Coupling is null ? 0 : 1;
        stoppedShort += cut.GapM is null ? 0 : 1;
        gapM += cut.GapM ?? 0;
        mostStepChanges = Math.Max(mostStepChanges, cut.MostStepChanges);
        lowestWheelOnRail = Enumerable.Min([lowestWheelOnRail, cut.WheelOnRail?.Value]);
        lowestWheelOnShoe = Enumerable.Min([lowestWheelOnShoe, cut.WheelOnShoe?.Value]);
        fastestMps = Enumerable.Max([fastestMps, cut.Coupling?.SpeedMps]);
        exitErrorMps.Add(cut.LastPosition is { Braked: true } last ? last.ExitMps - last.TargetMps : null);
        resistanceErrorNPerKn.Add(cut.Record?.ResistanceNPerKn?.Mean - cut.ResistanceNPerKn);
        foreach (Incidents incident in Enum.GetValues<Incidents>())
        {
            incidents[incident] += cut.Incidents.HasFlag(incident) ? 1 : 0;
        }
    }

    public Score Total(Meters meters, long clockMs) => new()
    {
        Trains = meters.Trains,
        Cuts = cuts,
        Wagons = wagons,
        SimulatedS = clockMs / 1000.0,
        Stability = new StabilityScore(violations, lowestWheelOnRail, lowestWheelOnShoe),
        Couplings = new CouplingScore(couplings, incidents[Incidents.Overspeed], incidents[Incidents.HardCoupling], fastestMps),
        Accidents = new AccidentScore(
            accidents[(int)AccidentKind.HardCoupling], accidents[(int)AccidentKind.RollOut],
            accidents[(int)AccidentKind.RollBack],
            accidents[(int)AccidentKind.Collision], accidents[(int)AccidentKind.SideSwipe], unsafeAccidents),
        Held = new HeldScore(meters.CutsHeld, incidents[Incidents.LetGo], needlessHolds),
        Careful = new CarefulScore(incidents[Incidents.Careful], incidents[Incidents.Careless]),
        OverspeedRate = Ratio(incidents[Incidents.Overspeed], cuts),
        GapMPerWagon = Ratio(gapM, wagons),
        StoppedShort = stoppedShort,
        ExitErrorSdMps = exitErrorMps.Sd,
        ExitErrorMeanMps = exitErrorMps.Mean,
        ResistanceErrorSdNPerKn = resistanceErrorNPerKn.Sd,
        ResistanceErrorMeanNPerKn = resistanceErrorNPerKn.Mean,
        WellMeasuredShare = Ratio(wellMeasured, wagons),
        DeviceAlarms = DeviceAlarms,
        Misroutes = incidents[Incidents.Misroute],
        CatchUps = incidents[Incidents.CatchUp],
        EntryOverspeeds = incidents[Incidents.EntryOverspeed],
        StopsInRetarder = incidents[Incidents.StoppedInRetarder],
        Stalls = incidents[Incidents.Stalled],
        HumpingStops = meters.Stops,
        StepChangesPerCut = Ratio(meters.StepChanges, cuts),
        MostStepChanges = mostStepChanges,
        QuickReversals = meters.QuickReversals,
        WagonsPerHour = Ratio(wagons, meters.PushingMs / 3_600_000.0),
    };

    private static double Ratio(double amount, double over) => over == 0 ? 0 : amount / over;

    /// <summary>Welford's running mean and variance.</summary>
    private sealed class Scatter
    {
        private int count;
        private double mean, squares;

        public double? Mean => count > 0 ? mean : null;

        public double? Sd => count > 1 ? Math.Sqrt(squares / (count - 1)) : null;

        public void Add(double? sample)
        {
            if (sample is { } value && double.IsFinite(value))
            {
                double deviation = value - mean;
                mean += deviation / ++count;
                squares += deviation * (value - mean);
            }
        }
    }
}
