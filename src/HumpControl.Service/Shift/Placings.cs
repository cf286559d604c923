using System.Collections.Immutable;
using HumpControl.Control.Tick;
using HumpControl.Office;
using HumpControl.Office.Cuts;
using HumpControl.Office.Tracks;
using HumpControl.Physics.Layout;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Shift;

/// <summary>Where a wagon that has left its train was sent, and where it really went.</summary>
internal readonly record struct Placing(int Cut, int ListedTrack, int Track);

/// <summary>The as-humped list of every kept train. The office keeps its cuts' reports for only the last few.</summary>
internal sealed class Placings
{
    private volatile ImmutableDictionary<int, ImmutableDictionary<int, Placing>> trains;

    public Placings(SharedOffice shared, ServiceSettings settings)
    {
        trains = shared.Use(office => office.Trains.ToImmutableDictionary(
            kept => kept.Train.Id, kept => BeforeRestart(kept.Train, kept.UncoupledWagons, office, settings.Yard)));
        shared.Use(office => office).Noted += Follow;
    }

    /// <summary>By the wagon's place in the train, from 1.</summary>
    public ImmutableDictionary<int, Placing> Of(int train) => trains.GetValueOrDefault(train, []);

    /// <summary>The cuts' reports end with the process, but the track lists outlast it, and show where the wagons went.</summary>
    private static ImmutableDictionary<int, Placing> BeforeRestart(Train train, int uncoupled, HumpOffice office, Yard yard) =>
    (
        from cut in office.PlanOf(train.Id)?.Cuts ?? []
        from place in Enumerable.Range(cut.FirstWagon, cut.Wagons).TakeWhile(place => place <= uncoupled)
        let wagon = new BowlWagon(train.Id, train.List.Wagons[place - 1])
        where wagon.Listed.Handling != Handling.NoHump
        from route in yard.Routes.Where(route => office.Tracks.WagonsIn(route.Track).Contains(wagon)).Take(1)
        select KeyValuePair.Create(place, new Placing(cut.Cut, wagon.Listed.Route.Track, route.Track))
    ).ToImmutableDictionary();

    private void Follow(Note note) => trains = note switch
    {
        TrainListed listed => trains.Remove(listed.Train - HumpOffice.TrainsKept),
        CutLeft left => With(left.Report),
        PositionPassed passed => With(passed.Report),
        CutBraked braked => With(braked.Report),
        CutEnded ended => With(ended.Report),
        _ => trains,
    };

    private ImmutableDictionary<int, ImmutableDictionary<int, Placing>> With(CutReport report)
    {
        Placing placing = new(report.Cut, report.ListedTrack, report.Route.Track);
        IEnumerable<int> places = Enumerable.Range(report.FirstWagon, report.Wagons.Length);
        return trains.SetItem(
            report.Train, Of(report.Train).SetItems(places.Select(place => KeyValuePair.Create(place, placing))));
    }
}
