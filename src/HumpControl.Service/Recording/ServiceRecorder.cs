using HumpControl.Control;
using HumpControl.Field.Sites;
using HumpControl.Recordings.Storage;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Recording;

/// <summary>Joins the recorder to the service's office, clock and storage alarm.</summary>
internal sealed class ServiceRecorder(Recorder recorder, StorageHealth storage) : IPolicy, IDisposable
{
    /// <summary>Within the host's time for stopping.</summary>
    private static readonly TimeSpan LongestFinish = TimeSpan.FromSeconds(2);

    private bool hasFailed;

    public Controller Controller => recorder.Controller;

    /// <summary>
    /// Null if nothing is to be recorded. Otherwise it runs controllers of its own, with the given one's settings.
    /// </summary>
    public static ServiceRecorder? For(
        ServiceSettings settings, IPolicy policy, SharedOffice shared, TimeProvider time, ILogger log)
    {
        if (settings.Recordings is not RecordingPlace place || policy is not Controller controller)
        {
            return null;
        }

        RecordingHeader header = new()
        {
            YardText = settings.Yard.FileText,
            Control = controller.Settings,
            Source = settings.IsSimulated ? RecordingSource.Simulated : RecordingSource.Service,
            Pace = settings.Pace,
            StartedAt = time.GetUtcNow(),
            State = settings.State is null ? null : StateJson.Write(settings.State),
            Office = StateJson.Write(shared.Use(office => office.Carry())),
        };
        RecorderSettings recording =
            new(place, header, settings.Yard, settings.Map) { Now = time.GetUtcNow, CarryOffice = shared.TryCarry };
        return new ServiceRecorder(new Recorder(recording, log, controller), shared.Storage);
    }

    public void Tick(FieldInputs field, FieldOutputs commands)
    {
        recorder.Tick(field, commands);
        if (hasFailed != recorder.HasFailed)
        {
            storage.Set(nameof(Recorder), hasFailed = !hasFailed);
        }
    }

    public void Finish(Exception? failure) =>
        recorder.Finish(failure is null ? "the service stopped" : $"the scan failed: {failure.Message}", LongestFinish);

    public void Dispose() => recorder.Dispose();
}
