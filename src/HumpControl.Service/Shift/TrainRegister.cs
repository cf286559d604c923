using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text.Json;
using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Office;
using HumpControl.Office.Saved;
using HumpControl.Office.Tracks;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;
using HumpControl.Service.Settings;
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
    private readonly OrderedDictionary<int, SavedLoad> loaded = [];
    private readonly OrderedDictionary<(string? By, string Text), SavedKey> keys = [];
    private readonly SharedOffice shared;
    private readonly Yard yard;

    public TrainRegister(SharedOffice shared, SavedShift saved, ServiceSettings settings)
    {
        (this.shared, yard) = (shared, settings.Yard);
        saved.Loads.ToList().ForEach(load => loaded[load.Train] = load);
        saved.Keys.ToList().ForEach(key => keys[(key.By, key.Key)] = key);
        HumpOffice office = shared.Use(itself => itself);
        office.Noted += note =>
        {
            if (note is TrainStarted started && office.ListOf(started.Train) is { } train)
            {
                office.Tracks.Remove(StillDrawn(train));
            }
        };
    }

    public ImmutableArray<SavedLoad> Loads => [.. shared.Use(_ => loaded.Values.ToArray())];

    public ImmutableArray<SavedKey> Keys => [.. shared.Use(_ => keys.Values.ToArray())];

    public (LoadOutcome Outcome, int Train) Load(Loading loading) => Load(loading, DigestOf(loading.List));

    private (LoadOutcome Outcome, int Train) Load(Loading loading, string digest) => shared.Use(office =>
    {
        if (loading.Key is { } key && keys.TryGetValue(key, out SavedKey? first))
        {
            return (first.Digest == digest ? LoadOutcome.Repeated : LoadOutcome.KeyIsTaken, first.Train);
        }

        int? twin = loading.IsAnother ? null : TwinOf(loading.List, digest, office);
        if (twin is null && WaitingWith(loading.Drawn, office) is { } rival)
        {
            return (LoadOutcome.WagonsAreTaken, rival);
        }

        if ((twin ?? office.Queue(loading.List)) is not { } id)
        {
            return (LoadOutcome.NoRoom, 0);
        }

        ImmutableArray<StandingWagon> drawn =
            [.. loading.Drawn.Select(wagon => new StandingWagon(wagon.Train, CarriedWagon.Of(wagon.Listed)))];
        Keep(loaded, id, new SavedLoad(id, digest, loading.Warnings, drawn), HumpOffice.TrainsKept);
        if (loading.Key is { } fresh)
        {
            Keep(keys, fresh, new SavedKey(fresh.By, fresh.Text, id, digest), KeysKept);
        }

        return (twin is null ? LoadOutcome.Loaded : LoadOutcome.Repeated, id);
    });

    /// <summary>Those of the list as it was loaded.</summary>
    public ImmutableArray<InputFault> WarningsOf(int train) => shared.Use(_ => loaded.GetValueOrDefault(train)?.Warnings ?? []);

    /// <summary>The wagons that a key's request drew from a track, which may have left it since.</summary>
    public ImmutableArray<BowlWagon>? DrawnUnder((string? By, string Text)? key) => shared.Use(_ =>
        key is { } given && keys.TryGetValue(given, out SavedKey? first)
            ? DrawnBy(first.Train)
            : (ImmutableArray<BowlWagon>?)null);

    private static string DigestOf(HumpList list) => Convert.ToHexStringLower(
        SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(CarriedList.Of(new Train(0, list.Unruled())))));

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
    private int? TwinOf(HumpList list, string digest, HumpOffice office) => office.Trains
        .Where(kept => kept.State != TrainState.Humped).Select(kept => kept.Train)
        .FirstOrDefault(train => IsSame(train.List, list) || loaded.GetValueOrDefault(train.Id)?.Digest == digest)
        ?.Id;

    private int? WaitingWith(ImmutableArray<BowlWagon> wagons, HumpOffice office) => office.Trains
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

    /// <summary>An amendment may have left some of them in their track.</summary>
    private IEnumerable<BowlWagon> StillDrawn(Train train) => DrawnBy(train.Id)
        .Where(wagon => train.List.Wagons.Any(listed => listed.Number == wagon.Listed.Number));
}
