using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>One link's rounds in real time: the newest commands out, and a snapshot in from each of its units.</summary>
internal sealed class LinkPoller
{
    /// <summary>Each try of a silent unit costs the others on its line a timeout.</summary>
    private static readonly TimeSpan BetweenTriesOfSilentUnits = TimeSpan.FromSeconds(1);

    private readonly Link link;
    private readonly TimeProvider time;
    private readonly HeldCommands? held;
    private readonly ControllerSide coding;
    private readonly ClockWatch clockWatch;
    private readonly int[] missedPolls;
    private uint? publishedClock;
    private bool answering;
    private bool commandsLost;
    private long triedSilentAt;
    private int lastSilentTried;

    public LinkPoller(RegisterMap map, int index, Link link, TimeProvider time, HeldCommands? held = null)
    {
        (this.link, this.time, this.held, coding) = (link, time, held, new ControllerSide(map));
        clockWatch = new ClockWatch(time);
        RegisterLayout layout = new(map);
        Commands = new TripleBuffer(layout);
        Stations =
            [.. layout.Stations.Where(station => station.Link == index).Select(station => (station, new TripleBuffer(layout)))];
        missedPolls = new int[Stations.Length];
    }

    /// <summary>Snapshots are stamped with the start of their poll, and hold only their own station's blocks.</summary>
    public (Station Station, TripleBuffer Snapshots)[] Stations { get; }

    /// <summary>Stamped with the end of their scan.</summary>
    public TripleBuffer Commands { get; }

    /// <summary>The stamp of the last commands that were read back as written.</summary>
    public long ConfirmedStamp { get => Volatile.Read(ref field); private set => Volatile.Write(ref field, value); } =
        long.MinValue;

    /// <summary>No unit has answered for two rounds. After one, only a reply may have been lost.</summary>
    public bool IsDown { get; private set; }

    /// <summary>False if no unit answered, which closes the link.</summary>
    public bool Round()
    {
        if (answering)
        {
            Send();
        }

        bool answered = false;
        if (link.TryOpen())
        {
            int silentToTry = NextSilentToTry();
            for (int index = 0; index < Stations.Length; index++)
            {
                if (!IsSilent(index) || index == silentToTry)
                {
                    bool polled = Poll(Stations[index].Station, Stations[index].Snapshots);
                    (missedPolls[index], answered) = (polled ? 0 : Math.Min(missedPolls[index] + 1, 2), answered || polled);
                }
            }
        }

        if (!answered)
        {
            // No unit is left to be delayed, and the first to come back may be any of them.
            link.Dispose();
            Array.Clear(missedPolls);
        }

        IsDown = !answered && !answering;
        return answering = answered;
    }

    /// <summary>One lost reply is asked for again at once.</summary>
    private bool IsSilent(int index) => missedPolls[index] > 1;

    private int NextSilentToTry()
    {
        for (int step = 1; step <= Stations.Length && time.GetElapsedTime(triedSilentAt) >= BetweenTriesOfSilentUnits; step++)
        {
            int index = (lastSilentTried + step) % Stations.Length;
            if (IsSilent(index))
            {
                triedSilentAt = time.GetTimestamp();
                return lastSilentTried = index;
            }
        }

        return -1;
    }

    private void Send()
    {
        // Commands that waited out a fault must not move the heartbeat for a scan that has hung since.
        if (Commands.TryTake() && time.GetElapsedTime(Commands.TakenStamp) <= ScanTimer.LongestCatchUp)
        {
            commandsLost = !link.TryCommand(Commands.Taken);
            ConfirmedStamp = commandsLost ? ConfirmedStamp : Commands.TakenStamp;
        }
    }

    private bool Poll(Station station, TripleBuffer snapshots)
    {
        long startedAt = time.GetTimestamp();
        if (!link.TryPoll(station.Blocks, snapshots.Filling))
        {
            return false;
        }

        // A halted PLC still answers, with its clock standing; another may answer polls and keep no command. The
        // controller must trust neither, and holding the clock's snapshot back lets it see both as stale inputs.
        if (station.Index == 0)
        {
            uint clock = coding.RawClock(snapshots.Filling);
            clockWatch.Note(clock, startedAt);
            if (held?.TryRead(link) == false || !link.Trusts(clockWatch) || commandsLost || clock == publishedClock)
            {
                return true;
            }

            publishedClock = clock;
        }

        snapshots.Give(startedAt);
        return true;
    }
}
