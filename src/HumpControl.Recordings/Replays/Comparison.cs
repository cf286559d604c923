using HumpControl.Recordings.Storage;

namespace HumpControl.Recordings.Replays;

/// <summary>One command of one tick that is not what was recorded.</summary>
/// <param name="Tick">From 1.</param>
/// <param name="TimeS">By the PLC's clock, since the recording's first tick.</param>
/// <param name="Device">A retarder's id, or <c>crest</c>.</param>
public sealed record Difference(
    long Tick, double TimeS, long ClockMs, string Device, string Signal, object Recorded, object Replayed, int? Train, int? Cut);

/// <summary>How often one command differed.</summary>
public sealed record DifferingCommand(string Device, string Signal, long Ticks, double FirstTimeS);

/// <summary>Holds a replay's commands against the recorded ones, to the last bit.</summary>
public sealed class Comparison(RecordingReader recording, Replay replay)
{
    private readonly ImmutableArray<Channel> commands = [.. Channel.AllOf(recording.Yard).Where(channel => channel.IsCommand)];
    private readonly OrderedDictionary<Channel, DifferingCommand> differing = [];
    private long? firstClockMs;

    /// <summary>The ticks in which any command differs.</summary>
    public long Differences { get; private set; }

    public Difference? First { get; private set; }

    /// <summary>The first in a step that brakes, since a changed limit usually shows first in a fallback step.</summary>
    public Difference? FirstStep { get; private set; }

    /// <summary>In the order in which they first differed.</summary>
    public IEnumerable<DifferingCommand> Commands => differing.Values;

    public double TimeS => (replay.Field.ClockMs - (firstClockMs ?? replay.Field.ClockMs)) / 1000.0;

    /// <summary>After each tick.</summary>
    public void Compare()
    {
        firstClockMs ??= replay.Field.ClockMs;
        bool differs = false;
        foreach (Channel command in commands)
        {
            (long recorded, long replayed) =
                (command.Get(replay.Field, replay.Recorded), command.Get(replay.Field, replay.Commands));
            if (recorded != replayed)
            {
                differs = true;
                First ??= Describe(command, recorded, replayed);
                FirstStep ??= command.Signal == "step" ? Describe(command, recorded, replayed) : null;
                differing[command] = differing.TryGetValue(command, out DifferingCommand? before)
                    ? before with { Ticks = before.Ticks + 1 }
                    : new DifferingCommand(command.Device, command.Signal, 1, TimeS);
            }
        }

        Differences += differs ? 1 : 0;
    }

    private static object Shown(Channel command, long value) => command.Kind switch
    {
        SignalKind.Whole => value,
        SignalKind.Flag => value != 0,
        SignalKind.Real when BitConverter.Int64BitsToDouble(value) is var real && double.IsFinite(real) => real,
        _ => command.Text(value),
    };

    private Difference Describe(Channel command, long recorded, long replayed)
    {
        CutStatus? cut = CutOf(command);
        return new Difference(
            recording.Ticks, TimeS, replay.Field.ClockMs, command.Device, command.Signal, Shown(command, recorded),
            Shown(command, replayed), cut?.Train, cut?.Cut);
    }

    /// <summary>
    /// The cut that is in the retarder or comes to it next; for the crest's commands, the next to leave the train.
    /// </summary>
    private CutStatus? CutOf(Channel command)
    {
        Retarder? retarder = command.Signal is "step" or "fallback_step" ? recording.Yard.Retarders[command.Index] : null;
        foreach (CutStatus cut in replay.Commands.YardStatus.Cuts)
        {
            bool isOnRoute = retarder is not null && recording.Yard.RouteTo(cut.Track)?.Retarders.Contains(retarder) == true;
            if (retarder is null ? cut.Stage == CutStage.Pushed : isOnRoute && cut.FrontM - cut.LengthM < retarder.ToM)
            {
                return cut;
            }
        }

        return null;
    }
}
