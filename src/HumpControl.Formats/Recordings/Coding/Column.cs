using System.Collections.Immutable;
using HumpControl.Field.Registers;

namespace HumpControl.Formats.Recordings.Coding;

/// <summary>A channel as a file's header describes it, which is all that decoding it needs.</summary>
internal sealed record Column(string Device, string Signal, SignalKind Kind, ImmutableArray<string> Words, Grid Grid)
{
    public static Column Of(Channel channel, RegisterMap? map) => new(
        channel.Device, channel.Signal, channel.Kind, channel.Of.Words,
        map is null ? default : Grid.Of(channel.Of.Point?.Invoke(map, channel.Index)));
}
