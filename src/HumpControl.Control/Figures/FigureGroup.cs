using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Figures;

/// <summary>
/// Figures that a cut can hardly tell apart, such as a radar's gain and the spacing of the counters under it. They keep their
/// covariance, so that learning their sum is not mistaken for learning each.
/// </summary>
internal sealed class FigureGroup
{
    /// <summary>Bounds the stack that learning needs, and its time.</summary>
    public const int MostFigures = 32;

    private readonly double[] means;
    private readonly double[] covariance;
    private readonly double sharedVariance;

    /// <param name="sharedSd">The part of their first doubt that its resistances have in common.</param>
    public FigureGroup(IEnumerable<(Figure Drawn, double[] Corrects)> figures, double sharedSd = 0)
    {
        Figures = [.. figures.Select((figure, index) => new LearntFigure(figure.Drawn, figure.Corrects, this, index))];
        (means, covariance, sharedVariance) = (new double[Count], new double[Count * Count], sharedSd * sharedSd);
        Forget(null);
    }

    public ImmutableArray<LearntFigure> Figures { get; }

    public int Count => Figures.Length;

    /// <summary>The length of a belief about these figures: their means, then their covariance by rows.</summary>
    public int BeliefLength => Count + Count * Count;

    public void CopyTo(Span<double> belief)
    {
        means.CopyTo(belief);
        covariance.CopyTo(belief[Count..]);
    }

    public void Set(int index, double mean, double sd)
    {
        for (int other = 0; other < Count; other++)
        {
            covariance[index * Count + other] = covariance[other * Count + index] = 0;
        }

        (means[index], covariance[index * Count + index]) = (mean, sd * sd);
        Publish(index);
    }

    /// <summary>Leaves those that the site has given.</summary>
    public void Shift(FigureKind kind, double by)
    {
        foreach (LearntFigure figure in Figures.Where(each => each.Drawn.Kind == kind && !each.IsGiven))
        {
            means[figure.Index] = Math.Clamp(figure.Mean + by, figure.Range.Least, figure.Range.Most);
            Publish(figure.Index);
        }
    }

    /// <summary>Goes back to the drawings for one device's figures, or for all.</summary>
    public void Forget(string? device)
    {
        foreach (LearntFigure figure in Figures)
        {
            if (device is not null && figure.Drawn.Device != device)
            {
                continue;
            }

            Set(figure.Index, figure.Drawn.Value, figure.Drawn.Sd);
            figure.Cuts = 0;
            for (int other = 0; other < figure.Index; other++)
            {
                bool shares = figure.Drawn.Kind == FigureKind.ResistanceNPerKn && Figures[other].Drawn.Kind == figure.Drawn.Kind;
                covariance[figure.Index * Count + other] = covariance[other * Count + figure.Index] = shares ? sharedVariance : 0;
            }
        }
    }

    /// <summary>How far a cut has moved a belief, in standard deviations of what such a cut usually does.</summary>
    public double Surprise(ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        Span<double> precision = stackalloc double[Count * Count];
        before[Count..].CopyTo(precision);
        if (!Cholesky.Invert(precision, Count))
        {
            return double.PositiveInfinity;
        }

        double moved = 0, usual = Count - Cholesky.Dot(precision, after[Count..]);
        for (int entry = 0; entry < precision.Length; entry++)
        {
            moved += precision[entry] * (after[entry / Count] - before[entry / Count])
                * (after[entry % Count] - before[entry % Count]);
        }

        // A radar that is knocked out of aim moves its gain alone, which the other figures would hide.
        double most = Math.Max(0, moved) / Math.Max(usual, 1e-6);
        for (int index = 0; index < Count; index++)
        {
            (double move, int variance) = (after[index] - before[index], Count + index * Count + index);
            if (Figures[index].Drawn.Kind == FigureKind.RadarGain)
            {
                most = Math.Max(most, move * move / Math.Max(before[variance] - after[variance], 1e-6 * before[variance]));
            }
        }

        return Math.Sqrt(most);
    }

