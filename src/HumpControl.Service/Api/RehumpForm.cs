using System.Collections.Immutable;
using System.Text.Json;
using HumpControl.Files;
using HumpControl.Office.Tracks;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;
using HumpControl.Service.Forms;

namespace HumpControl.Service.Api;

/// <summary>A request to hump a track's wagons again. Whatever is wrong throws <see cref="InputException"/>.</summary>
internal sealed class RehumpForm
{
    public static readonly string[] Keys = ["name", "wagons", "track"];

    private readonly Dictionary<string, Route> named = [];
    private readonly Route? forTheRest;
    private readonly string name;
    private readonly int track;

    public RehumpForm(JsonElement body, int track, Yard yard)
    {
        this.track = track;
        name = PostedList.CheckedName(body.Allow(Keys).Text("name") ?? $"track {track} again");
        JsonFields fields = new(body, "re-humping");
        forTheRest = fields.Has("track") ? fields.Route(yard) : null;
        foreach (JsonElement entry in fields.Has("wagons") ? fields.Items("wagons", TrackLists.MostInTrack) : [])
        {
            JsonFields wagon = entry.ValueKind == JsonValueKind.Object
                ? new(entry.Allow("wagon", "track"), "each of wagons")
                : throw JsonBody.Refused("each of wagons must be an object with wagon and track");
            if (!named.TryAdd(wagon.Line("wagon"), wagon.Route(yard)))
            {
                throw JsonBody.Refused($"wagon {Wording.Quote(wagon.Line("wagon"))} is given twice");
            }
        }
    }

    /// <param name="standing">The track's wagons, from the far end to the hump.</param>
    /// <param name="isComplete">The track is known to hold no others.</param>
    public Loading Apply(ImmutableArray<BowlWagon> standing, bool isComplete)
    {
        if (named.Keys.Except(standing.Select(wagon => wagon.Listed.Number)).FirstOrDefault() is { } stranger)
        {
            throw JsonBody.Refused($"track {track} lists no wagon {Wording.Quote(stranger)}");
        }

        int[] drawn = [.. Enumerable.Range(0, standing.Length).Where(place => RouteOf(standing[place]) is not null)];
        (int first, int last) = (drawn[0], drawn[^1]);

        // A locomotive draws wagons from an end of the track, and cannot leave one of them behind.
        IEnumerable<BowlWagon> comingAlong = standing[first..(first == 0 ? last + 1 : standing.Length)];
        if (comingAlong.FirstOrDefault(wagon => RouteOf(wagon) is null) is { } unnamed)
        {
            throw JsonBody.Refused(
                $"wagon {Wording.Quote(unnamed.Listed.Number)} would be drawn out with these, and has no new track");
        }

        ImmutableArray<InputFault> warnings = isComplete
            ? []
            : [new InputFault($"track {track}", 0, "it may hold wagons that are not listed; check the train against this list")];
        return new Loading(
            ListEdits.Rehump(name, comingAlong.Select(wagon => (wagon, RouteOf(wagon)!))), warnings, null, IsAnother: false)
        {
            Drawn = [.. comingAlong],
        };
    }

    /// <summary>With no track given at all, each goes where its list first sent it, which sorts out misroutes.</summary>
    private Route? RouteOf(BowlWagon wagon) =>
        named.GetValueOrDefault(wagon.Listed.Number) ?? forTheRest ?? (named.Count == 0 ? wagon.Listed.Route : null);
}
