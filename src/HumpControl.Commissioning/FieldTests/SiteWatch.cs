using System.Diagnostics;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Files;

namespace HumpControl.Commissioning.FieldTests;

/// <summary>One point as last read. All but its place is null if it never was.</summary>
/// <param name="Raw">The word, or the bit, at each of its addresses.</param>
/// <param name="Value">In the unit that the signal's name gives; null also for no signal.</param>
public sealed record PointReading(
    string Device, string Signal, string Link, int Unit, Modbus.Protocol.Table Table, int Address, ushort[]? Raw, double? Value,
    int? AgeMs);

/// <summary>Every link of a site being read, from construction until disposal. It writes nothing unless told to.</summary>
public sealed class SiteWatch : IDisposable
{
    private readonly Site site;
    private readonly RegisterImage newest;
    private readonly Dictionary<Block, long> readAt = [];
    private readonly ClockWatch clock = new(TimeProvider.System);
    private readonly Lock inUse = new();

    public SiteWatch(Site site)
    {
        (this.site, newest) = (site, new RegisterImage(site.Map));
        Links = [.. site.Links.Select((link, index) => new LinkWatch(link, index, newest.Layout, Keep))];
    }

    /// <summary>The PLC's first.</summary>
    public IReadOnlyList<LinkWatch> Links { get; }

    /// <summary>Why the service could not work with links that answer. In lockstep no time matters.</summary>
    public string[] Objections()
    {
        string?[] all = site.Pace == Pace.Lockstep ? [] : [clock.Fault, .. Links.Select(TooSlow)];
        return [.. all.OfType<string>()];
    }

    /// <summary>Waits at least so long, and until every link has been tried from end to end. False if it was stopped.</summary>
    public bool Await(TimeSpan least, CancellationToken stopping)
    {
        for (TimeSpan wait = least; !stopping.WaitHandle.WaitOne(wait); wait = TimeSpan.FromMilliseconds(10))
        {
            if (Links.All(link => link.Rounds > 0))
            {
                return true;
            }
        }

        return false;
    }

    public PointReading Read(Point point)
    {
        PointReading unread = new(
            point.Device, point.Signal, site.Links[point.Link].Name, point.Unit, point.Table, point.Address, null, null, null);
        lock (inUse)
        {
            return !readAt.TryGetValue(newest.Layout.BlockOf(point), out long at) ? unread : unread with
            {
                Raw = [.. newest.WordsOf(point)],
                Value = newest.ValueOf(point) is var value && double.IsNaN(value) ? null : Math.Round(value, 6),
                AgeMs = (int)Stopwatch.GetElapsedTime(at).TotalMilliseconds,
            };
        }
    }

    public void Dispose()
    {
        foreach (LinkWatch link in Links)
        {
            link.Dispose();
        }
    }

    private string? TooSlow(LinkWatch link, int index) =>
        (index == 0 ? PollTime.LongestPlcRound : PollTime.LongestRound(site.Map, index)).TotalMilliseconds is var mostMs
        && link.Health.CycleMs > mostMs
            ? $"link {Wording.Quote(link.Health.Name)} is too slow: a cycle takes {link.Health.CycleMs:0} ms, and {mostMs:0} ms "
                + "is the most that keeps its readings fresh"
            : null;

    private void Keep(Block block, ushort[] words)
    {
        lock (inUse)
        {
            words.CopyTo(newest[block]);
            readAt[block] = Stopwatch.GetTimestamp();
            if (block == newest.Layout.Inputs[0])
            {
                clock.Note((uint)(long)newest.ValueOf(site.Map.ClockMs), readAt[block]);
            }
        }
    }
}
