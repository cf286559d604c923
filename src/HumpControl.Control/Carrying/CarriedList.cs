using System.Text.Json.Serialization;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Carrying;

/// <summary>A listed wagon, with its type and track by name.</summary>
public sealed record CarriedWagon(string Number, string Type, int Axles, double MassKg, int Track, Handling Handling, string? Cut)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WagonNotes? Notes { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public StatedFigures Stated { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasSuspectWheels { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public Parting Behind { get; init; }

    public static CarriedWagon Of(ListedWagon listed) => new(
        listed.Number, listed.Wagon.Type.Name, listed.Wagon.Axles, listed.Wagon.MassKg, listed.Route.Track, listed.Handling,
        listed.Cut)
    { Notes = listed.Notes, Stated = listed.Stated, HasSuspectWheels = listed.HasSuspectWheels, Behind = listed.Behind };

    /// <summary>Null if the yard has no such type or track any more.</summary>
    public ListedWagon? In(Yard yard) =>
        yard.WagonTypes.FirstOrDefault(type => type.Name == Type) is { } type && Stated.Fits(type)
        && Stated.Expect(type, MassKg) is var wagon && wagon.Axles == Axles
        && yard.RouteTo(Track) is { } route
        && MassKg > 0 && double.IsFinite(MassKg)
            ? new ListedWagon(Number, wagon, route, Handling, Cut)
            { Notes = Notes, Stated = Stated, HasSuspectWheels = HasSuspectWheels, Behind = Behind }
            : null;
}

public sealed record CarriedList(int Train, int Revision, string Name, ImmutableArray<CarriedWagon> Wagons)
{
    public static CarriedList Of(Train train) =>
        new(train.Id, train.Revision, train.List.Name, [.. train.List.Wagons.Select(CarriedWagon.Of)]);

    /// <summary>Null if the yard cannot take one of its wagons any more.</summary>
    public Train? In(Yard yard)
    {
        ImmutableArray<ListedWagon> listed = [.. Wagons.Select(wagon => wagon.In(yard)).OfType<ListedWagon>()];
        return listed.Length == Wagons.Length && listed.Length is > 0 and <= HumpList.MaxWagons
            ? new Train(Train, new HumpList(Name, listed), Revision)
            : null;
    }
}
