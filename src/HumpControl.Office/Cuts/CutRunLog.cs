using HumpControl.Office.Events;
using HumpControl.Office.Tracks;
using HumpControl.Office.Trains;

namespace HumpControl.Office.Cuts;

/// <summary>
/// Follows each cut from the crest to its end by its status in each tick, and keeps the reports of the last trains.
/// </summary>
public sealed class CutRunLog
{
    /// <summary>A report holds the cut's whole trace, so fewer are kept than plans.</summary>
    public const int TrainsKept = 4;

    private readonly Func<int, TrainRecord?> trainOf;
    private readonly TrackLists tracks;
    private readonly Action<OfficeEvent> publish;
    private readonly List<CutTracer> open = [];
    private readonly List<CutReport> ended = [];
    private ImmutableArray<int> inForce = [];

    internal CutRunLog(Func<int, TrainRecord?> trainOf, TrackLists tracks, Action<OfficeEvent> publish) =>
        (this.trainOf, this.tracks, this.publish) = (trainOf, tracks, publish);

    /// <summary>Null for a cut that is not near the crest yet, or is forgotten.</summary>
    public CutReport? Of(int train, int cut) =>
        ended.Find(report => (report.Train, report.Cut) == (train, cut))
        ?? open.Find(tracer => (tracer.Last.Train, tracer.Last.Cut) == (train, cut))?.Report();

    /// <summary>The cuts that have left a train, in humping order.</summary>
    public ImmutableArray<CutReport> OfTrain(int train) =>
    [
        .. ended.Where(report => report.Train == train)
            .Concat(open.Where(tracer => tracer.Last.Train == train && tracer.LeftMs is not null)
                .Select(tracer => tracer.Report()))
            .OrderBy(report => report.FirstWagon),
    ];

    internal void File(in ControlEvent happened)
    {
        foreach (CutTracer tracer in open)
        {
            if (tracer.Holds(happened.Train, happened.Wagon))
            {
                tracer.File(happened);
            }
        }
    }

    internal void Watch(FieldInputs field, FieldOutputs commands)
    {
        ReadSteps(field);
        for (int index = 0; index < open.Count; index++)
        {
            if (!IsFollowed(open[index], commands.YardStatus.Cuts))
            {
                Close(open[index--], field.ClockMs, commands.YardStatus.Cuts);
            }
        }

        foreach (ref readonly CutStatus cut in commands.YardStatus.Cuts)
        {
            if (TracerFor(cut, commands.Yard) is { } tracer)
            {
                Follow(tracer, cut, field, commands);
            }
        }
    }

    private static bool IsSame(in CutStatus one, in CutStatus other) =>
        (one.Train, one.FirstWagon) == (other.Train, other.FirstWagon);

    private static bool IsFollowed(CutTracer tracer, ReadOnlySpan<CutStatus> cuts)
    {
        foreach (ref readonly CutStatus cut in cuts)
        {
            if (IsSame(cut, tracer.Last))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Every trace shares one array for as long as no step changes.</summary>
    private void ReadSteps(FieldInputs field)
    {
        bool isSame = inForce.Length == field.Retarders.Length;
        for (int index = 0; isSame && index < inForce.Length; index++)
        {
            isSame = inForce[index] == field.Retarders[index].Step;
        }

        inForce = isSame ? inForce : [.. field.Retarders.Select(reading => reading.Step)];
    }

    private CutTracer? TracerFor(in CutStatus cut, Yard yard)
    {
        foreach (CutTracer tracer in open)
        {
            if (IsSame(tracer.Last, cut))
            {
                return tracer;
            }
        }

        if (trainOf(cut.Train) is not { } kept)
        {
            return null;
        }

        open.Add(new CutTracer(yard, kept, cut));
        return open[^1];
    }

    private void Follow(CutTracer tracer, in CutStatus cut, FieldInputs field, FieldOutputs commands)
    {
        long clockMs = field.ClockMs;
        Passage? passage = tracer.See(cut, field, inForce, commands);
        if (cut.Stage != CutStage.Pushed && tracer.LeftMs is null)
        {
            tracer.LeftMs = clockMs;
            publish(new CutLeft(clockMs, tracer.Record()));
        }

        if (passage is not null)
        {
            publish(new PositionPassed(clockMs, tracer.Record(), passage));
        }

        if (cut.Stage == CutStage.InBowl && !tracer.IsBraked)
        {
            tracer.IsBraked = true;
            tracer.LookAhead(tracks);
            publish(new CutBraked(clockMs, tracer.Record()));
        }
    }

    /// <summary>
    /// A cut that was taken off the train, or turned out to be coupled to the one ahead, leaves no report of its own.
    /// </summary>
    private void Close(CutTracer tracer, long clockMs, ReadOnlySpan<CutStatus> cuts)
    {
        open.Remove(tracer);
        CutStatus last = tracer.Last;
        bool isOwnRun = last.Stage != CutStage.Pushed || (last.IsInDoubt && last.FrontM > 0);
        foreach (ref readonly CutStatus cut in cuts)
        {
            isOwnRun &= cut.Train != last.Train || last.FirstWagon < cut.FirstWagon
                || last.FirstWagon >= cut.FirstWagon + cut.Wagons;
        }

        if (!isOwnRun)
        {
            return;
        }

        tracer.LeftMs ??= clockMs;
        CutReport report = tracer.Record(hasEnded: true);
        ended.RemoveAll(old => old.Train <= report.Train - TrainsKept);
        ended.Add(report);
        if (!tracer.IsBraked)
        {
            publish(new CutBraked(clockMs, report));
        }

        publish(new CutEnded(clockMs, report));
    }
}
