using HumpControl.Control.Estimation;

namespace HumpControl.Control.Cuts;

/// <summary>
/// A pooled cut's large arrays, which are most of a controller's memory, so a controller hands them down to its successor.
/// They are cleared whenever the cut is formed or its filter starts, and so
/// carry nothing from one to the next.
/// </summary>
internal sealed class CutTables(BufferSizes sizes)
{
    public Cell[] Cells { get; } = Lasting<Cell>(Course.CellsFor(sizes));

    public float[] WorkLeft { get; } = Lasting<float>(sizes.Positions * sizes.Steps * (Course.CellsFor(sizes) + 1));

    public float[] TimesS { get; } = Lasting<float>(Course.CellsFor(sizes) + 1);

    public float[] TimeSdsS { get; } = Lasting<float>(Course.CellsFor(sizes) + 1);

    public double[] Covariance { get; } = Lasting<double>(Gaussian.CovariancesFor(new CutStates(sizes).Count));

    public double[] Beliefs { get; } = Lasting<double>(sizes.Beliefs);

    public void Clear()
    {
        Array.Clear(Cells);
        Array.Clear(WorkLeft);
        Array.Clear(TimesS);
        Array.Clear(TimeSdsS);
    }

    /// <summary>
    /// Pinned, so that no collection stops the scan to copy it. Untouched, so that the cuts which only the longest trains need
    /// take no memory until then.
    /// </summary>
    private static T[] Lasting<T>(int length) => GC.AllocateUninitializedArray<T>(length, pinned: true);
}
