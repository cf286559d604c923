namespace HumpControl.Recordings.Storage.Coding;

/// <summary>
/// Matches a file's channels and words to this version's by their names. One that this version lacks is passed over.
/// </summary>
internal sealed class ChannelMap
{
    private readonly ImmutableArray<Column> columns;
    private readonly Channel?[] channels;
    private readonly int[]?[] wordPlaces;

    /// <exception cref="InvalidDataException">A channel is not of the kind that its name calls for.</exception>
    public ChannelMap(ImmutableArray<Column> columns, Yard yard)
    {
        Dictionary<(string, string), Channel> known =
            Channel.AllOf(yard).ToDictionary(channel => (channel.Device, channel.Signal));
        this.columns = columns;
        channels = [.. columns.Select(column => known.GetValueOrDefault((column.Device, column.Signal)))];
        wordPlaces = new int[]?[columns.Length];
        foreach ((int index, Column column) in columns.Index())
        {
            if (channels[index] is { } channel && channel.Kind != column.Kind)
            {
                throw new InvalidDataException($"the channel {Wording.Quote(column.Signal)} is of the wrong kind");
            }

            wordPlaces[index] = channels[index] is { Kind: SignalKind.Word, Of.Words: var words }
                ? [.. column.Words.Select(word => words.IndexOf(word))]
                : null;
        }
    }

    /// <exception cref="InvalidDataException">A value is no word of its channel.</exception>
    /// <exception cref="NotSupportedException">It is a word that this version does not know.</exception>
    public void Set(ReadOnlySpan<long> values, FieldInputs field, FieldOutputs commands)
    {
        for (int index = 0; index < channels.Length; index++)
        {
            channels[index]?.Set(field, commands, wordPlaces[index] is null ? values[index] : WordAt(index, values[index]));
        }
    }

    private int WordAt(int index, long value) =>
        (ulong)value >= (ulong)wordPlaces[index]!.Length
        ? throw new InvalidDataException("a value is not among its channel's words")
        : wordPlaces[index]![value] is >= 0 and int place ? place
        : throw new NotSupportedException($"the {columns[index].Signal} {Wording.Quote(columns[index].Words[(int)value])}");
}
