using System.Collections.Immutable;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Formats;
using HumpControl.Service.Forms;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Shift;

/// <summary>A list on its way in.</summary>
/// <param name="Key">The request's Idempotency-Key, with the name of the token that sent it.</param>
/// <param name="IsAnother">It is another train, even if one with the same list has not been humped yet.</param>
internal sealed record Loading(HumpList List, ImmutableArray<InputFault> Warnings, (string? By, string Text)? Key, bool IsAnother)
{
    /// <summary>For re-humping: the wagons, as their track lists them until the train is started.</summary>
    public ImmutableArray<BowlWagon> Drawn { get; init; } = [];
}

internal enum LoadOutcome
{
    Loaded,
    Repeated,

    /// <summary>Its key came with another list before.</summary>
    KeyIsTaken,

    /// <summary>Another list that waits was drawn from the same wagons.</summary>
    WagonsAreTaken,

    /// <summary>Too many lists are waiting.</summary>
    NoRoom,
}

/// <summary>
/// Queues each list once, however often it is sent, and keeps what the office does not: its warnings and its keys.
/// </summary>
internal sealed class TrainRegister
{
    public const int KeysKept = 256;

    // The desk's lock guards these too.
    private readonly OrderedDictionary<int, Loading> loaded = [];
    private readonly OrderedDictionary<(string? By, string Text), (int Train, HumpList List)> keys = [];
    private readonly Desk desk;

    public TrainRegister(Desk desk)
    {
        this.desk = desk;
        HumpOffice office = desk.Use(itself => itself);
        office.Noted += note =>
        {
            if (note is TrainStarted started && office.ListOf(started.Train) is { } train)
            {
                office.Tracks.Remove(StillDrawn(train));
            }
        };
    }

    public (LoadOutcome Outcome, int Train) Load(Loading loading) => desk.Use(office =>
    {
        if (loading.Key is { } key && keys.TryGetValue(key, out (int Train, HumpList List) first))
        {
            return (IsSame(first.List, loading.List) ? LoadOutcome.Repeated : LoadOutcome.KeyIsTaken, first.Train);
        }

        int? twin = loading.IsAnother ? null : TwinOf(loading.List, office);
        if (twin is null && WaitingWith(loading.Drawn, office) is { } rival)
        {
            return (LoadOutcome.WagonsAreTaken, rival);
        }

        if ((twin ?? office.Queue(loading.List)) is not { } id)
        {
            return (LoadOutcome.NoRoom, 0);
        }

        Keep(loaded, id, loading, HumpOffice.TrainsKept);
        if (loading.Key is { } fresh)
        {
            Keep(keys, fresh, (id, loading.List), KeysKept);
        }

        return (twin is null ? LoadOutcome.Loaded : LoadOutcome.Repeated, id);
    });

    /// <summary>Those of the list as it was loaded.</summary>
    public ImmutableArray<InputFault> WarningsOf(int train) => desk.Use(_ => loaded.GetValueOrDefault(train)?.Warnings ?? []);

    /// <summary>The wagons that a key's request drew from a track, which may have left it since.</summary>
    public ImmutableArray<BowlWagon>? DrawnUnder((string? By, string Text)? key) => desk.Use(_ =>
        key is { } given && keys.TryGetValue(given, out (int Train, HumpList) first)
            ? loaded.GetValueOrDefault(first.Train)?.Drawn
            : null);

    private static bool IsSame(HumpList one, HumpList other) =>
        one.Name == other.Name && one.Unruled().Wagons.SequenceEqual(other.Unruled().Wagons);

    private static void Keep<TKey, TValue>(OrderedDictionary<TKey, TValue> kept, TKey key, TValue value, int most)
        where TKey : notnull
    {
        if (kept.TryAdd(key, value) && kept.Count > most)
        {
            kept.RemoveAt(0);
        }
    }

    /// <summary>A list that has been amended since is still the same train's.</summary>
    private int? TwinOf(HumpList list, HumpOffice office) => office.Trains
        .Where(kept => kept.State != TrainState.Humped).Select(kept => kept.Train)
        .FirstOrDefault(
            train => IsSame(train.List, list) || (loaded.TryGetValue(train.Id, out Loading? first) && IsSame(first.List, list)))
        ?.Id;

    private int? WaitingWith(ImmutableArray<BowlWagon> wagons, HumpOffice office) => office.Trains
        .Where(kept => kept.State == TrainState.Waiting).Select(kept => kept.Train)
        .FirstOrDefault(train => StillDrawn(train).Intersect(wagons).Any())
        ?.Id;

    /// <summary>An amendment may have left some of them in their track.</summary>
    private IEnumerable<BowlWagon> StillDrawn(Train train) => (loaded.GetValueOrDefault(train.Id)?.Drawn ?? [])
        .Where(wagon => train.List.Wagons.Any(listed => listed.Number == wagon.Listed.Number));
}
