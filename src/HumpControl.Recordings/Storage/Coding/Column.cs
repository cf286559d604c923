namespace HumpControl.Recordings.Storage.Coding;

/// <summary>A channel as a file's header describes it, which is all that decoding it needs.</summary>
internal sealed record Column(string Device, string Signal, SignalKind Kind, ImmutableArray<string> Words, Grid Grid);
