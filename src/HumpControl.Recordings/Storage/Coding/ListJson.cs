using System.Text.Json;
using HumpControl.Physics.Wagons;

namespace HumpControl.Recordings.Storage.Coding;

/// <summary>The block of a hump list that entered a tick.</summary>
internal static class ListJson
{
    public static byte[] Pack(Train train) => PackedJson.Pack(json =>
    {
        json.WriteNumber("train", train.Id);
        json.WriteNumber("revision", train.Revision);
        json.WriteString("name", train.List.Name);
        json.WriteStartArray("wagons");
        foreach (ListedWagon listed in train.List.Wagons)
        {
            json.WriteStartObject();
            json.WriteString("wagon", listed.Number);
            json.WriteString("type", listed.Wagon.Type.Name);
            json.WriteNumber("mass_kg", listed.Wagon.MassKg);
            json.WriteNumber("track", listed.Route.Track);
            json.WriteString("handling", Words.Handlings.NameOf(listed.Handling));
            json.WriteString("cut", listed.Cut);
            WriteIfStated("length_m", listed.Stated.LengthM);
            WriteIfStated("tare_kg", listed.Stated.TareKg);
            WriteIfStated("axles", listed.Stated.Axles);
            if (listed.HasSuspectWheels)
            {
                json.WriteBoolean("suspect_wheels", true);
            }

            if (listed.Behind != Parting.ByList)
            {
                json.WriteString("behind", Words.Partings.NameOf(listed.Behind));
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();

        void WriteIfStated(string name, double? figure)
        {
            if (figure is not null)
            {
                json.WriteNumber(name, figure.Value);
            }
        }
    });

    public static Train Unpack(ReadOnlySpan<byte> packed, Yard yard) => PackedJson.Unpack(packed, "a hump list", json =>
    {
        JsonElement listed = json.Member("wagons");
        ImmutableArray<ListedWagon> wagons = listed.GetArrayLength() is > 0 and <= HumpList.MaxWagons
            ? [.. listed.EnumerateArray().Select(wagon => Read(wagon, yard))]
            : throw new InvalidDataException($"it has {listed.GetArrayLength()} wagons");
        return new Train(
            json.Member("train").GetInt32(), new HumpList(json.Text("name"), wagons), json.Member("revision").GetInt32());
    });

    private static ListedWagon Read(JsonElement json, Yard yard)
    {
        (string typeName, int track) = (json.Text("type"), json.Member("track").GetInt32());
        WagonType type = yard.WagonTypes.FirstOrDefault(each => each.Name == typeName)
            ?? throw new InvalidDataException($"the yard has no wagon type {Wording.Quote(typeName)}");
        StatedFigures stated = new(
            json.Optional("length_m")?.GetDouble(), json.Optional("tare_kg")?.GetDouble(), json.Optional("axles")?.GetInt32());
        return new ListedWagon(
            json.Text("wagon"),
            stated.Fits(type)
                ? stated.Expect(type, json.Number("mass_kg", 1, 1e7))
                : throw new InvalidDataException("a wagon's length, tare or axles are impossible"),
            yard.RouteTo(track) ?? throw new InvalidDataException($"the yard has no track {track}"),
            Words.Handlings.Parse(json.Text("handling")),
            json.Optional("cut")?.GetString())
        {
            Stated = stated,
            HasSuspectWheels = json.Optional("suspect_wheels")?.GetBoolean() ?? false,
            Behind = Words.Partings.Parse(json.Optional("behind")?.GetString() ?? "by_list"),
        };
    }
}
