namespace HumpControl.Field.Registers;

/// <summary>A map's registers in memory, with a word for each coil too. It is for one thread at a time.</summary>
public sealed class RegisterImage
{
    public RegisterImage(RegisterMap map)
    {
        Layout = new RegisterLayout(map);
        Words = new ushort[Layout.Slots];
    }

    public RegisterLayout Layout { get; }

    /// <summary>Every word that the controller reads.</summary>
    public Span<ushort> Inputs => Words.AsSpan(0, Layout.InputSlots);

    /// <summary>Every word that the controller writes.</summary>
    public Span<ushort> Outputs => Words.AsSpan(Layout.InputSlots);

    internal ushort[] Words { get; }

    public Span<ushort> this[Block block] => Words.AsSpan(block.Slot, block.Count);
}
