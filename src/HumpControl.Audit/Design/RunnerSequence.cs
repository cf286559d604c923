namespace HumpControl.Audit.Design;

/// <summary>
/// A switch, or a retarder that serves several tracks, which one cut must leave some time before the next enters.
/// </summary>
internal sealed record Zone(Device Device, double FromM, double ToM, double NeededS);

/// <summary>The time for which a zone is empty between two runners; negative if they are in it together.</summary>
/// <param name="IsBlocked">A runner stops before it has left the zone, so there is no interval, and both are given as 0.</param>
internal sealed record Passage(Zone Zone, double BadThenGoodS, double GoodThenBadS, bool IsBlocked)
{
    public double SpareS => Math.Min(BadThenGoodS, GoodThenBadS) - Zone.NeededS;
}

/// <summary>
/// Bad, good and bad runners humped in a row along one route, as far as its last switch. The bad ones roll free, and the
/// good one is braked so as to leave the most time at the tightest place.
/// </summary>
internal sealed class RunnerSequence
{
    /// <summary>Hump design practice, for the track circuit to clear and the throw to begin.</summary>
    private const double SwitchIntervalS = 1;

    // The shares of a ceiling that are tried: in the lowest hump position, and in all those above it together.
    private const int FineShares = 128;
    private const int CoarseShares = 4;

    private readonly RunnerRoll bad;
    private readonly RunnerRoll good;
    private readonly int positions;
    private readonly double toM;

    /// <param name="route">One with a switch.</param>
    public RunnerSequence(Yard yard, Route route, Runners runners, Weather winter)
    {
        double partingM = route.Turnouts[^1].Switch.LockedFromM;
        Zones =
        [
            .. route.Turnouts.Select(
                each => new Zone(each.Switch, each.Switch.LockedFromM, each.Switch.LockedToM, SwitchIntervalS)),
            .. route.Retarders.Where(each => each.FromM < partingM)
                .Select(each => new Zone(each, each.FromM, each.ToM, Math.Max(each.Type.ApplyS, each.Type.ReleaseS))),
        ];
        (bad, good) = (new RunnerRoll(yard, route, runners.Bad, winter), new RunnerRoll(yard, route, runners.Good, winter));
        positions = route.Positions.Count(position => position.FromM < partingM);
        toM = Zones.Max(zone => zone.ToM) + runners.Bad.LengthM;
    }

    public ImmutableArray<Zone> Zones { get; }

    public Passage[] Best(double humpingMps) =>
        Tried(humpingMps).MaxBy(passages => passages.Where(each => !each.IsBlocked).Min(each => (double?)each.SpareS))!;

    public bool Clears(double humpingMps) => Tried(humpingMps).Any(passages => passages.All(passage => passage.SpareS >= 0));

    private IEnumerable<Passage[]> Tried(double humpingMps)
    {
        Trace free = bad.Unbraked(humpingMps, toM);
        for (int upper = 0; upper <= (positions > 1 ? CoarseShares : 0); upper++)
        {
            Trace Braked(int lowest) => good.Braked(humpingMps, toM, [.. Enumerable.Range(1, positions)
                .Select(position => position < positions ? upper / (double)CoarseShares : lowest / (double)FineShares)]);

            // Braking gives the good runner more time behind the first bad one, and less before the second.
            int balanced =
                Bisection.Last(0, positions > 0 ? FineShares + 1 : 0, share => WantsBraking(free, Braked(share), humpingMps));
            Trace braked = Braked(balanced);
            if (upper == 0 || braked.End.FrontM >= toM)
            {
                yield return Passages(free, braked, humpingMps);
            }
        }
    }

    private bool WantsBraking(Trace free, Trace braked, double humpingMps)
    {
        Passage[] open = [.. Passages(free, braked, humpingMps).Where(passage => !passage.IsBlocked)];
        return braked.End.FrontM >= toM && open.Length > 0
            && open.Min(each => each.BadThenGoodS - each.Zone.NeededS) < open.Min(each => each.GoodThenBadS - each.Zone.NeededS);
    }

    private Passage[] Passages(Trace free, Trace braked, double humpingMps)
    {
        AxleOffsets axlesM = bad.Runner.Wagon.AxleOffsetsM;
        double? IntervalS(Zone zone, Trace ahead, Trace behind) =>
            bad.Runner.LengthM / humpingMps + behind.At(zone.FromM + axlesM[0])?.TimeS - ahead.At(zone.ToM + axlesM[^1])?.TimeS;

        return
        [
            .. Zones.Select(zone => (IntervalS(zone, free, braked), IntervalS(zone, braked, free)) is ({ } firstS, { } secondS)
                ? new Passage(zone, firstS, secondS, IsBlocked: false)
                : new Passage(zone, 0, 0, IsBlocked: true)),
        ];
    }
}
