using System.Collections.Immutable;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Service.Scanning;

namespace HumpControl.Service.Shift;

internal enum TrainState
{
    Waiting,
    Humping,

    /// <summary>Its last cut has left it, or the rest was withdrawn.</summary>
    Humped,
}

/// <summary>Where a wagon that has left its train was sent, and where it really went.</summary>
internal readonly record struct Placing(int Cut, int ListedTrack, int Track);

/// <param name="Placings">By the wagon's place in the train, from 1.</param>
internal sealed record TrainEntry(int Id, int Revision, HumpList List, TrainState State, ImmutableDictionary<int, Placing> Placings);

/// <summary>How far each kept train has come. It follows the office's notes as they are raised, so it is never behind them.</summary>
internal sealed class TrainBoard
{
    private volatile ImmutableSortedDictionary<int, TrainEntry> trains = ImmutableSortedDictionary<int, TrainEntry>.Empty;

    public TrainBoard(Desk desk) => desk.Use(office => office).Noted += Follow;

    /// <summary>The oldest first.</summary>
    public IEnumerable<TrainEntry> Trains => trains.Values;

    /// <summary>Null for a train that is unknown or forgotten.</summary>
    public TrainEntry? Of(int train) => trains.GetValueOrDefault(train);

    private void Follow(Note note)
    {
        TrainEntry? changed = note switch
        {
            TrainListed listed => Of(listed.Train) is { } known
                ? known with { Revision = listed.Revision, List = listed.List }
                : new(listed.Train, listed.Revision, listed.List, TrainState.Waiting, []),
            TrainStarted started when Of(started.Train) is { } train => train with { State = TrainState.Humping },
            TrainHumped humped when Of(humped.Train) is { } train => train with { State = TrainState.Humped },
            CutLeft left => Placed(left.Report),
            PositionPassed passed => Placed(passed.Report),
            CutBraked braked => Placed(braked.Report),
            CutEnded ended => Placed(ended.Report),
            _ => null,
        };
        trains = changed is null ? trains : trains.SetItem(changed.Id, changed).Remove(changed.Id - HumpOffice.TrainsKept);
    }

    private TrainEntry? Placed(CutReport report)
    {
        Placing placing = new(report.Cut, report.ListedTrack, report.Route.Track);
        IEnumerable<int> places = Enumerable.Range(report.FirstWagon, report.Wagons.Length);
        return Of(report.Train) is { } train
            ? train with { Placings = train.Placings.SetItems(places.Select(place => KeyValuePair.Create(place, placing))) }
            : null;
    }
}
