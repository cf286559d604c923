namespace HumpControl.Audit.Review;

/// <summary>
/// Where each train was really uncoupled, by the gaps between its wagons at the last counter that all of them pass unbraked.
/// Those who humped it may never have seen the controller's plan.
/// </summary>
internal sealed class Uncouplings(Yard yard)
{
    /// <summary>More than two of the longest overhangs and their slack. No counter sees the real ones.</summary>
    private const double PartedM = 6;

    /// <summary>
    /// The intervals within a bogie, and those of two bogies at one speed, differ by less than this. The one between a wagon's
    /// bogies is longer by more.
    /// </summary>
    private const double AlikeRatio = 1.5;

    /// <summary>
    /// A wagon's speed changes less than this as it passes, so the axles that seem to say otherwise are miscounted.
    /// </summary>
    private const double MostSpeedRatio = 2;

    /// <summary>A count that jumps by more has restarted.</summary>
    private const int MostAxlesAtOnce = 8;

    private readonly AxleCounter counter = yard.Routes[0].Counters.Last(each =>
        each.AtM > 0 && yard.Routes.All(route => route.Counters.Contains(each) && each.AtM < route.Retarders[0].FromM));

    /// <summary>Only the last axle of a scan has its time.</summary>
    private readonly List<(long Tick, long? AtMs)> axles = [];

    private readonly Dictionary<int, int> firstAxles = [];
    private int? lastCount;
    private int axlesMatched;

    public int Axles => axles.Count;

    public void Read(long tick, FieldInputs field)
    {
        (int count, long lastAxleMs) = field.Counters[counter.Index];
        int passed = Math.Abs(count - (lastCount ?? count)) <= MostAxlesAtOnce ? count - (lastCount ?? count) : 0;
        for (lastCount = count; passed > 0; passed--)
        {
            axles.Add((tick, passed == 1 ? lastAxleMs : null));
        }

        int rolledBack = Math.Min(-passed, axles.Count);
        axles.RemoveRange(axles.Count - rolledBack, rolledBack);
    }

    /// <summary>
    /// Trains must be given in their order. Each is taken to bring the first axles that no train before it explains.
    /// </summary>
    public void Expect(Train train, long listedAtTick)
    {
        int first = firstAxles[train.Id] = Math.Max(axlesMatched, axles.Count(axle => axle.Tick <= listedAtTick));
        axlesMatched = first + Humped(train.List, first).TakeWhile(each => each.Fits).Sum(each => each.Axles);
    }

    /// <summary>A train has been taken off the hump, so the axles still to come belong to those after it.</summary>
    public void Withdraw(long atTick, IEnumerable<Train> waiting)
    {
        axlesMatched = 0;
        foreach (Train train in waiting)
        {
            Expect(train, atTick);
        }
    }

    /// <summary>
    /// The wagons that rolled as one from the one at this index, within its group; null if the counts do not tell.
    /// </summary>
    public int? CutLength(Train train, int firstWagon)
    {
        if (!firstAxles.TryGetValue(train.Id, out int start) || train.List.Wagons[firstWagon].Handling == Handling.NoHump)
        {
            return null;
        }

        PassedWagon[] wagons =
            [.. Humped(train.List, start).Where(each => each.Index >= firstWagon).Take(train.List.GroupLength(firstWagon))];
        for (int next = 1; wagons[next - 1].Fits; next++)
        {
            if (next == wagons.Length || AreParted(wagons[next - 1], wagons[next]))
            {
                return next;
            }
        }

        return null;
    }

    /// <summary>The train's wagons with a label for each cut that the counts show. Shadow mode plans such cuts whole.</summary>
    public ListedWagon[] Labelled(Train train)
    {
        ListedWagon[] wagons = [.. train.List.Wagons];
        for (int first = 0; first < wagons.Length;)
        {
            int? rolled = CutLength(train, first);
            string? label = rolled is null ? null : $"from wagon {first + 1}";
            for (int end = first + (rolled ?? train.List.GroupLength(first)); first < end; first++)
            {
                wagons[first] = wagons[first] with { Cut = label ?? wagons[first].Cut };
            }
        }

        return wagons;
    }

    private static bool AreWithin(double ratio, params double[] intervalsS) =>
        intervalsS.All(double.IsFinite) && intervalsS.Max() < ratio * intervalsS.Min();

    /// <summary>The wagons that go over the hump. One whose counts make no wagon is taken to have its listed axles.</summary>
    private IEnumerable<PassedWagon> Humped(HumpList list, int axle)
    {
        foreach ((int index, ListedWagon listed) in list.Wagons.Index().Where(each => each.Item.Handling != Handling.NoHump))
        {
            int? counted = AxlesFrom(axle, listed.Wagon.Axles);
            yield return new(index, axle, counted ?? listed.Wagon.Axles, listed.Wagon.Geometry.WheelbaseM, counted is not null);
            axle += counted ?? listed.Wagon.Axles;
        }
    }

    /// <summary>The axles of the wagon that begins here: like bogies, any distance apart. Null if the counts make none.</summary>
    private int? AxlesFrom(int first, int listedAxles)
    {
        int perBogie = 2;
        while (perBogie < WagonGeometry.MostAxlesPerBogie && SinceLastS(first + perBogie) < AlikeRatio * SinceLastS(first + 1))
        {
            perBogie++;
        }

        int count = perBogie == 2 && listedAxles == 6 ? 6 : 2 * perBogie;
        ILookup<bool, double> intervalsS =
            Enumerable.Range(1, count - 1).ToLookup(axle => axle % perBogie == 0, axle => SinceLastS(first + axle));
        double[] withinS = [.. intervalsS[false]];
        return AreWithin(MostSpeedRatio * (perBogie == 4 ? AlikeRatio : 1), withinS)
            && intervalsS[true].All(betweenS => betweenS > withinS.Max())
                ? count
                : null;
    }

    /// <summary>The wagon ahead had drawn away when the first axle of the one behind passed, or was leaving it behind.</summary>
    private bool AreParted(PassedWagon ahead, PassedWagon behind)
    {
        double aheadMps = ahead.WheelbaseM / SinceLastS(behind.FirstAxle - 1);
        return aheadMps * SinceLastS(behind.FirstAxle) > PartedM
            || (behind.Fits && aheadMps > AlikeRatio * behind.WheelbaseM / SinceLastS(behind.FirstAxle + 1));
    }

    private double SinceLastS(int axle) =>
        axle < axles.Count ? (axles[axle].AtMs - axles[axle - 1].AtMs) / 1000.0 ?? double.NaN : double.NaN;

    /// <param name="Index">In its list.</param>
    /// <param name="Fits">The counts make a wagon there.</param>
    private readonly record struct PassedWagon(int Index, int FirstAxle, int Axles, double WheelbaseM, bool Fits);
}
