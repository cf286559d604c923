using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Cuts;

/// <summary>How hard one position may brake one cut.</summary>
internal sealed class Ceiling(int mostWagons)
{
    /// <summary>The highest step that is safe held for the whole passage.</summary>
    public int Step { get; set; }

    /// <summary>What fails at the next step up; null at the top step.</summary>
    public StabilityLimit? LimitedBy { get; set; }

    /// <summary>
    /// The highest step while each wagon is in a retarder or about to enter it; never below <see cref="Step"/>.
    /// </summary>
    public int[] WagonSteps { get; } = new int[mostWagons];

    /// <summary>The blows from further up could unseat a wagon here with no braking at all.</summary>
    public bool IsUnsafeUnbraked { get; set; }

    /// <summary>What the trial of these steps found, so that a wagon can be judged again without another.</summary>
    public CouplerPeaks CouplerPeaks { get; } = new(mostWagons);

    public void CopyFrom(Ceiling other)
    {
        CouplerPeaks.CopyFrom(other.CouplerPeaks);
        (Step, LimitedBy, IsUnsafeUnbraked) = (other.Step, other.LimitedBy, other.IsUnsafeUnbraked);
        other.WagonSteps.CopyTo(WagonSteps, 0);
    }

    /// <summary>The step allowed by the wagons that have an axle between two distances behind the cut's front.</summary>
    public int StepOver(Consist consist, double fromM, double toM)
    {
        int step = int.MaxValue;
        for (int wagon = 0; wagon < consist.Count; wagon++)
        {
            step = consist.HasAxleBetween(wagon, fromM - CeilingZone.MarginM, toM + CeilingZone.MarginM)
                ? Math.Min(step, WagonSteps[wagon])
                : step;
        }

        return step;
    }

    /// <summary>The run of equal steps that starts at the wagon with this index.</summary>
    public CeilingSpan SpanFrom(int first, int wagons)
    {
        int end = first + 1;
        while (end < wagons && WagonSteps[end] == WagonSteps[first])
        {
            end++;
        }

        return new CeilingSpan(first + 1, end, WagonSteps[first]);
    }
}

/// <summary>A cut's ceilings, by place in its route's positions, and whether they still stand.</summary>
internal sealed class CutCeilings(int positions, int wagons)
{
    private readonly Ceiling[] ceilings = [.. Enumerable.Range(0, positions).Select(_ => new Ceiling(wagons))];

    public Ceiling this[int position] => ceilings[position];

    public ReadOnlySpan<Ceiling> All => ceilings;

    /// <summary>False until a simulation has answered for the cut as it is now known.</summary>
    public bool AreValid { get; private set; }

    public bool WantSearch { get; private set; }

    /// <summary>A wagon has turned out lighter, or of another shape, than they were found for.</summary>
    public bool WantCheck { get; set; }

    /// <summary>Counts changes to what a search starts from, so that one under way can tell that it is out of date.</summary>
    public int Revision { get; private set; }

    /// <summary>What they allow for.</summary>
    public WorstConditions Assumed { get; private set; }

    public void Reset()
    {
        Withdraw();
        WantCheck = false;
        foreach (Ceiling ceiling in ceilings)
        {
            // Only for planning: while they are not valid, the regulator keeps to the fallback step.
            Array.Fill(ceiling.WagonSteps, 1);
        }
    }

    /// <summary>After a change too small to matter for the second that a new search takes.</summary>
    public void AskAgain() => (WantSearch, Revision) = (true, Revision + 1);

    public void Withdraw()
    {
        AskAgain();
        AreValid = false;
    }

    public void Accept(ReadOnlySpan<Ceiling> found, in WorstConditions assumed)
    {
        for (int position = 0; position < found.Length; position++)
        {
            ceilings[position].CopyFrom(found[position]);
        }

        (AreValid, WantSearch, Assumed) = (true, false, assumed);
    }

    public void Report(in ControlEvent about, Route route, int wagonCount, FieldOutputs commands)
    {
        for (int position = 0; position < route.Positions.Length; position++)
        {
            Ceiling ceiling = ceilings[position];
            ControlEvent here = about with { Position = route.Positions[position].Number };
            StabilityLimit limit = ceiling.LimitedBy ?? default;
            commands.Report(here with { Kind = EventKind.Ceiling, Step = ceiling.Step, Wagon = limit.Wagon, Mode = limit.Mode });
            for (int first = 0; first < wagonCount;)
            {
                CeilingSpan span = ceiling.SpanFrom(first, wagonCount);
                commands.Report(here with
                {
                    Kind = EventKind.CeilingSpan,
                    Step = span.Step,
                    Wagon = span.FirstWagon,
                    Wagons = span.LastWagon - first,
                });
                first = span.LastWagon;
            }
        }
    }
}
