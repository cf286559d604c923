using HumpControl.Control.Figures;

namespace HumpControl.Control.Estimation;

/// <summary>
/// The calibration of a cut's route, held as states of its filter. So the cut allows for each figure's doubt, corrects it with
/// every reading, and can hand back what it has shown.
/// </summary>
/// <param name="beliefs">Room for each group's belief as it was borrowed, or last handed back.</param>
internal sealed class BorrowedFigures(BufferSizes sizes, CutStates states, Gaussian state, double[] beliefs)
{
    /// <summary>A cut that surprises any group more than this has met a fault, and teaches nothing.</summary>
    private const double FaultSds = 6;

    private readonly Use[] uses = new Use[sizes.Figures];
    private RouteFigures? route;

    private enum Use : byte
    {
        None,
        Met,
        Counted,
    }

    public RouteFigures Route => route ?? throw new InvalidOperationException("Nothing is borrowed.");

    public double this[int place] => state[states.Figure(place)];

    public double Sd(int place) => Math.Sqrt(state.Variance(states.Figure(place)));

    /// <summary>Returns the figure's state, and notes that the cut has met it.</summary>
    public int Meet(int place)
    {
        uses[place] = uses[place] == Use.None ? Use.Met : uses[place];
        return states.Figure(place);
    }

    /// <summary>Takes the latest figures from a group on, and drops what the cut had made of them.</summary>
    public void Borrow(RouteFigures figures, int fromGroup = 0)
    {
        route = figures;
        for (int index = 0, first = 0, at = 0; index < figures.Groups.Length; index++)
        {
            FigureGroup group = figures.Groups[index];
            if (index >= fromGroup)
            {
                group.CopyTo(beliefs.AsSpan(at));
                state.Set(states.Figure(first), group.Count, beliefs.AsSpan(at));
                Array.Clear(uses, first, group.Count);
            }

            (first, at) = (first + group.Count, at + group.BeliefLength);
        }
    }

    /// <summary>Keeps the groups that the new route shares with the old.</summary>
    public void Divert(RouteFigures figures) =>
        Borrow(figures, figures.Groups.AsSpan().CommonPrefixLength(Route.Groups.AsSpan()));

    /// <summary>Hands back what the cut has shown since it last did. Returns false if that is past belief.</summary>
    public bool Teach()
    {
        Span<double> shown = stackalloc double[FigureGroup.MostFigures * (FigureGroup.MostFigures + 1)];
        double surprise = 0;
        for (int index = 0, first = 0, at = 0; index < Route.Groups.Length; index++)
        {
            FigureGroup group = Route.Groups[index];
            state.CopyTo(states.Figure(first), group.Count, shown);
            surprise = Math.Max(surprise, group.Surprise(beliefs.AsSpan(at, group.BeliefLength), shown[..group.BeliefLength]));
            (first, at) = (first + group.Count, at + group.BeliefLength);
        }

        for (int index = 0, first = 0, at = 0; surprise < FaultSds && index < Route.Groups.Length; index++)
        {
            FigureGroup group = Route.Groups[index];
            Span<double> before = beliefs.AsSpan(at, group.BeliefLength), after = shown[..group.BeliefLength];
            state.CopyTo(states.Figure(first), group.Count, after);
            group.Learn(before, after, Math.Min(1, LearntFigure.MostSds / surprise));
            after.CopyTo(before);
            for (int figure = 0; figure < group.Count; figure++)
            {
                if (uses[first + figure] == Use.Met)
                {
                    group.Age(figure);
                    uses[first + figure] = Use.Counted;
                }
            }

            (first, at) = (first + group.Count, at + group.BeliefLength);
        }

        return surprise < FaultSds;
    }
}
