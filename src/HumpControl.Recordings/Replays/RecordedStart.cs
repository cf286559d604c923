using HumpControl.Control.Carrying;
using HumpControl.Office.Saved;
using HumpControl.Recordings.Storage;

namespace HumpControl.Recordings.Replays;

/// <summary>What the controller and the office knew as a recording began.</summary>
/// <param name="State">Null for a controller that knew nothing.</param>
/// <param name="Office">Never null, so that even an empty start wins over a journal.</param>
public sealed record RecordedStart(CarriedState? State, OfficeState Office)
{
    /// <exception cref="Files.InputException">The header's state is damaged, or newer.</exception>
    public static RecordedStart Of(RecordingReader recording) => new(
        recording.Header.State is { } state ? StateJson.Read(state, recording.FileName) : null,
        recording.Header.Office is { } office ? StateJson.ReadOffice(office, recording.FileName) : new(0, [], []));
}
