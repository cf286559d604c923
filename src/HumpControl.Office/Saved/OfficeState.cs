using System.Text.Json.Serialization;
using HumpControl.Control.Carrying;

namespace HumpControl.Office.Saved;

/// <param name="Cuts">Its whole plan so far, with the cuts that have gone.</param>
public sealed record FiledTrain(CarriedList List, ImmutableArray<CarriedCut> Cuts);

public sealed record StandingWagon(int Train, CarriedWagon Wagon)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WagonGeometry? Measured { get; init; }
}

/// <param name="Wagons">From the far end to the hump.</param>
public sealed record FiledTrack(int Track, bool IsComplete, ImmutableArray<StandingWagon> Wagons);

/// <summary>An operator's ruling on a note, for the lists that are still to come.</summary>
public sealed record RememberedRuling(string Note, Handling Handling, string? By, DateTime At);

/// <summary>What the office keeps over a restart. Its names are a format, as those of <see cref="CarriedState"/> are.</summary>
/// <param name="Trains">Those not yet humped.</param>
public sealed record OfficeState(int LastTrain, ImmutableArray<FiledTrain> Trains, ImmutableArray<FiledTrack> Tracks)
{
    public ImmutableArray<RememberedRuling> Rulings { get; init; } = [];
}
