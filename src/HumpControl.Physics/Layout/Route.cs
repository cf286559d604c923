namespace HumpControl.Physics.Layout;

/// <summary>A switch on a route, and the side that the route takes.</summary>
public readonly record struct Turnout(RailSwitch Switch, Side Side);

/// <summary>The retarders of one position along one route, from the top.</summary>
public sealed class BrakingPosition(int number, ImmutableArray<Retarder> retarders)
{
    public int Number { get; } = number;

    public ImmutableArray<Retarder> Retarders { get; } = retarders;

    public double FromM { get; } = retarders[0].FromM;

    public double ToM { get; } = retarders[^1].ToM;
}

/// <summary>The way from the crest to one track. Every list runs from the top down.</summary>
public sealed class Route
{
    internal Route(int index, Section end, double bearingDeg)
    {
        var path = new List<Section>();
        for (Section? section = end; section is not null; section = section.After)
        {
            path.Insert(0, section);
        }

        Index = index;
        Track = end.Track ?? throw new ArgumentException("A route ends in a track.", nameof(end));
        Sections = [.. path];
        Retarders = [.. path.SelectMany(section => section.Retarders).OrderBy(retarder => retarder.FromM)];
        Radars = [.. path.SelectMany(section => section.Radars).OrderBy(radar => radar.FromM)];
        Counters = [.. path.SelectMany(section => section.Counters).OrderBy(counter => counter.AtM)];
        Positions =
            [.. Retarders.GroupBy(retarder => retarder.Position).Select(group => new BrakingPosition(group.Key, [.. group]))];
        Turnouts = [.. TurnoutsOf(path)];
        BowlFromM = Math.Max(Positions[^1].ToM, end.After is null ? 0 : end.FromM);
        double footM = path.SelectMany(section => section.Profile).LastOrDefault(grade => grade.FallPermille >= 0).ToM;
        FootM = footM > BowlFromM ? footM : EndM;
        Alignment = new Alignment(this, bearingDeg);
    }

    /// <summary>Its place in <see cref="Yard.Routes"/>.</summary>
    public int Index { get; }

    public int Track { get; }

    public ImmutableArray<Section> Sections { get; }

    public ImmutableArray<Retarder> Retarders { get; }

    public ImmutableArray<BrakingPosition> Positions { get; }

    public ImmutableArray<Radar> Radars { get; }

    public ImmutableArray<AxleCounter> Counters { get; }

    public ImmutableArray<Turnout> Turnouts { get; }

    public Alignment Alignment { get; }

    /// <summary>Where free length is measured from: the last retarder's far end, or the track's start if that is later.</summary>
    public double BowlFromM { get; }

    public double EndM => Sections[^1].ToM;

    /// <summary>The foot of the rise that ends the track, or its end if it has none.</summary>
    public double FootM { get; }

    /// <summary>Nothing is counted on that the yard file does not show.</summary>
    public FarEnd FarEnd =>
        Sections[^1].FarEnd ?? (Sections[^1].Profile[^1].FallPermille < 0 ? FarEnd.CounterSlope : FarEnd.Nothing);

    /// <summary>The first radar whose zone holds the whole of a retarder.</summary>
    public Radar? RadarOver(Retarder retarder)
    {
        foreach (Radar radar in Radars)
        {
            if (radar.FromM <= retarder.FromM && radar.ToM >= retarder.ToM)
            {
                return radar;
            }
        }

        return null;
    }

    /// <summary>Null if the route does not pass that switch.</summary>
    public Side? SideAt(RailSwitch railSwitch)
    {
        foreach (Turnout turnout in Turnouts)
        {
            if (turnout.Switch == railSwitch)
            {
                return turnout.Side;
            }
        }

        return null;
    }

    /// <summary>The switch at which the two routes part; null if they are the same route.</summary>
    public RailSwitch? DividingSwitch(Route other)
    {
        for (int depth = 0; depth < Turnouts.Length; depth++)
        {
            if (Turnouts[depth].Side != other.Turnouts[depth].Side)
            {
                return Turnouts[depth].Switch;
            }
        }

        return null;
    }

    private static IEnumerable<Turnout> TurnoutsOf(List<Section> path)
    {
        foreach (Section section in path)
        {
            if (section is { After.Switch: { } railSwitch, Branch: { } side })
            {
                yield return new Turnout(railSwitch, side);
            }
        }
    }
}
