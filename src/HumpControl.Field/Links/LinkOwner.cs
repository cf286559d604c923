using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>One link's rounds in real time: the newest commands out, and a snapshot in.</summary>
internal sealed class LinkOwner(RegisterMap map, Link link, TimeProvider time)
{
    private readonly ControllerSide coding = new(map);
    private uint? publishedClock;
    private bool answering;
    private bool commandsLost;

    /// <summary>Stamped with the start of their poll.</summary>
    public Handover Snapshots { get; } = new(map);

    /// <summary>Stamped with the end of their scan.</summary>
    public Handover Commands { get; } = new(map);

    /// <summary>False if the link failed.</summary>
    public bool Round() => answering = (!answering || Send()) && Poll();

    private bool Send()
    {
        // Commands that waited out a fault must not move the heartbeat for a scan that has hung since.
        if (!Commands.TryTake() || time.GetElapsedTime(Commands.TakenStamp) > Metronome.LongestCatchUp)
        {
            return true;
        }

        commandsLost = !link.TryCommand(Commands.Taken);
        return !commandsLost;
    }

    private bool Poll()
    {
        RegisterImage image = Snapshots.Filling;
        long startedAt = time.GetTimestamp();
        if (!link.TryPoll(image.Layout.Inputs.AsSpan(), image))
        {
            return false;
        }

        // A halted PLC still answers, with its clock standing; another may answer polls and keep no command. The
        // controller must trust neither, and holding the snapshot back lets it see both as stale inputs.
        if (!commandsLost && coding.RawClock(image) != publishedClock)
        {
            publishedClock = coding.RawClock(image);
            Snapshots.Give(startedAt);
        }

        return true;
    }
}
