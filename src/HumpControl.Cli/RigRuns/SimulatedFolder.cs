using HumpControl.Control;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Recordings.Replays;
using HumpControl.Recordings.Storage;
using HumpControl.Rig;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Service.Recording;
using Microsoft.Extensions.Logging.Abstractions;

namespace HumpControl.Cli.RigRuns;

/// <summary><c>simulate --record FOLDER</c>: a file a train, by the service's own recorder. Nothing old is deleted.</summary>
internal sealed class SimulatedFolder : IDisposable
{
    private readonly string folder;
    private readonly Recorder recorder;
    private Simulation? simulation;

    /// <exception cref="InputException">
    /// The folder cannot be made, or the policy has no state to carry from file to file.
    /// </exception>
    public SimulatedFolder(string folder, RecordingHeader header, Yard yard, RegisterMap map)
    {
        RecordingPlace place = header.Policy == RecordingHeader.OwnPolicy
            ? RecordingOutput.Folder(this.folder = folder)
            : throw new InputException(
                folder, 0, $"only {RecordingHeader.OwnPolicy} can be recorded a file a train; name a file");
        RecorderSettings settings = new(place, header, yard, map)
        {
            Now = () => header.StartedAt.AddMilliseconds(simulation!.Rig.ClockMs),
            CarryOffice = () => simulation!.Office.Carry(),
        };
        recorder = new Recorder(settings, NullLogger.Instance);
    }

    public Controller Controller => recorder.Controller;

    public static bool IsOne(string path) => Directory.Exists(path) || Path.EndsInDirectorySeparator(path);

    /// <summary>The simulation's policy, at its start and after each restart.</summary>
    public IPolicy Start()
    {
        recorder.Restart();
        return recorder;
    }

    /// <exception cref="InputException">A file could not be written.</exception>
    public Score Write(Simulation recorded, Func<Score> hump)
    {
        simulation = recorded;
        Score score;
        try
        {
            score = hump();
        }
        finally
        {
            recorder.Finish(recorded.Rig.IsFinished ? "the run ended" : "the run was broken off", Timeout.InfiniteTimeSpan);
        }

        return recorder.Failure is { } cause ? throw new InputException(folder, 0, $"cannot be written: {cause}") : score;
    }

    public void Dispose() => recorder.Dispose();
}
