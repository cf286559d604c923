using HumpControl.Office.Stability;
using HumpControl.Office.Tracks;
using HumpControl.Office.Trains;

namespace HumpControl.Office.Cuts;

/// <summary>One cut's run, written down scan by scan.</summary>
internal sealed class CutTracer(Yard yard, TrainRecord kept, CutStatus first)
{
    private const int HumpPointEveryMs = 100, BowlPointEveryMs = 1000;

    /// <summary>Several times the longest run. A cut that stands across the crest adds no more.</summary>
    private const int MostPoints = 5000;

    private readonly List<TracePoint> trace = [];
    private readonly List<Passage> passages = [];
    private readonly Dictionary<int, Passage> underWay = [];
    private readonly Dictionary<(Quantity Quantity, int Of), double> estimates = [];
    private readonly HashSet<int> onManual = [];
    private Weather weather = Weather.Calm;
    private bool isShadow;
    private bool wasBrakedUnseen;
    private bool meetsCareful;

    public CutStatus Last { get; private set; } = first;

    public long? LeftMs { get; set; }

    public bool IsBraked { get; set; }

    public bool Holds(int train, int wagon) =>
        Last.Train == train && wagon >= Last.FirstWagon && wagon < Last.FirstWagon + Last.Wagons;

    public void File(in ControlEvent found) =>
        estimates[(found.Quantity, found.Quantity is Quantity.WagonMassKg or Quantity.Grip ? found.Wagon : found.Device)] =
            found.Value;

    /// <summary>Returns the passage that has just ended, if one has.</summary>
    public Passage? See(in CutStatus cut, FieldInputs field, ImmutableArray<int> inForce, FieldOutputs commands)
    {
        (Last, isShadow, long clockMs) = (cut, commands.YardStatus.IsShadow, field.ClockMs);
        bool isOverCrest = cut.Stage != CutStage.Pushed || cut.FrontM > 0;
        kept.UncoupledWagons = Math.Max(kept.UncoupledWagons, isOverCrest ? cut.FirstWagon - 1 + cut.Wagons : 0);
        bool isUnseen = cut.IsInDoubt || trace.Count == MostPoints;
        WatchRetarders(field, isUnseen);
        if (cut.FrontM < 0 || isUnseen)
        {
            return null;
        }

        bool isInBowl = cut.Stage == CutStage.InBowl;
        if (trace.Count == 0 || clockMs - trace[^1].ClockMs >= (isInBowl ? BowlPointEveryMs : HumpPointEveryMs)
            || (!isInBowl && inForce != trace[^1].Steps))
        {
            trace.Add(new TracePoint(clockMs, cut.FrontM, cut.SpeedMps, inForce));
        }

        weather = isInBowl ? weather : commands.YardStatus.Weather;
        return FollowPositions(inForce, commands);
    }

    /// <summary>As the cut enters its track, whose list then ends with it.</summary>
    public void LookAhead(TrackLists tracks) => meetsCareful = tracks.WagonsIn(Last.Track)
        .TakeWhile(each => each.Train != Last.Train || each.Listed.Number != kept.List.Wagons[Last.FirstWagon - 1].Number)
        .LastOrDefault()?.Listed.Handling == Handling.Careful;

    /// <summary>The report at a milestone of the run. What must outlast it goes to the train, which is kept longer.</summary>
    public CutReport Record(bool hasEnded = false)
    {
        CutReport report = Report(hasEnded);
        foreach (int place in Enumerable.Range(Last.FirstWagon, Last.Wagons))
        {
            kept.Destinations[place] = new Destination(report.Cut, report.ListedTrack, report.Route.Track);
            if (IsBraked || hasEnded)
            {
                kept.Outcomes[place] = new CutOutcome(report.BrakedBy, report.IsTooFast);
            }
        }

        return report;
    }

