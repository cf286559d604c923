using HumpControl.Control.Tick;

namespace HumpControl.Control.Guarding;

/// <summary>
/// Keeps the queue of axles from the counters, the scale, the lists and the orders, and knows when they disagree.
/// </summary>
internal sealed class AxleTally
{
    /// <summary>No axle down the hump for this long, with the operator's word, means that it is clear.</summary>
    private const int SilentMs = 30_000;

    /// <summary>A count that jumps by more than this, even over a lost link, is not a count of axles.</summary>
    private const int MostAtOnce = 100;

    private readonly Yard yard;
    private readonly AxleQueue axles;
    private readonly ListCursor lists;
    private readonly bool mayTrustList;
    private readonly AxleCounter first;
    private readonly AxleCounter[] aboveScale;
    private readonly AxleCounter[] belowScale;
    private readonly int?[] counts;

    /// <summary>
    /// Negative infinity with no scale. One above the first counter is no use: its axles are not yet in the queue.
    /// </summary>
    private readonly double scaleM;

    /// <summary>The scale's count; null while its readings cannot be matched to axles.</summary>
    private int? weighed;

    private double lastReadMs = double.NegativeInfinity;
    private double lastAxleMs = double.NegativeInfinity;
    private bool countsDisagree;

    public AxleTally(Yard yard, ControlSettings settings, AxleQueue axles, ListCursor lists)
    {
        (this.yard, this.axles, this.lists, mayTrustList) = (yard, axles, lists, settings.TrustListMasses);
        (first, counts) = (yard.Routes[0].Counters[0], new int?[yard.Counters.Length]);
        scaleM = settings.HasScale && yard.Scale is { } scale && scale.AtM >= first.AtM ? scale.AtM : double.NegativeInfinity;
        ILookup<bool, AxleCounter> isAbove = yard.Counters.OrderBy(counter => counter.AtM)
            .ToLookup(counter => counter.AtM <= scaleM);
        (aboveScale, belowScale) = ([.. isAbove[true]], [.. isAbove[false]]);
    }

    public bool IsFresh { get; private set; }

    /// <summary>The queue can be believed.</summary>
    public bool IsSound => IsFresh && !countsDisagree;

    /// <summary>The axles that come now get a load of their own, from the scale or a trusted list.</summary>
    public bool KnowsLoads => weighed is not null || TrustsList;

    public bool ExpectsAxles => lists.HasAxles;

    /// <summary>No axle is on the hump by the counts, or none has been counted for a long time.</summary>
    public bool IsAtRest => (IsSound && axles.LightestN() is null) || lastReadMs - lastAxleMs >= SilentMs;

    private bool TrustsList => mayTrustList && weighed is null && !lists.IsInDoubt;

    public void Update(FieldInputs field)
    {
        if (field.NewTrain is { } train)
        {
            lists.Queue(train);
        }

        IsFresh = field.AgeMs is >= 0 and <= IPolicy.StaleMs;
        if (IsFresh)
        {
            Read(field);
        }

        lists.IsInDoubt |= countsDisagree;
        Hear(field.Order, isSilent: IsFresh && field.ClockMs - lastAxleMs >= SilentMs);
    }

    /// <summary>From the top down, because between two readings an axle may have passed several devices.</summary>
    private void Read(FieldInputs field)
    {
        countsDisagree |= field.ClockMs < lastReadMs;
        foreach (RailSwitch railSwitch in yard.Switches)
        {
            axles.See(railSwitch, field.Switches[railSwitch.Index], field.ClockMs - field.AgeMs);
        }

        ReadCounters(aboveScale, field);
        ReadScale(field.Scale);
        ReadCounters(belowScale, field);
        lastReadMs = (double)field.ClockMs - field.AgeMs;
    }

    private void ReadCounters(AxleCounter[] counters, FieldInputs field)
    {
        foreach (AxleCounter counter in counters)
        {
            CounterReading reading = field.Counters[counter.Index];
            int passed = reading.Count - (counts[counter.Index] ?? reading.Count);
            counts[counter.Index] = reading.Count;
            if (passed is < 0 or > MostAtOnce)
            {
                Miscount(counter, passed);
                continue;
            }

            for (; passed > 0; passed--)
            {
                // Only the last axle has its time, and a time outside the two readings is not believed.
                bool isTimed = passed == 1 && reading.LastAxleMs <= field.ClockMs;
                Count(counter, isTimed ? Math.Max(reading.LastAxleMs, lastReadMs) : lastReadMs);
                lastAxleMs = field.ClockMs;
            }
        }
    }

    private void Count(AxleCounter counter, double passedMs)
    {
        if (counter == first && lists.Take() is { } axle)
        {
            axles.Admit(axle with { LoadN = TrustsList && !axle.IsMislisted ? axle.ListedN : yard.EmptyWheelLoadN });
        }

        countsDisagree |= !axles.Count(counter, passedMs);
    }

    private void Miscount(AxleCounter counter, int passed)
    {
        countsDisagree = true;

        // A train that is drawn back, or a locomotive that returns, must leave the list where it was.
        if (counter == first && passed == -1)
        {
            lists.PutBack();
            axles.TakeBack();
        }
    }

    private void ReadScale(ScaleReading scale)
    {
        int passed = scale.Count - weighed.GetValueOrDefault();
        bool isAbsent = scale.IsStale || double.IsInfinity(scaleM);
        if (isAbsent || weighed is null || passed is < 0 or > MostAtOnce)
        {
            // Which axle comes onto the scale next is known only while none is about it.
            weighed = isAbsent || axles.HasAxleBefore(scaleM) ? null : scale.Count;
            return;
        }

        for (weighed = scale.Count; passed > 0; passed--)
        {
            // Only the last axle has its load.
            bool hasLoad = passed == 1 && scale.AxleLoadKg is > 0 and < double.PositiveInfinity;
            countsDisagree |= !axles.Weigh(scaleM, hasLoad ? scale.AxleLoadKg * Wagon.GravityMps2 / 2 : yard.EmptyWheelLoadN);
        }
    }

    private void Hear(Order order, bool isSilent)
    {
        if (order == Order.Start)
        {
            lists.Start(isSilent);
        }
        else if (order == Order.Withdraw)
        {
            lists.Withdraw(isSilent);
        }

        if (isSilent && order is (Order.Start or Order.Resume))
        {
            countsDisagree = false;
            axles.Clear(keepsTrain: order == Order.Resume);
        }
    }
}
