using HumpControl.Control.Tick;

namespace HumpControl.Control.Office;

/// <summary>One train's events, folded into its plan and its cuts.</summary>
internal sealed class TrainFile(int train, HumpList list)
{
    private readonly List<PlannedCut> planned = [];
    private readonly List<CutRecord> cuts = [];
    private bool ready;

    public HumpList List => list;

    public TrainPlan Plan => new(train, list.Name, ready, ready ? [.. planned] : []);

    public IReadOnlyList<CutRecord> Cuts => cuts;

    public CutRecord? CutOf(int cut) => cuts.ElementAtOrDefault(cut - 1);

    public PlannedCut? PlannedCutOf(int cut) => planned.ElementAtOrDefault(cut - 1);

    public void Add(in ControlEvent happened)
    {
        int index = happened.Cut - 1;
        switch (happened)
        {
            case { Kind: EventKind.PlanReady }:
                ready = true;
                break;
            case { Kind: EventKind.CutPlanned }:
                planned.Add(new PlannedCut(happened.Cut, happened.Track, happened.Wagon, happened.Wagons, happened.Split));
                cuts.Add(new CutRecord(train, happened.Cut, happened.Track, []));
                break;
            case { Cut: var cut } when cut < 1 || cut > cuts.Count:
                // It is about the whole train, or about wagons that came apart in a way the plan has no cut for.
                break;
            case { Kind: EventKind.Alarm, Alarm: Alarm.NoSafeCoupling }:
                planned[index] = planned[index] with { ExpectedOverspeedMps = happened.Value };
                break;
            case { Kind: EventKind.Retargeted }:
                (planned[index], cuts[index]) =
                    (planned[index] with { Track = happened.Track }, cuts[index] with { Track = happened.Track });
                break;
            default:
                cuts[index] = Amended(cuts[index], happened);
                break;
        }
    }

    private static CutRecord Amended(CutRecord cut, in ControlEvent happened) => happened.Kind switch
    {
        EventKind.Ceiling or EventKind.CeilingSpan or EventKind.Target => WithPosition(cut, happened),
        EventKind.Mass => cut with { MassKg = new Estimate(happened.Value, happened.Sd) },
        EventKind.Resistance => cut with { ResistanceNPerKn = new Estimate(happened.Value, happened.Sd) },
        EventKind.Alarm when happened.Alarm == Alarm.Misroute => cut with { Track = happened.Track },
        _ => cut,
    };

    private static CutRecord WithPosition(CutRecord cut, ControlEvent happened)
    {
        PositionRecord position = cut.Positions.FirstOrDefault(known => known.Position == happened.Position)
            ?? new PositionRecord(happened.Position, null, null, [], null);
        position = happened.Kind switch
        {
            EventKind.Ceiling => position with
            {
                Step = happened.Step,
                LimitedBy = happened.Wagon == 0 ? null : new StabilityLimit(happened.Wagon, happened.Mode),
                Spans = [],
            },
            EventKind.CeilingSpan => position with
            {
                Spans = position.Spans.Add(new CeilingSpan(happened.Wagon, happened.Wagon + happened.Wagons - 1, happened.Step)),
            },
            _ => position with { TargetMps = happened.Value },
        };
        return cut with
        {
            Positions = [.. cut.Positions.Where(other => other.Position != position.Position).Append(position).OrderBy(each => each.Position)],
        };
    }
}
