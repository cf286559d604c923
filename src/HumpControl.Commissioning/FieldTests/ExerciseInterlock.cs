using System.Diagnostics;
using System.Numerics;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;

namespace HumpControl.Commissioning.FieldTests;

/// <summary>Watches, from its construction on, for any reason not to move a retarder.</summary>
/// <param name="countsMayDiffer">The counters were not zeroed together, so their balance says nothing.</param>
internal sealed class ExerciseInterlock(Site site, SiteWatch watch, Retarder retarder, bool countsMayDiffer)
{
    /// <summary>Longer than the service allows, since this also reads the commands and its first requests are slow.</summary>
    private const int BlindAfterMs = 1000;

    private const double StandingMps = 0.05;

    private readonly RegisterMap map = site.Map;
    private readonly double?[] counts = [.. site.Map.Counters.Select(counter => watch.Read(counter.Count).Value)];
    private double? clock = watch.Read(site.Map.ClockMs).Value;
    private long clockMovedAt = Stopwatch.GetTimestamp();

    /// <summary>What the PLC should hold: the value first found there, and then the last one that we wrote.</summary>
    public double? Heartbeat { get; set; } = watch.Read(site.Map.Heartbeat).Value;

    /// <summary>Null while all is well.</summary>
    public string? Danger() => Blindness() ?? Rival() ?? Traffic() ?? Lever();

    private string? Blindness()
    {
        RetarderPoints own = map.Retarders[retarder.Index];
        Point?[] needed =
        [
            map.ClockMs, map.Heartbeat, map.PushingSpeedMps, own.StepInForce, own.Manual, .. map.RadarMps,
            .. map.Counters.Select(each => each.Count),
            .. map.Retarders.Where(each => each.IsLive).Select(each => each.FallbackStep),
        ];
        if (needed.OfType<Point>().Select(watch.Read)
            .FirstOrDefault(reading => reading.AgeMs is null or > BlindAfterMs) is { } blind)
        {
            string[] faults = watch.Links.First(link => link.Health.Name == blind.Link).Health.Faults;
            return $"{blind.Device} cannot be read on link {blind.Link}{(faults is [.., var last] ? $": {last}" : "")}";
        }

        if (Value(map.ClockMs) is var now && now != clock)
        {
            (clock, clockMovedAt) = (now, Stopwatch.GetTimestamp());
        }

        return Stopwatch.GetElapsedTime(clockMovedAt).TotalMilliseconds > BlindAfterMs ? "the PLC's clock stands still" : null;
    }

    private string? Rival() =>
        Value(map.Heartbeat) == Heartbeat ? null : "another controller is moving the heartbeat; stop its service first";

    private string? Traffic() =>
        site.Yard.Radars.FirstOrDefault(radar => Value(map.RadarMps[radar.Index]) is not null) is { } seeing
            ? $"the hump is not clear: radar {seeing.Id} sees a wagon"
        : site.Yard.Counters.FirstOrDefault(
            counter => Value(map.Counters[counter.Index].Count) != counts[counter.Index]) is { } counting
            ? $"the hump is not clear: counter {counting.Id} has counted an axle"
        : Math.Abs(Value(map.PushingSpeedMps) ?? 0) > StandingMps ? "the hump is not clear: a train is being pushed"
        : !countsMayDiffer && AxlesOnHump() is not 0 and var axles
            ? $"the hump is not clear: the first counter and the last ones differ by {axles} axles. If they were not "
                + $"zeroed together, "
                + "and you have seen that the hump is clear, give --counts-differ"
        : null;

    private string? Lever() =>
        map.Retarders[retarder.Index].Manual is { } lever && Value(lever) == 1
            ? $"the lever of {retarder.Id} is on manual"
            : null;

    /// <summary>Those counted in at the crest, less those counted out on every route.</summary>
    private long AxlesOnHump()
    {
        HashSet<AxleCounter> lasts = [.. site.Yard.Routes.Select(route => route.Counters[^1])];
        AxleCounter entry = site.Yard.Routes[0].Counters[0];
        AxleCounter[] exits = [.. site.Yard.Routes.Select(route => route.Counters.First(lasts.Contains)).Distinct()];
        Point[] points = [.. exits.Prepend(entry).Select(counter => map.Counters[counter.Index].Count)];
        long wrap =
            (long)points.Select(point => new BigInteger(point.WrapsAt ?? 1 << 16)).Aggregate(BigInteger.GreatestCommonDivisor);
        long axles = Math.Abs((long)(Value(points[0]) ?? 0) - points[1..].Sum(point => (long)(Value(point) ?? 0))) % wrap;
        return Math.Min(axles, wrap - axles);
    }

    private double? Value(Point point) => watch.Read(point).Value;
}