    public CutReport Report(bool hasEnded = false)
    {
        ImmutableArray<ListedWagon> listed = kept.List.Wagons.Slice(Last.FirstWagon - 1, Last.Wagons);
        CutRecord record = kept.CutOf(Last.Cut) ?? new CutRecord(Last.Train, Last.Cut, Last.Track, []);
        var run = new CutRun(
            Route,
            [.. from place in Enumerable.Range(Last.FirstWagon, Last.Wagons)
                let wagon = kept.WagonAt(place).Wagon
                select wagon.WithMass(Estimate(Quantity.WagonMassKg, place, wagon.MassKg))],
            [.. listed.Select((_, index) => Estimate(Quantity.Grip, Last.FirstWagon + index, 1))],
            [.. yard.Retarders.Select(retarder => Estimate(Quantity.Friction, retarder.Index, 1))],
            record.ResistanceNPerKn?.Mean, weather, [.. trace])
        {
            PlanFactors = [.. Route.Sections.Select((_, place) => Estimate(Quantity.PlanLoss, place, 1))],
            BowlShiftNPerKn = Estimate(Quantity.BowlShiftNPerKn, 0, 0),
            OnManual = [.. onManual],
            IsWhole = !wasBrakedUnseen && passages.Count >= Route.Positions.Length,
        };
        return new CutReport(yard, Last, run)
        {
            Wagons = listed,
            ListedTrack = kept.PlannedCutOf(Last.Cut)?.Track ?? listed[0].Route.Track,
            LeftMs = LeftMs,
            HasEnded = hasEnded,
            Record = record,
            Passages = [.. passages],
            BrakedBy = WhoBraked(Route.Retarders),
            NeedsCare = meetsCareful || listed.Any(each => each.Handling == Handling.Careful),
        };
    }

    private Route Route =>
        yard.RouteTo(Last.Track) ?? throw new InvalidOperationException("A cut is bound for no track of the yard.");

    private double Estimate(Quantity quantity, int of, double otherwise) =>
        estimates.GetValueOrDefault((quantity, of), otherwise);

    private BrakedBy WhoBraked(ImmutableArray<Retarder> retarders) =>
        isShadow ? BrakedBy.Shadow : retarders.Any(each => onManual.Contains(each.Index)) ? BrakedBy.Hand : BrakedBy.Controller;

    /// <summary>A cut that is not seen may be in any retarder that it had not passed.</summary>
    private void WatchRetarders(FieldInputs field, bool isUnseen)
    {
        foreach (Retarder retarder in Route.Retarders)
        {
            if (Last.FrontM > (isUnseen ? 0 : retarder.FromM) && Last.FrontM - Last.LengthM < retarder.ToM)
            {
                wasBrakedUnseen |= isUnseen && field.Retarders[retarder.Index].Step > 0;
                if (field.Retarders[retarder.Index].Manual)
                {
                    onManual.Add(retarder.Index);
                }
            }
        }
    }

    private Passage? FollowPositions(ImmutableArray<int> inForce, FieldOutputs commands)
    {
        Wagon front = kept.WagonAt(Last.FirstWagon).Wagon, rear = kept.WagonAt(Last.FirstWagon + Last.Wagons - 1).Wagon;
        double firstAxleM = Last.FrontM - front.AxleOffsetsM[0], lastAxleM = Last.FrontM - Last.LengthM + rear.AxleOffsetsM[0];
        foreach (BrakingPosition position in Route.Positions.AsSpan()[Math.Min(passages.Count, Route.Positions.Length)..])
        {
            if (firstAxleM < position.FromM)
            {
                break;
            }

            Passage passage = underWay.GetValueOrDefault(position.Number)
                ?? new(position.Number, Last.SpeedMps, 0, null, 0, false);
            if (lastAxleM > position.ToM)
            {
                double? targetMps =
                    kept.CutOf(Last.Cut)?.Positions.FirstOrDefault(each => each.Position == position.Number)?.TargetMps;
                BrakedBy by = WhoBraked(position.Retarders);
                passages.Add(passage with
                {
                    ExitMps = Last.SpeedMps,
                    TargetMps = targetMps,
                    WasLimitedByStability = passage.WasLimitedByStability && by == BrakedBy.Controller,
                    BrakedBy = by,
                });
                return passages[^1];
            }

            foreach (Retarder retarder in position.Retarders)
            {
                passage = firstAxleM > retarder.FromM && lastAxleM < retarder.ToM
                    ? Braked(passage, retarder, inForce, commands)
                    : passage;
            }

            underWay[position.Number] = passage;
        }

        return null;
    }

    private static Passage Braked(Passage passage, Retarder retarder, ImmutableArray<int> inForce, FieldOutputs commands)
    {
        (int step, int ceiling) = (commands.Steps[retarder.Index], commands.YardStatus.Ceilings[retarder.Index]);
        bool isLimited = passage.WasLimitedByStability || (step > 0 && step >= ceiling && ceiling < retarder.Type.TopStep);
        return inForce[retarder.Index] > passage.HighestStep || isLimited != passage.WasLimitedByStability
            ? passage with
            {
                HighestStep = Math.Max(passage.HighestStep, inForce[retarder.Index]),
                WasLimitedByStability = isLimited,
            }
            : passage;
    }
}
