using HumpControl.Field.Registers;
using HumpControl.Recordings.Storage;

namespace HumpControl.Service.Recording;

/// <summary>
/// One recording on its way to the disk. It has its name only once its header is there, so every named file opens.
/// </summary>
internal sealed class RecordingFile : IDisposable
{
    private readonly FileStream stream;
    private Task syncing = Task.CompletedTask;

    public RecordingFile(string path, RecordingHeader header, Yard yard, RegisterMap map)
    {
        string draft = path + RecordingFolder.DraftSuffix;
        stream = PrivateFile.Open(draft, FileMode.CreateNew);
        try
        {
            Writer = new RecordingWriter(stream, header, yard, map);
            File.Move(draft, path);
        }
        catch
        {
            stream.Dispose();
            File.Delete(draft);
            throw;
        }
    }

    public RecordingWriter Writer { get; }

    /// <summary>
    /// Hands the ticks so far to the operating system, where they outlive the process. The wait for the disk is on another
    /// thread, so that a slow one does not hold back the next block; its failure is thrown by the next call.
    /// </summary>
    /// <param name="syncs">False leaves it to the operating system when to write them.</param>
    public void Flush(bool syncs)
    {
        Writer.Flush();
        if (syncs && syncing.IsCompleted)
        {
            syncing.GetAwaiter().GetResult();
            syncing = Task.Run(() => RandomAccess.FlushToDisk(stream.SafeFileHandle));
        }
    }

    /// <summary>The task ends once all of it is on the disk and it is closed. The next file need not wait for that.</summary>
    public Task End(string cause)
    {
        Writer.End(cause);
        return Task.Run(async () =>
        {
            using (stream)
            {
                await syncing;
                stream.Flush(flushToDisk: true);
            }
        });
    }

    public void Dispose() => stream.Dispose();
}
