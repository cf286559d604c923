using System.Collections.Immutable;
using HumpControl.Office.Saved;

namespace HumpControl.Office.Trains;

/// <param name="Name">Their train's.</param>
public sealed record Withdrawal(int Train, string Name, ImmutableArray<string> Wagons, DateTime Since);

/// <summary>Wagons that were left on a withdrawn train, until they are listed again or moved into a track.</summary>
public sealed class WithdrawnWagons(TimeProvider time)
{
    /// <summary>Long enough for two handovers. Wagons that are taken elsewhere are never heard of again.</summary>
    private static readonly TimeSpan KeptFor = TimeSpan.FromDays(1);

    /// <summary>The oldest first.</summary>
    public ImmutableArray<Withdrawal> All
    {
        get => field.RemoveAll(each => each.Wagons.IsEmpty || time.GetUtcNow().UtcDateTime - each.Since > KeptFor);
        internal set;
    } = [];

    public void AccountFor(IEnumerable<string> numbers) =>
        All = [.. All.Select(each => each with { Wagons = [.. each.Wagons.Except(numbers)] })];

    internal void Add(TrainRecord kept) => All =
    [
        .. All.TakeLast(OfficeLimits.TrainsKept - 1),
        new(kept.Train.Id, kept.List.Name, [.. kept.List.Wagons.Skip(kept.UncoupledWagons).Select(listed => listed.Number)],
            time.GetUtcNow().UtcDateTime),
    ];
}
