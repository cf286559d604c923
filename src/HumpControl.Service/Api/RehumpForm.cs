using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using HumpControl.Office.Tracks;
using HumpControl.Office.Trains;
using HumpControl.Service.Forms;

namespace HumpControl.Service.Api;

internal sealed record RehumpedWagon([property: Line] string Wagon, [property: Whole(0)] int Track) : JsonForm;

/// <summary>A request to hump a track's wagons again. Whatever is wrong throws <see cref="InputException"/>.</summary>
internal sealed record RehumpForm(
    [property: Line(PostedList.LongestName), Description("The train's name")] string? Name = null,
    [property: Length(1, TrackLists.MostInTrack)] RehumpedWagon[]? Wagons = null,
    [property: Whole(0), Description("The new track of the wagons not named. Without it, only those named are drawn out.")]
    int? Track = null) : JsonForm
{
    /// <param name="standing">The track's wagons, from the far end to the hump.</param>
    /// <param name="isComplete">The track is known to hold no others.</param>
    public IncomingList Apply(Yard yard, int track, ImmutableArray<BowlWagon> standing, bool isComplete)
    {
        Dictionary<string, Route> named = [];
        if (Wagons?.FirstOrDefault(each => !named.TryAdd(each.Wagon, yard.PostedRoute(each.Track))) is { } repeated)
        {
            throw JsonBody.Refused(Message.Of("rehump.twice", Wording.Quote(repeated.Wagon)));
        }

        // With no track given at all, each goes where its list first sent it, which sorts out misroutes.
        Route? forTheRest = Track is { } given ? yard.PostedRoute(given) : null;
        Route? RouteOf(BowlWagon wagon) =>
            named.GetValueOrDefault(wagon.Listed.Number) ?? forTheRest ?? (named.Count == 0 ? wagon.Listed.Route : null);

        if (named.Keys.Except(standing.Select(wagon => wagon.Listed.Number)).FirstOrDefault() is { } stranger)
        {
            throw JsonBody.Refused(Message.Of("rehump.stranger", track, Wording.Quote(stranger)));
        }

        int[] drawn = [.. Enumerable.Range(0, standing.Length).Where(place => RouteOf(standing[place]) is not null)];
        (int first, int last) = (drawn[0], drawn[^1]);

        // A locomotive draws wagons from an end of the track, and cannot leave one of them behind.
        IEnumerable<BowlWagon> comingAlong = standing[first..(first == 0 ? last + 1 : standing.Length)];
        if (comingAlong.FirstOrDefault(wagon => RouteOf(wagon) is null) is { } unnamed)
        {
            throw JsonBody.Refused(
                Message.Of("rehump.unnamed", Wording.Quote(unnamed.Listed.Number)));
        }

        ImmutableArray<InputFault> warnings = isComplete
            ? []
            : [InputFault.Of($"track {track}", 0, Message.Of("rehump.incomplete"))];
        string name = Name ?? $"track {track} again";
        return new IncomingList(
            ListEdits.Rehump(name, comingAlong.Select(wagon => (wagon, RouteOf(wagon)!))), warnings, null, IsAnother: false)
        {
            Drawn = [.. comingAlong],
        };
    }
}
