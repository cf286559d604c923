using HumpControl.Recordings.Storage;

namespace HumpControl.Recordings.Replays;

/// <summary>Plays a recording through a policy, a tick at a time. The readings do not answer to the policy's commands.</summary>
/// <param name="start">Makes the policy from a carried state, which is null for one that knows nothing.</param>
public sealed class Replay(RecordingReader recording, Func<byte[]?, IPolicy> start)
{
    private readonly Queue<Train> waiting = new();

    /// <summary>Raised between reading a tick and running it, for a caller that shows the policy something else.</summary>
    public event Action<FieldInputs>? Reading;

    public IPolicy Policy { get; private set; } = start(recording.Header.State);

    public FieldInputs Field { get; } = new(recording.Yard);

    /// <summary>What was commanded then.</summary>
    public FieldOutputs Recorded { get; } = new(recording.Yard);

    /// <summary>What the policy commands now, with its events.</summary>
    public FieldOutputs Commands { get; } = new(recording.Yard);

    /// <summary>False at the end of the recording.</summary>
    /// <exception cref="InputException">The recording is damaged here.</exception>
    public bool Tick()
    {
        bool wasAsked = Recorded.AcceptsTrain;
        if (!recording.Read(Field, Recorded))
        {
            return false;
        }

        if (recording.FollowsRestart)
        {
            Policy = start(null);
            waiting.Clear();
        }

        // Other settings may take longer over a plan, and so be ready for the next list later than the recorded policy was.
        if (Field.NewTrain is { } train && wasAsked && (!Commands.AcceptsTrain || waiting.Count > 0))
        {
            waiting.Enqueue(train);
            Field.Train = null;
        }

        Field.Train ??= Commands.AcceptsTrain && waiting.TryDequeue(out Train? held) ? held : null;
        Reading?.Invoke(Field);
        Policy.Tick(Field, Commands);
        return true;
    }
}
