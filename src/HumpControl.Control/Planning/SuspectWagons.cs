using HumpControl.Control.Tick;

namespace HumpControl.Control.Planning;

/// <summary>
/// Wagons whose wheels may be oiled: those that a list marks, and those that follow a slipping one and are like it, since oil
/// comes from one loading place. They go by number, and so stay suspect in an amended list or another.
/// </summary>
internal sealed class SuspectWagons
{
    /// <summary>Wagons of one kind with one cargo weigh within this share of each other.</summary>
    private const double AlikeShare = 0.25;

    private readonly List<string> numbers = new(HumpList.MaxWagons);
    private int lastAdded;

    public ImmutableArray<string> Carry() => [.. numbers];

    public void Restore(ImmutableArray<string> carried) => numbers.AddRange(carried.TakeLast(HumpList.MaxWagons));

    public bool AreAnyAmong(ReadOnlySpan<ListedWagon> wagons)
    {
        bool isAny = false;
        foreach (ListedWagon listed in wagons)
        {
            isAny |= listed.HasSuspectWheels || numbers.Contains(listed.Number);
        }

        return isAny;
    }

    /// <param name="slipping">The index of the last wagon of the cut that slipped.</param>
    public void AddBehind(HumpList list, int slipping)
    {
        Wagon like = list.Wagons[slipping].Wagon;
        lastAdded = 0;
        foreach (ListedWagon listed in list.Wagons.AsSpan()[(slipping + 1)..])
        {
            if (listed.Wagon.Type != like.Type || Math.Abs(listed.Wagon.MassKg / like.MassKg - 1) > AlikeShare)
            {
                return;
            }

            if (!numbers.Contains(listed.Number))
            {
                numbers.RemoveRange(0, numbers.Count == HumpList.MaxWagons ? 1 : 0);
                numbers.Add(listed.Number);
                lastAdded++;
            }
        }
    }

    /// <summary>The last cut that slipped has turned out to have sound wheels.</summary>
    public void TakeBackLast()
    {
        numbers.RemoveRange(numbers.Count - lastAdded, lastAdded);
        lastAdded = 0;
    }
}
