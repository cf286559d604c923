using HumpControl.Rig.World;

namespace HumpControl.Rig.Classic;

/// <summary>
/// Follows cuts by dead reckoning between axle counts, with the radars for speed and the switches for the route.
/// </summary>
internal sealed class ClassicTracker(Yard yard)
{
    /// <summary>The radar's own 50 ms, and the lag of the smoothing.</summary>
    public const double SpeedLagS = 0.05 + Scan.S * (1 - RadarGain) / RadarGain;

    private const double RadarGain = 0.35;
    private const double ZoneDoubtM = 2;
    private const int StalledAfterMs = 30_000;

    private readonly int[] counts = new int[yard.Counters.Length];
    private readonly bool[] radarTaken = new bool[yard.Radars.Length];
    private int weighed;

    /// <summary>Started, and not yet at the first counter.</summary>
    public Queue<ClassicCut> Coming { get; } = new();

    /// <summary>From the first counter until past the last retarder and counter, in humping order.</summary>
    public List<ClassicCut> Rolling { get; } = [];

    public bool SeesStall { get; private set; }

    public static bool IsThrough(ClassicCut cut) =>
        cut.Counted[cut.Route.Counters.Length - 1] == cut.Axles && cut.LastAxleM > cut.Route.BowlFromM;

    public void Advance(FieldInputs field)
    {
        Array.Clear(radarTaken);
        SeesStall = false;
        foreach (ClassicCut cut in Rolling)
        {
            Reckon(cut, field);
            FollowSwitch(cut, field);
            SeesStall |= cut.OverdueMs > StalledAfterMs;
        }

        for (int index = 0; index < counts.Length; index++)
        {
            for (; counts[index] < field.Counters[index].Count; counts[index]++)
            {
                Count(yard.Counters[index], field);
            }
        }

        for (; weighed < field.Scale.Count; weighed++)
        {
            (Rolling.Find(cut => !cut.IsWeighed) ?? Coming.FirstOrDefault(cut => !cut.IsWeighed))?.Weigh(field.Scale.AxleLoadKg);
        }
    }

    /// <summary>After a stop, only cuts that are still on the crest are left on the hump.</summary>
    public void ForgetStalled() => Rolling.RemoveAll(cut => !IsOnCrest(cut));

    private static bool IsOnCrest(ClassicCut cut) => cut.Counted[0] < cut.Axles && cut.FirstAxleM < cut.Route.Retarders[0].FromM;

    private void Reckon(ClassicCut cut, FieldInputs field)
    {
        double radarMps = RadarMps(cut, field);
        cut.SpeedMps = double.IsNaN(radarMps)
            ? Math.Max(cut.FrontM < cut.LengthM ? field.PushingSpeedMps : 0, cut.SpeedMps + cut.FreeAccelerationMps2 * Scan.S)
            : cut.SpeedMps + RadarGain * (radarMps - cut.SpeedMps);
        cut.FrontM = Math.Min(cut.FrontM + cut.SpeedMps * Scan.S, cut.FarthestM);
        bool overdue = (cut.FrontM == cut.FarthestM || cut.SpeedMps == 0) && !IsOnCrest(cut);
        cut.OverdueMs = overdue ? cut.OverdueMs + Scan.Ms : 0;
    }

    /// <summary>NaN unless the cut is well inside a zone that no cut ahead may still be in.</summary>
    private double RadarMps(ClassicCut cut, FieldInputs field)
    {
        double speedMps = double.NaN, rearM = cut.FrontM - cut.LengthM;
        foreach (Radar radar in cut.Route.Radars)
        {
            if (cut.FrontM > radar.FromM + ZoneDoubtM && rearM < radar.ToM + ZoneDoubtM && !radarTaken[radar.Index])
            {
                radarTaken[radar.Index] = true;
                double readMps = field.RadarMps[radar.Index];
                speedMps = rearM < radar.ToM - ZoneDoubtM && !double.IsNaN(readMps) ? readMps : speedMps;
            }
        }

        return speedMps;
    }

    private void FollowSwitch(ClassicCut cut, FieldInputs field)
    {
        if (cut.SwitchesPassed == cut.Route.Turnouts.Length)
        {
            return;
        }

        (RailSwitch railSwitch, Side side) = cut.Route.Turnouts[cut.SwitchesPassed];
        SwitchReading reading = field.Switches[railSwitch.Index];
        if (cut.FirstAxleM > railSwitch.LockedFromM + ZoneDoubtM && reading != SwitchReading.Moving)
        {
            cut.SwitchesPassed++;
            if ((reading == SwitchReading.Left) != (side == Side.Left))
            {
                cut.Route = yard.Diverted(cut.Route, railSwitch);
                cut.FarthestM = FarthestM(cut);
            }
        }
    }

    private void Count(AxleCounter counter, FieldInputs field)
    {
        foreach (ClassicCut cut in Rolling)
        {
            int place = cut.Route.Counters.IndexOf(counter);
            if (place >= 0 && cut.Counted[place] < (place == 0 ? cut.Axles : cut.Counted[place - 1]))
            {
                Fix(cut, place, field);
                return;
            }
        }

        if (counter == yard.Routes[0].Counters[0] && Coming.TryDequeue(out ClassicCut? next))
        {
            next.SpeedMps = field.PushingSpeedMps;
            Rolling.Add(next);
            Fix(next, 0, field);
        }
    }

    private static void Fix(ClassicCut cut, int place, FieldInputs field)
    {
        AxleCounter counter = cut.Route.Counters[place];
        long atMs = field.Counters[counter.Index].LastAxleMs;
        if (place == 0)
        {
            cut.Time(atMs);
        }

        int axle = cut.Counted[place]++;

        // A bogie's two axles give the speed, where the cut has no radar.
        if (axle % 2 == 1 && cut.LastCounter == place && atMs > cut.LastCountMs && !IsUnderRadar(cut))
        {
            cut.SpeedMps = 1000 * (cut.AxleOffsetsM[axle] - cut.AxleOffsetsM[axle - 1]) / (atMs - cut.LastCountMs);
        }

        (cut.LastCounter, cut.LastCountMs, cut.OverdueMs, cut.FarthestM) = (place, atMs, 0, FarthestM(cut));
        cut.FrontM = counter.AtM + cut.AxleOffsetsM[axle] + cut.SpeedMps * (field.ClockMs - atMs) / 1000;
    }

    private static bool IsUnderRadar(ClassicCut cut) =>
        cut.Route.Radars.Any(radar => cut.FrontM > radar.FromM + ZoneDoubtM && cut.FrontM - cut.LengthM < radar.ToM - ZoneDoubtM);

    private static double FarthestM(ClassicCut cut)
    {
        double farthestM = double.PositiveInfinity;
        for (int place = 0; place < cut.Route.Counters.Length; place++)
        {
            int axle = cut.Counted[place];
            farthestM = axle < cut.Axles
                ? Math.Min(farthestM, cut.Route.Counters[place].AtM + cut.AxleOffsetsM[axle])
                : farthestM;
        }

        return farthestM;
    }
}
