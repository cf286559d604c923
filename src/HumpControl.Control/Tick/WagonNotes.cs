namespace HumpControl.Control.Tick;

/// <summary>What a list says of a wagon in words that only a person can judge.</summary>
/// <param name="Ruling">Null until someone has ruled on it.</param>
public sealed record WagonNote(string Text, Handling? Ruling = null);

/// <param name="Marked">The handling that the list asks for apart from these notes.</param>
public sealed record WagonNotes(Handling Marked, ImmutableArray<WagonNote> Items)
{
    /// <summary>The strictest. A note that has no ruling yet keeps the wagon off the hump.</summary>
    public Handling Strictest() => Items.Select(note => note.Ruling ?? Handling.NoHump).Append(Marked).Max();

    public bool Equals(WagonNotes? other) => other is not null && Marked == other.Marked && Items.SequenceEqual(other.Items);

    public override int GetHashCode() => Items.Length;
}
