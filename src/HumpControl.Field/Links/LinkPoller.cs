using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>
/// Works one link in real time, a request at a time: a changed command first, and then whatever is most overdue. A quick link
/// gets through everything in each scan. On a slow one the radars are read most often, and the weather and gauges least.
/// </summary>
public sealed class LinkPoller
{
    /// <summary>Nothing is read again sooner than this.</summary>
    public static readonly TimeSpan BetweenPolls = TimeSpan.FromMilliseconds(5);

    /// <summary>Each try of a silent unit costs the others on its line a timeout.</summary>
    private static readonly TimeSpan BetweenTriesOfSilentUnits = TimeSpan.FromSeconds(1);

    // How long after one reading the next falls due. The first is for readings that only their poll can date.
    private const double TimedDueMs = 40, VitalDueMs = 100, OtherDueMs = 250;

    /// <summary>A reading that humping needs is nearly stale after so long, and then counts as so much more overdue.</summary>
    private const double NearlyStaleMs = 160, NearlyStaleBoostMs = 150;

    private readonly Link link;
    private readonly TimeProvider time;
    private readonly HeldCommands? held;
    private readonly ControllerSide coding;
    private readonly ClockWatch clockWatch;
    private readonly Turn[] turns;
    private readonly Unit[] units;
    private uint? publishedClock;
    private bool answering;
    private long triedSilentAt;

    internal LinkPoller(RegisterMap map, int index, Link link, TimeProvider time, HeldCommands? held = null)
    {
        (this.link, this.time, this.held, coding) = (link, time, held, new ControllerSide(map));
        RegisterLayout layout = new(map);
        (clockWatch, Commands) = (new ClockWatch(time), new CommandSender(map, layout, link, time));
        Polls = [.. layout.Polls.Where(poll => poll.Link == index).Select(poll => (poll, new TripleBuffer(layout)))];
        Dictionary<byte, Unit> byNumber = Polls.Select(each => each.Poll.Unit).Distinct().ToDictionary(at => at, _ => new Unit());
        Point[] timedByPolls =
            [map.ClockMs, .. map.RadarMps, .. map.Counters.Where(each => each.LastAxleMs is null).Select(each => each.Count)];
        double DueMs(Poll poll) =>
            timedByPolls.Any(poll.Holds) ? TimedDueMs
            : map.VitalInputs.Append(map.Scale?.Count).Any(poll.Holds) ? VitalDueMs
            : OtherDueMs;

        // As if each had just fallen due, so that all are read once before any is read again.
        long DueNow(Poll poll) => time.GetTimestamp() - (long)(DueMs(poll) / 1000 * time.TimestampFrequency);
        turns = [.. Polls.Select(each =>
            new Turn(each.Poll, each.Snapshots, byNumber[each.Poll.Unit], DueMs(each.Poll)) { AnsweredAt = DueNow(each.Poll) })];
        units = [.. byNumber.Values];
    }

    /// <summary>The link has failed twice in a row. After once, only a reply may have been lost.</summary>
    public bool IsDown { get; private set; }

    /// <summary>A snapshot holds only its own poll's blocks, and is stamped with its request and its reply.</summary>
    internal (Poll Poll, TripleBuffer Snapshots)[] Polls { get; }

    internal CommandSender Commands { get; }

    /// <summary>Makes the most urgent request. False if none is to be made just now.</summary>
    public bool Step()
    {
        (Turn? turn, double overdueMs) = MostOverdue();
        if (answering && Commands.TrySend(overdueMs))
        {
            // After a write that failed, only a poll can tell whether the link is lost.
            answering = !Commands.IsRefused;
            return true;
        }

        if (turn is not null)
        {
            Take(turn);
        }

        return turn is not null;
    }

    private (Turn? Turn, double OverdueMs) MostOverdue()
    {
        (long now, Turn? most, double mostMs) = (time.GetTimestamp(), null, double.NegativeInfinity);
        bool maySilentBeTried = time.GetElapsedTime(triedSilentAt, now) >= BetweenTriesOfSilentUnits;
        foreach (Turn turn in turns)
        {
            // A unit answers, or falls silent, as a whole: it is asked nothing else until it has given what it missed.
            (Unit unit, TimeSpan waited) = (turn.Unit, time.GetElapsedTime(turn.AnsweredAt, now));
            bool mayGo =
                unit.Missed is null ? waited >= BetweenPolls : unit.Missed == turn && (!unit.IsSilent || maySilentBeTried);
            double overdueMs = unit.Missed is null
                ? turn.OverdueMs(waited.TotalMilliseconds)
                : time.GetElapsedTime(unit.MissedAt, now).TotalMilliseconds;
            (most, mostMs) = mayGo && overdueMs > mostMs ? (turn, overdueMs) : (most, mostMs);
        }

        return (most, mostMs);
    }

    private void Take(Turn turn)
    {
        (Unit unit, long askedAt) = (turn.Unit, time.GetTimestamp());
        triedSilentAt = unit.IsSilent ? askedAt : triedSilentAt;
        bool isOpen = link.TryOpen();
        if (isOpen && link.TryPoll(turn.Poll.Blocks, turn.Snapshots.Filling))
        {
            (turn.AnsweredAt, unit.Missed, unit.Misses, answering, IsDown) = (time.GetTimestamp(), null, 0, true, false);
            if (turn.Poll.Index > 0 || IsTrusted(coding.RawClock(turn.Snapshots.Filling), askedAt))
            {
                turn.Snapshots.Give(askedAt, turn.AnsweredAt);
            }

            return;
        }

        (unit.Missed, unit.MissedAt, unit.Misses) = (turn, time.GetTimestamp(), Math.Min(unit.Misses + 1, 2));
        if (!isOpen || Array.TrueForAll(units, each => each.Misses > 0))
        {
            // No unit is left to be delayed, and the first to come back may be any of them.
            link.Dispose();
            Array.ForEach(units, each => each.Misses = 0);
            Commands.StartOver();
            (IsDown, answering) = (!answering, false);
        }
    }

    /// <summary>
    /// A halted PLC still answers, with its clock standing; another may answer polls and keep no command. The controller must
    /// trust neither, and holding the clock's snapshot back lets it see both as stale inputs.
    /// </summary>
    private bool IsTrusted(uint clock, long askedAt)
    {
        clockWatch.Note(clock, askedAt);
        bool isTrusted =
            held?.TryRead(link) != false && link.Trusts(clockWatch) && !Commands.IsRefused && clock != publishedClock;
        publishedClock = isTrusted ? clock : publishedClock;
        return isTrusted;
    }

    private sealed class Turn(Poll poll, TripleBuffer snapshots, Unit unit, double dueMs)
    {
        public Poll Poll => poll;

        public TripleBuffer Snapshots => snapshots;

        public Unit Unit => unit;

        public long AnsweredAt { get; set; }

        public double OverdueMs(double waitedMs) =>
            waitedMs - dueMs + (dueMs <= VitalDueMs && waitedMs >= NearlyStaleMs ? NearlyStaleBoostMs : 0);
    }

    private sealed class Unit
    {
        public Turn? Missed { get; set; }

        public long MissedAt { get; set; }

        public int Misses { get; set; }

        /// <summary>One lost reply is asked for again at once.</summary>
        public bool IsSilent => Misses > 1;
    }
}
