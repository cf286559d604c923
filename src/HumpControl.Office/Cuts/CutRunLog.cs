using System.Collections.Immutable;
using HumpControl.Control.Tick;
using HumpControl.Office.Tracks;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;

namespace HumpControl.Office.Cuts;

/// <summary>
/// Follows each cut from the crest to its end by the controller's sightings, and keeps the reports of the last trains.
/// </summary>
public sealed class CutRunLog
{
    /// <summary>A report holds the cut's whole trace, so fewer are kept than plans.</summary>
    public const int TrainsKept = 4;

    private readonly Func<int, TrainRecord?> fileOf;
    private readonly TrackLists tracks;
    private readonly Action<Note> note;
    private readonly List<CutTracer> open = [];
    private readonly List<CutReport> ended = [];
    private ImmutableArray<int> inForce = [];

    internal CutRunLog(Func<int, TrainRecord?> fileOf, TrackLists tracks, Action<Note> note) =>
        (this.fileOf, this.tracks, this.note) = (fileOf, tracks, note);

    /// <summary>Null for a cut that is not near the crest yet, or is forgotten.</summary>
    public CutReport? Of(int train, int cut) =>
        ended.Find(report => (report.Train, report.Cut) == (train, cut))
        ?? open.Find(sheet => (sheet.Last.Train, sheet.Last.Cut) == (train, cut))?.Report();

    /// <summary>The cuts that have left a train, in humping order.</summary>
    public ImmutableArray<CutReport> OfTrain(int train) =>
    [
        .. ended.Where(report => report.Train == train)
            .Concat(open.Where(sheet => sheet.Last.Train == train && sheet.LeftMs is not null).Select(sheet => sheet.Report()))
            .OrderBy(report => report.FirstWagon),
    ];

    internal void File(in ControlEvent happened)
    {
        foreach (CutTracer sheet in open)
        {
            if (sheet.Holds(happened.Train, happened.Wagon))
            {
                sheet.File(happened);
            }
        }
    }

    internal void Watch(FieldInputs field, FieldOutputs commands)
    {
        ReadSteps(field);
        for (int index = 0; index < open.Count; index++)
        {
            if (!IsSighted(open[index], commands.YardStatus.Cuts))
            {
                Close(open[index--], field.ClockMs, commands.YardStatus.Cuts);
            }
        }

        foreach (ref readonly CutStatus cut in commands.YardStatus.Cuts)
        {
            if (SheetFor(cut, commands.Yard) is { } sheet)
            {
                Follow(sheet, cut, field, commands);
            }
        }
    }

    private static bool IsSame(in CutStatus one, in CutStatus other) =>
        (one.Train, one.FirstWagon) == (other.Train, other.FirstWagon);

    private static bool IsSighted(CutTracer sheet, ReadOnlySpan<CutStatus> cuts)
    {
        foreach (ref readonly CutStatus cut in cuts)
        {
            if (IsSame(cut, sheet.Last))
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

    private CutTracer? SheetFor(in CutStatus cut, Yard yard)
    {
        foreach (CutTracer sheet in open)
        {
            if (IsSame(sheet.Last, cut))
            {
                return sheet;
            }
        }

        if (fileOf(cut.Train) is not { } file)
        {
            return null;
        }

        open.Add(new CutTracer(yard, file, cut));
        return open[^1];
    }

    private void Follow(CutTracer sheet, in CutStatus cut, FieldInputs field, FieldOutputs commands)
    {
        long clockMs = field.ClockMs;
        Passage? passage = sheet.See(cut, field, inForce, commands);
        if (cut.Stage != CutStage.Pushed && sheet.LeftMs is null)
        {
            sheet.LeftMs = clockMs;
            note(new CutLeft(clockMs, sheet.Report()));
        }

        if (passage is not null)
        {
            note(new PositionPassed(clockMs, sheet.Report(), passage));
        }

        if (cut.Stage == CutStage.InBowl && !sheet.IsBraked)
        {
            sheet.IsBraked = true;
            sheet.LookAhead(tracks);
            note(new CutBraked(clockMs, sheet.Conclude(hasEnded: false)));
        }
    }

    /// <summary>
    /// A cut that was taken off the train, or turned out to be coupled to the one ahead, leaves no report of its own.
    /// </summary>
    private void Close(CutTracer sheet, long clockMs, ReadOnlySpan<CutStatus> cuts)
    {
        open.Remove(sheet);
        CutStatus last = sheet.Last;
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

        sheet.LeftMs ??= clockMs;
        CutReport report = sheet.Conclude(hasEnded: true);
        ended.RemoveAll(old => old.Train <= report.Train - TrainsKept);
        ended.Add(report);
        if (!sheet.IsBraked)
        {
            note(new CutBraked(clockMs, report));
        }

        note(new CutEnded(clockMs, report));
    }
}
