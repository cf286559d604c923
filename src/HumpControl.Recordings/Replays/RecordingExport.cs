using HumpControl.Recordings.Logs;
using HumpControl.Recordings.Storage;

namespace HumpControl.Recordings.Replays;

/// <summary><c>replay --export</c>: the recording as it stands, whatever the replay makes of it.</summary>
public static class RecordingExport
{
    /// <summary>Returns the ticks written.</summary>
    public static long Write(string recordingPath, string path, CancellationToken stopping) =>
        RecordingOutput.WriteExport(path, file => Copy(recordingPath, file, stopping));

    private static long Copy(string recordingPath, Stream file, CancellationToken stopping)
    {
        using RecordingReader recording = RecordingReader.Open(recordingPath);
        using StreamWriter text = new(file, bufferSize: 1 << 16, leaveOpen: true);
        using LogWriter log = new(text, recording.Yard);
        (FieldInputs field, FieldOutputs commands) = (new(recording.Yard), new(recording.Yard));
        while (recording.Read(field, commands))
        {
            stopping.ThrowIfCancellationRequested();
            log.Add(field, commands);
        }

        return recording.Ticks;
    }
}
