namespace HumpControl.Field.Registers;

/// <summary>A map's registers in memory, with a word for each coil too. It is for one thread at a time.</summary>
public sealed class RegisterImage
{
    public RegisterImage(RegisterMap map)
        : this(new RegisterLayout(map))
    {
    }

    internal RegisterImage(RegisterLayout layout) => (Layout, Words) = (layout, new ushort[layout.Slots]);

    public RegisterLayout Layout { get; }

    /// <summary>Every word that the controller reads.</summary>
    public Span<ushort> Inputs => Words.AsSpan(0, Layout.InputSlots);

    /// <summary>Every word that the controller writes.</summary>
    public Span<ushort> Outputs => Words.AsSpan(Layout.InputSlots);

    internal ushort[] Words { get; }

    public Span<ushort> this[Block block] => Words.AsSpan(block.Slot, block.Count);

    /// <summary>The words at a point's addresses.</summary>
    public Span<ushort> WordsOf(Point point)
    {
        Block block = Layout.BlockOf(point);
        return this[block].Slice(point.Address - block.Address, point.Width);
    }

    /// <summary>
    /// A point decoded, for people rather than for the scan: 0 or 1 for a bit, a step for one-hot, NaN for no signal.
    /// </summary>
    public double ValueOf(Point point) => (Layout.TapOf(point), point.Type) switch
    {
        (var bound, PointType.Bit) => bound.Flag(Words) ? 1 : 0,
        (var bound, PointType.OneHot) => bound.Step(Words) ?? double.NaN,
        (var bound, _) => bound.Value(Words),
    };
}
