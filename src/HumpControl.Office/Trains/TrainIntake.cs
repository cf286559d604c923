using System.Security.Cryptography;
using System.Text.Json;
using HumpControl.Control.Carrying;
using HumpControl.Files;
using HumpControl.Office.Saved;
using HumpControl.Office.Tracks;

namespace HumpControl.Office.Trains;

/// <summary>How a list came in.</summary>
/// <param name="Digest">Of the list as it was sent, before any amendment.</param>
/// <param name="Drawn">For re-humping: the wagons, as their track lists them until the train is started.</param>
public sealed record SavedLoad(
    int Train, string Digest, ImmutableArray<InputFault> Warnings, ImmutableArray<StandingWagon> Drawn);

/// <summary>An Idempotency-Key, with the name of the token that sent it and the list that it came with.</summary>
public sealed record SavedKey(string? By, string Key, int Train, string Digest);

/// <summary>A list on its way in.</summary>
/// <param name="Key">The request's Idempotency-Key, with the name of the token that sent it.</param>
/// <param name="IsAnother">It is another train, even if one with the same list has not been humped yet.</param>
public sealed record IncomingList(
    HumpList List, ImmutableArray<InputFault> Warnings, (string? By, string Text)? Key, bool IsAnother)
{
    /// <summary>Worked out here, before the office is held.</summary>
    internal string Digest { get; } = Convert.ToHexStringLower(
        SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(CarriedList.Of(new Train(0, List.Unruled())))));

    /// <summary>For re-humping: the wagons, as their track lists them until the train is started.</summary>
    public ImmutableArray<BowlWagon> Drawn { get; init; } = [];
}

public enum LoadOutcome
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

/// <summary>Queues each list once, however often it is sent, and keeps how it came: its warnings and its keys.</summary>
public sealed class TrainIntake
{
    public const int KeysKept = 256;

    private readonly OrderedDictionary<int, SavedLoad> loaded = [];
    private readonly OrderedDictionary<(string? By, string Text), SavedKey> keys = [];
    private readonly TrainQueue trains;
    private readonly Yard yard;

    internal TrainIntake(Yard yard, TrainQueue trains) => (this.yard, this.trains) = (yard, trains);

    internal ImmutableArray<SavedLoad> Loads => [.. loaded.Values];

    internal ImmutableArray<SavedKey> Keys => [.. keys.Values];

    public (LoadOutcome Outcome, int Train) Load(IncomingList incoming)
    {
        string digest = incoming.Digest;
        if (incoming.Key is { } key && keys.TryGetValue(key, out SavedKey? first))
        {
            return (first.Digest == digest ? LoadOutcome.Repeated : LoadOutcome.KeyIsTaken, first.Train);
        }

        int? twin = incoming.IsAnother ? null : TwinOf(incoming.List, digest);
        if (twin is null && WaitingWith(incoming.Drawn) is { } rival)
        {
            return (LoadOutcome.WagonsAreTaken, rival);
        }

        if ((twin ?? trains.Queue(incoming.List)) is not { } id)
        {
            return (LoadOutcome.NoRoom, 0);
        }

        ImmutableArray<StandingWagon> drawn =
            [.. incoming.Drawn.Select(wagon => new StandingWagon(wagon.Train, CarriedWagon.Of(wagon.Listed)))];
        Keep(loaded, id, new SavedLoad(id, digest, incoming.Warnings, drawn), OfficeLimits.TrainsKept);
        if (incoming.Key is { } fresh)
        {
            Keep(keys, fresh, new SavedKey(fresh.By, fresh.Text, id, digest), KeysKept);
        }

        return (twin is null ? LoadOutcome.Loaded : LoadOutcome.Repeated, id);
    }

    /// <summary>For a waiting train that has been given another list.</summary>
    public void Replace(int train, IncomingList incoming) => loaded[train] =
        new SavedLoad(train, incoming.Digest, incoming.Warnings, []);

    /// <summary>Its list waits under another id now.</summary>
    internal void Follow(int from, int to)
    {
        if (loaded.Remove(from, out SavedLoad? load))
        {
            loaded[to] = load with { Train = to };
        }

        keys.Where(each => each.Value.Train == from).ToList().ForEach(each => keys[each.Key] = each.Value with { Train = to });
    }

    /// <summary>Those of the list as it was loaded.</summary>
    public ImmutableArray<InputFault> WarningsOf(int train) => loaded.GetValueOrDefault(train)?.Warnings ?? [];

    /// <summary>The wagons that a key's request drew from a track, which may have left it since.</summary>
    public ImmutableArray<BowlWagon> DrawnUnder((string? By, string Text)? key) =>
        key is { } given && keys.TryGetValue(given, out SavedKey? first) ? DrawnBy(first.Train) : [];

    internal void Restore(ImmutableArray<SavedLoad> loads, ImmutableArray<SavedKey> savedKeys)
    {
        loads.ToList().ForEach(load => loaded[load.Train] = load);
        savedKeys.ToList().ForEach(key => keys[(key.By, key.Key)] = key);
    }

    /// <summary>The wagons that a train takes out of a track as it starts. An amendment may have left some there.</summary>
    internal IEnumerable<BowlWagon> StillDrawn(Train train) =>
        DrawnBy(train.Id).Where(wagon => train.List.Wagons.Any(listed => listed.Number == wagon.Listed.Number));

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
    private int? TwinOf(HumpList list, string digest) => trains.Records
        .Where(kept => kept.State != TrainState.Humped).Select(kept => kept.Train)
        .FirstOrDefault(train => IsSame(train.List, list) || loaded.GetValueOrDefault(train.Id)?.Digest == digest)
        ?.Id;

    private int? WaitingWith(ImmutableArray<BowlWagon> wagons) => trains.Records
        .Where(kept => kept.State == TrainState.Waiting).Select(kept => kept.Train)
        .FirstOrDefault(train => StillDrawn(train).Intersect(wagons).Any())
        ?.Id;

    private ImmutableArray<BowlWagon> DrawnBy(int train) =>
    [
        .. from drawn in loaded.GetValueOrDefault(train)?.Drawn ?? []
           let listed = drawn.Wagon.In(yard)
           where listed is not null
           select new BowlWagon(drawn.Train, listed),
    ];
}
