using HumpControl.Field.Registers;

namespace HumpControl.Recordings.Storage.Coding;

internal enum GridKind
{
    None,

    /// <summary>The unit times a whole number.</summary>
    Multiple,

    /// <summary>A whole number over the unit, as a number written with so many decimals is.</summary>
    Fraction,

    /// <summary>The unit over a whole number.</summary>
    Period,

    /// <summary>The unit times the 32-bit float whose bits are the whole number.</summary>
    Float,
}

/// <summary>The values that a register can stand for. One of them is stored as a whole number, and any other in full.</summary>
internal readonly record struct Grid(GridKind Kind, double Unit)
{
    public static Words<GridKind> Kinds { get; } = new(
        ("none", GridKind.None), ("multiple", GridKind.Multiple), ("fraction", GridKind.Fraction), ("period", GridKind.Period),
        ("float", GridKind.Float));

    public static Grid Of(Point? point) => point switch
    {
        null => default,
        { PeriodK: { } k } => new Grid(GridKind.Period, k),
        _ => new Grid(point.Type == PointType.F32 ? GridKind.Float : GridKind.Multiple, point.Scale),
    };

    /// <summary>The coarsest decimal grid that holds the most of these values.</summary>
    public static Grid Fitting(long[] values) => ((double[])[1, 10, 100, 1000, 10_000])
        .SelectMany(steps => (Grid[])[new(GridKind.Fraction, steps), new(GridKind.Multiple, 1 / steps)])
        .MaxBy(grid => values.Count(value => grid.TryPlace(value, out _)));

    /// <summary>The bits of the double that a whole number stands for.</summary>
    public long ValueAt(long place) => BitConverter.DoubleToInt64Bits(Kind switch
    {
        GridKind.Multiple => Unit * place,
        GridKind.Fraction => place / Unit,
        GridKind.Period => Unit / place,
        _ => Unit * BitConverter.Int32BitsToSingle((int)place),
    });

    /// <summary>True only if <see cref="ValueAt"/> gives the very same bits back.</summary>
    public bool TryPlace(long value, out long place)
    {
        double real = BitConverter.Int64BitsToDouble(value);
        place = Kind switch
        {
            GridKind.Multiple => (int)Math.Round(real / Unit),
            GridKind.Fraction => (int)Math.Round(real * Unit),
            GridKind.Period => (int)Math.Round(Unit / real),
            _ => BitConverter.SingleToInt32Bits((float)(real / Unit)),
        };
        return Kind != GridKind.None && double.IsFinite(real) && ValueAt(place) == value;
    }
}
