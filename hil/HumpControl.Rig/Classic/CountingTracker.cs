namespace HumpControl.Rig.Classic;

/// <summary>Gives each counted or weighed axle to the foremost cut that still owes one, and follows the switches.</summary>
internal abstract class CountingTracker<TCut>(Yard yard)
    where TCut : ClassicCut
{
    private const double PlaceDoubtM = 2;
    private const int StalledAfterMs = 30_000;

    private readonly int[] counts = new int[yard.Counters.Length];
    private int weighed;

    /// <summary>Started, and not yet at the first counter.</summary>
    public Queue<TCut> Coming { get; } = new();

    /// <summary>From the first counter until past the last retarder and counter, in humping order.</summary>
    public List<TCut> Rolling { get; } = [];

    public bool SeesStall { get; private set; }

    /// <summary>By radar: in this scan it may be showing a cut that has already been reckoned.</summary>
    protected bool[] RadarTaken { get; } = new bool[yard.Radars.Length];

    public void Advance(FieldInputs field)
    {
        Array.Clear(RadarTaken);
        SeesStall = false;
        foreach (TCut cut in Rolling)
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

    protected static bool IsOnCrest(TCut cut) => cut.Counted[0] < cut.Axles && cut.FirstAxleM < cut.Route.Retarders[0].FromM;

    /// <summary>Moves the cut on by a scan.</summary>
    protected abstract void Reckon(TCut cut, FieldInputs field);

    /// <summary>Books the cut's next axle at this place in its route's counters.</summary>
    protected abstract void Fix(TCut cut, int place, FieldInputs field);

    private void FollowSwitch(TCut cut, FieldInputs field)
    {
        if (cut.SwitchesPassed == cut.Route.Turnouts.Length)
        {
            return;
        }

        (RailSwitch railSwitch, Side side) = cut.Route.Turnouts[cut.SwitchesPassed];
        SwitchReading reading = field.Switches[railSwitch.Index];
        if (cut.FirstAxleM > railSwitch.LockedFromM + PlaceDoubtM && reading != SwitchReading.Moving)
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
        foreach (TCut cut in Rolling)
        {
            int place = cut.Route.Counters.IndexOf(counter);
            if (place >= 0 && cut.Counted[place] < (place == 0 ? cut.Axles : cut.Counted[place - 1]))
            {
                Fix(cut, place, field);
                return;
            }
        }

        if (counter == yard.Routes[0].Counters[0] && Coming.TryDequeue(out TCut? next))
        {
            next.SpeedMps = field.PushingSpeedMps;
            Rolling.Add(next);
            Fix(next, 0, field);
        }
    }

    protected static double FarthestM(TCut cut)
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
