namespace HumpControl.Field.Sites;

/// <summary>Where the service keeps its recordings, and for how long. A null limit is none.</summary>
public sealed record RecordingPlace(string Folder, TimeSpan? KeepFor = null, long? KeepBytes = null);
