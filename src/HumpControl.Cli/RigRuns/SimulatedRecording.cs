using HumpControl.Field.Registers;
using HumpControl.Recordings.Replays;
using HumpControl.Recordings.Storage;
using HumpControl.Rig;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Truth;

namespace HumpControl.Cli.RigRuns;

/// <summary>
/// <c>simulate --record F</c>: a whole run in one file. Its times are the simulated ones, from the run's start.
/// </summary>
internal static class SimulatedRecording
{
    /// <exception cref="RigException">The run failed. Its recording has been kept, since it shows why.</exception>
    public static Score Write(
        string path, RecordingHeader header, Yard yard, RegisterMap map, Simulation simulation, Func<Score> hump)
    {
        (Score? score, RigException? failure) = RecordingOutput.Write<(Score?, RigException?)>(path, file =>
        {
            RecordingWriter writer = new(file, header, yard, map);
            Follow(simulation, writer, header.StartedAt);
            try
            {
                Score ended = hump();
                writer.End(simulation.Rig.IsFinished ? "the run ended" : "the run was interrupted");
                return (ended, null);
            }
            catch (RigException failed)
            {
                writer.End($"the run failed: {failed.Message}");
                return (null, failed);
            }
        });
        return score ?? throw failure!;
    }

    private static void Follow(Simulation simulation, RecordingWriter writer, DateTimeOffset startedAt)
    {
        FieldInputs? last = null;
        simulation.Ticked += (field, commands) =>
        {
            // A service that was restarted has new inputs, as it has a new policy.
            if (last is not null && last != field)
            {
                writer.Restart();
            }

            last = field;
            writer.Append(field, commands, startedAt.AddMilliseconds(simulation.Rig.ClockMs));
        };
    }
}
