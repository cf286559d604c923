using System.Runtime.InteropServices;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Control.Guarding;

/// <summary>
/// The guard's own account of the axles on the hump: each one's load, and the counters it is between. It uses no speed
/// but the highest allowed, so it knows bounds on a place and never the place.
/// </summary>
internal sealed class AxleQueue(Yard yard, ControlSettings settings)
{
    /// <summary>Every cut that the controller can hold, with the most axles a wagon can have.</summary>
    private const int MostAxles = 4 * HumpList.MaxWagons * 6;

    /// <summary>Counters silent for this long, with the operator's word, mean that the hump is clear.</summary>
    private const int SilentMs = 30_000;
    private const int StaleMs = 250;
    private const double SlackM = 1;

    private readonly double unknownN = yard.EmptyWheelLoadN;
    private readonly double fastestMps = yard.Retarders.Max(retarder => retarder.Type.MaxEntrySpeedMps);
    private readonly Queue<Train> trains = new(MostAxles);
    private readonly List<Axle> onHump = new(MostAxles);
    private readonly int[] counts = new int[yard.Counters.Length];
    private readonly Axle[] lastCounted = new Axle[yard.Counters.Length];
    private readonly long[] lastShownMs = new long[2 * yard.Switches.Length];
    private int? weighed;
    private int wagon;
    private int wagonAxle;
    private int group;
    private double wagonOffsetM;
    private long lastCountMs;
    private bool countsDisagree;
    private bool hasScale;
    private bool isHeadStarted;

    public bool AssumesEmpty => countsDisagree || !(hasScale || settings.TrustListMasses);

    /// <summary>The wheel load of the lightest axle that could still reach a retarder.</summary>
    public double LightestToComeN { get; private set; }

    public void Update(FieldInputs field)
    {
        bool hasChanged = LightestToComeN == 0 || field.Train is not null || field.Order != Order.None;
        if (field.Train is { } train)
        {
            trains.Enqueue(train);
        }

        Hear(field.Order, isSilent: field.ClockMs - lastCountMs >= SilentMs);
        if (field.AgeMs <= StaleMs)
        {
            hasChanged |= Read(field);
        }

        LightestToComeN = hasChanged ? LightestOnHumpN(orComing: true) : LightestToComeN;
    }

    /// <summary>Returns whether an axle was counted or weighed.</summary>
    private bool Read(FieldInputs field)
    {
        bool hasChanged = false;
        hasScale = !field.Scale.IsStale && settings.HasScale && yard.Scale is not null;
        for (int index = 0; index < field.Switches.Length; index++)
        {
            if (field.Switches[index] != SwitchReading.Moving)
            {
                lastShownMs[Slot(index, field.Switches[index] == SwitchReading.Left ? Side.Left : Side.Right)] = field.ClockMs;
            }
        }

        for (int index = 0; index < counts.Length; index++)
        {
            int passed = weighed is null ? 0 : field.Counters[index].Count - counts[index];
            counts[index] = field.Counters[index].Count;
            (hasChanged, countsDisagree) = (hasChanged || passed != 0, countsDisagree || passed < 0);
            for (passed = Math.Min(passed, MostAxles); passed > 0; passed--)
            {
                lastCountMs = field.Counters[index].LastAxleMs;
                Count(yard.Counters[index]);
            }
        }

        if (hasScale && field.Scale.Count != (weighed ?? field.Scale.Count))
        {
            Weigh(field.Scale.Count - weighed!.Value, field.Scale.AxleLoadKg);
            hasChanged = true;
        }

        weighed = field.Scale.Count;
        return hasChanged;
    }

    /// <summary>The lightest wheel load that may be between a place and a retarder's far end, on that retarder's line.</summary>
    public double LightestBetweenN(Retarder retarder, double fromM, long nowMs)
    {
        if (countsDisagree || fromM <= yard.Routes[0].Counters[0].AtM)
        {
            return unknownN;
        }

        double lightestN = double.PositiveInfinity;
        Axle head = default;
        foreach (ref readonly Axle axle in CollectionsMarshal.AsSpan(onHump))
        {
            // The first axle of a group that is due at a counter has not reached it, and the others are behind that one.
            head = axle.Group == head.Group && axle.Passed == head.Passed ? head : axle;
            AxleCounter behind = axle.Route.Counters[axle.Passed - 1];
            double nextM = axle.Passed < axle.Route.Counters.Length ? axle.Route.Counters[axle.Passed].AtM : double.PositiveInfinity;
            double farthestM = Math.Min(nextM - (axle.OffsetM - head.OffsetM) + SlackM, behind.AtM + fastestMps * (nowMs - axle.PassedMs) / 1000);
            ref Axle latest = ref lastCounted[behind.Index];
            double nearestM = behind.AtM + (latest.Group == axle.Group ? Math.Max(0, latest.OffsetM - axle.OffsetM - SlackM) : 0);
            if (axle.LoadN < lightestN && farthestM >= fromM && nearestM <= retarder.ToM && axle.Route.Retarders.Contains(retarder))
            {
                lightestN = axle.LoadN;
            }
        }

        return double.IsFinite(lightestN) ? lightestN : LightestOnHumpN(orComing: false);
    }

    private static int Slot(int railSwitch, Side side) => 2 * railSwitch + (int)side;

