using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Office.Saved;
using HumpControl.Recordings.Storage;

namespace HumpControl.Service.Recording;

/// <param name="Header">For every file. Its states are the first file's, and its start is replaced.</param>
public sealed record RecorderSettings(RecordingPlace Place, RecordingHeader Header, Yard Yard, RegisterMap Map)
{
    public required Func<DateTimeOffset> Now { get; init; }

    /// <summary>Called by the scan. Null means that the office is in use, and the new file waits for another scan.</summary>
    public required Func<OfficeState?> CarryOffice { get; init; }
}