    /// <summary>
    /// Adds what a cut has shown, which is its belief now with its belief beforehand divided out. So cuts that roll at the same
    /// time all count, and none twice.
    /// </summary>
    /// <param name="share">Of the cut's move that is believed.</param>
    public void Learn(ReadOnlySpan<double> before, ReadOnlySpan<double> after, double share)
    {
        Span<double> sum = stackalloc double[Count * Count], then = stackalloc double[Count * Count];
        Span<double> now = stackalloc double[Count * Count], pull = stackalloc double[Count];
        covariance.CopyTo(sum);
        before[Count..].CopyTo(then);
        after[Count..].CopyTo(now);
        if (!Cholesky.Invert(sum, Count) || !Cholesky.Invert(then, Count) || !Cholesky.Invert(now, Count))
        {
            return;
        }

        for (int entry = 0; entry < sum.Length; entry++)
        {
            int column = entry % Count;
            sum[entry] += now[entry] - then[entry];
            pull[entry / Count] += now[entry] * share * (after[column] - before[column])
                + (now[entry] - then[entry]) * (before[column] - means[column]);
        }

        if (!Cholesky.Invert(sum, Count))
        {
            return;
        }

        sum.CopyTo(covariance);
        for (int index = 0; index < Count; index++)
        {
            (double least, double most) = Figures[index].Range;
            means[index] = Math.Clamp(means[index] + Cholesky.Dot(pull, sum[(index * Count)..]), least, most);
            Publish(index);
        }
    }

    /// <summary>One more cut has met a figure.</summary>
    public void Age(int index)
    {
        covariance[index * Count + index] += Figures[index].DriftVariance();
        Figures[index].Cuts++;
        Publish(index);
    }

    public CarriedFigures Carry()
    {
        double[] root = [.. covariance];
        _ = Cholesky.Factor(root, Count);
        return new CarriedFigures(
            [.. Figures.Select(figure => figure.Key)], [.. means.Select(mean => (float)mean)],
            [.. Figures.Select(figure => figure.Cuts)],
            [.. root.Where((_, entry) => entry % Count <= entry / Count).Select(value => (float)value)]);
    }

    /// <summary>Takes those of the figures that are still this group's, unless they are damaged.</summary>
    public void Restore(CarriedFigures carried)
    {
        int size = carried.Keys.Length;
        if (size > MostFigures || carried.Means.Length != size || carried.Cuts.Length != size
            || carried.CovarianceRoot.Length != size * (size + 1) / 2 || !carried.Means.All(float.IsFinite))
        {
            return;
        }

        double[] root = [.. carried.CovarianceRoot.Select(value => (double)value)];
        double Stored(int row, int column) => row < column
            ? Stored(column, row)
            : Cholesky.Dot(root.AsSpan(column * (column + 1) / 2, column + 1), root.AsSpan(row * (row + 1) / 2));

        if (!Cholesky.Factor([.. Enumerable.Range(0, size * size).Select(entry => Stored(entry / size, entry % size))], size))
        {
            return;
        }

        (LearntFigure Figure, int Place)[] kept =
            [.. Figures.Select(figure => (figure, Place: carried.Keys.IndexOf(figure.Key))).Where(each => each.Place >= 0)];
        foreach ((LearntFigure figure, int place) in kept)
        {
            figure.Set(carried.Means[place], 0);
            figure.Cuts = Math.Max(0, carried.Cuts[place]);
        }

        foreach ((LearntFigure figure, int place) in kept)
        {
            foreach ((LearntFigure other, int otherPlace) in kept)
            {
                covariance[figure.Index * Count + other.Index] = Stored(place, otherPlace);
            }

            Publish(figure.Index);
        }
    }

    private void Publish(int index) =>
        Figures[index].Estimate = new Estimate(means[index], Math.Sqrt(covariance[index * Count + index]));
}