    private double LightestOnHumpN(bool orComing)
    {
        double lightestN = onHump.Count == 0 || countsDisagree || (orComing && trains.Count > 0) ? unknownN : double.PositiveInfinity;
        foreach (ref readonly Axle axle in CollectionsMarshal.AsSpan(onHump))
        {
            lightestN = Math.Min(lightestN, axle.LoadN);
        }

        return lightestN;
    }

    private void Count(AxleCounter counter)
    {
        if (counter == yard.Routes[0].Counters[0])
        {
            Admit();
        }

        Span<Axle> all = CollectionsMarshal.AsSpan(onHump);
        for (int index = 0; index < all.Length; index++)
        {
            ref Axle axle = ref all[index];
            if (axle.Passed < axle.Route.Counters.Length && axle.Route.Counters[axle.Passed] == counter)
            {
                countsDisagree |= MayBeAStray(all[..index], axle, counter);
                axle = axle with { Passed = axle.Passed + 1, PassedMs = lastCountMs };
                lastCounted[counter.Index] = axle;
                if (axle.Passed == axle.Route.Counters.Length && counter.AtM >= axle.Route.Retarders[^1].ToM)
                {
                    onHump.RemoveAt(index);
                }

                return;
            }
        }

        countsDisagree = true;
    }

    /// <summary>Whether an earlier axle, whose switch never lay its way, may be the one that was counted.</summary>
    private bool MayBeAStray(ReadOnlySpan<Axle> earlier, in Axle due, AxleCounter counter)
    {
        foreach (ref readonly Axle other in earlier)
        {
            if (other.Passed == due.Passed && other.Route.DividingSwitch(due.Route) is { } dividing && dividing.LockedFromM < counter.AtM
                && other.Route.Counters[other.Passed - 1] == due.Route.Counters[due.Passed - 1]
                && lastShownMs[Slot(dividing.Index, other.Route.SideAt(dividing)!.Value)] < other.PassedMs)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes the lists' next axle onto the hump. It counts as empty until it has been weighed.</summary>
    private void Admit()
    {
        while (trains.TryPeek(out Train? train) && onHump.Count < MostAxles)
        {
            ListedWagon listed = train.List.Wagons[wagon];
            WagonType type = listed.Wagon.Type;
            bool isHumped = listed.Handling != Handling.NoHump;
            if (isHumped)
            {
                group += wagonAxle == 0 && (wagon == 0 || train.List.GroupLength(wagon - 1) == 1) ? 1 : 0;
                bool trusted = settings.TrustListMasses && !hasScale;
                double offsetM = wagonOffsetM + type.AxleOffsetsM[wagonAxle];
                onHump.Add(new Axle(listed.Route, group, offsetM, listed.Wagon.WheelLoadN, trusted ? listed.Wagon.WheelLoadN : unknownN));
            }

            if (!isHumped || ++wagonAxle == type.Axles)
            {
                (wagon, wagonAxle, wagonOffsetM) = (wagon + 1, 0, wagonOffsetM + type.LengthM);
            }

            if (wagon == train.List.Wagons.Length)
            {
                DropTrain();
            }

            if (isHumped)
            {
                return;
            }
        }
    }

    private void Weigh(int count, double loadKg)
    {
        foreach (ref Axle axle in CollectionsMarshal.AsSpan(onHump))
        {
            bool isBeforeScale = axle.Route.Counters[axle.Passed - 1].AtM <= yard.Scale!.AtM;
            if (!axle.IsWeighed && isBeforeScale && count-- > 0)
            {
                // Only the last axle of a scan has its load.
                axle = axle with { IsWeighed = true, LoadN = count > 0 ? unknownN : Math.Min(axle.ListedN, loadKg * Wagon.GravityMps2 / 2) };
            }
        }

        countsDisagree |= count > 0;
    }

    private void DropTrain()
    {
        (wagon, wagonAxle, wagonOffsetM, isHeadStarted) = (0, 0, 0, false);
        trains.Dequeue();
    }

    /// <summary>With the counters silent, an order to go on is the operator's word that the hump is clear.</summary>
    private void Hear(Order order, bool isSilent)
    {
        // A train whose axles were not all counted is over all the same once the next is started.
        if (isHeadStarted && isSilent && (order == Order.Withdraw || (order == Order.Start && trains.Count > 1)))
        {
            DropTrain();
        }

        isHeadStarted |= order == Order.Start && trains.Count > 0;
        if (!isSilent || order is not (Order.Start or Order.Resume))
        {
            return;
        }

        countsDisagree = false;
        for (int index = onHump.Count - 1; index >= 0; index--)
        {
            // Axles this near the crest may still be on a train that was stopped.
            Axle axle = onHump[index];
            if (order == Order.Start || axle.Route.Counters[axle.Passed - 1].AtM > axle.Route.Retarders[0].FromM / 2)
            {
                onHump.RemoveAt(index);
            }
        }
    }

    /// <param name="Group">Axles of one group are coupled, or at least no closer than if they were.</param>
    /// <param name="OffsetM">Behind the train's front.</param>
    private readonly record struct Axle(Route Route, int Group, double OffsetM, double ListedN, double LoadN)
    {
        public bool IsWeighed { get; init; }

        /// <summary>How many of its route's counters it has passed.</summary>
        public int Passed { get; init; }

        public long PassedMs { get; init; }
    }
}
