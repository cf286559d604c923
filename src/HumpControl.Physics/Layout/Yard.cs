using HumpControl.Physics.Forces;
using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Layout;

public sealed record Limits(double CouplingSpeedMps, double WheelOnRail, double WheelOnShoe)
{
    /// <summary>A coupling above this is an accident, and not only a fault of the braking.</summary>
    public const double HardCouplingMps = 2.2;
}

/// <summary>
/// A hump and its bowl. The sections must already be a sound tree, as the yard file's reader makes sure: every
/// route ends in a track, passes a counter on the common line first, and has a retarder.
/// </summary>
public sealed class Yard
{
    public const double DefaultMaxHumpingSpeedMps = 2.2;
    public const int DefaultMaxCutWagons = 10;

    /// <param name="bearingDeg">The compass direction of rolling at the crest.</param>
    /// <param name="sections">In the order of the yard file, which numbers the devices and routes.</param>
    public Yard(double bearingDeg, ImmutableArray<Section> sections)
    {
        BearingDeg = bearingDeg;
        Sections = sections;
        Retarders = Numbered(sections.SelectMany(section => section.Retarders));
        Radars = Numbered(sections.SelectMany(section => section.Radars));
        Counters = Numbered(sections.SelectMany(section => section.Counters));
        Switches = Numbered(sections.Select(section => section.Switch).OfType<RailSwitch>());
        Scale = sections.Select(section => section.Scale).OfType<Scale>().SingleOrDefault();
        Routes =
            [.. sections.Where(section => section.Track is not null).Select((end, index) => new Route(index, end, bearingDeg))];
        foreach (Section section in sections.Where(section => section.Switch is { FoulingM: 0 }))
        {
            RailSwitch points = section.Switch!;
            double foulingM = (Innermost(points, Side.Left), Innermost(points, Side.Right)) is ({ } left, { } right)
                ? FoulingPoint.Between(left, right, section.ToM)
                : 0;
            points.FoulingM = Math.Max(points.LockedToM, foulingM);
        }

        Device?[] devices = [.. Retarders, .. Radars, .. Counters, Scale];
        Calibrated = [.. devices.OfType<Device>().Select(device => device.Id), .. Routes.Select(route => route.Sections[^1].Id)];
    }

    public required string Name { get; init; }

    public required double HumpingSpeedMps { get; init; }

    public required Limits Limits { get; init; }

    public double MaxHumpingSpeedMps { get; init; } = DefaultMaxHumpingSpeedMps;

    public int MaxCutWagons { get; init; } = DefaultMaxCutWagons;

    public Condition Condition { get; init; } = Condition.Poor;

    public ImmutableArray<WagonType> WagonTypes { get; init; } = WagonType.Standard;

    /// <summary>The yard file that this was read from, which a recording keeps. It is empty for a yard built in code.</summary>
    public string FileText { get; init; } = "";

    public double BearingDeg { get; }

    public ImmutableArray<Section> Sections { get; }

    public ImmutableArray<Retarder> Retarders { get; }

    public ImmutableArray<Radar> Radars { get; }

    public ImmutableArray<AxleCounter> Counters { get; }

    public ImmutableArray<RailSwitch> Switches { get; }

    public Scale? Scale { get; }

    /// <summary>One for each track.</summary>
    public ImmutableArray<Route> Routes { get; }

    /// <summary>
    /// The ids of all that has a calibration of its own. A track's section stands for its gauge and its profile.
    /// </summary>
    public ImmutableArray<string> Calibrated { get; }

    /// <summary>What an unknown axle counts as: a wheel of the lightest empty wagon that may come.</summary>
    public double EmptyWheelLoadN => field > 0
        ? field
        : field = WagonTypes.Min(type => new Wagon(type, new Wagon(type, type.TareKg).LeastTareKg).WheelLoadN);

    /// <summary>The static rule with the allowed force halved, which covers high friction, coupler forces and a gale.</summary>
    public int FallbackStep(RetarderType type, double wheelLoadN) => type.StaticStep(wheelLoadN, 2 * Limits.WheelOnShoe);

    /// <summary>For axles of which nothing is known.</summary>
    public int EmptyFallbackStep(Retarder retarder) => FallbackStep(retarder.Type, EmptyWheelLoadN);

    public Route? RouteTo(int track)
    {
        foreach (Route route in Routes)
        {
            if (route.Track == track)
            {
                return route;
            }
        }

        return null;
    }

    /// <summary>Where a cut bound along <paramref name="intended"/> goes once a switch has led it to the other side.</summary>
    public Route Diverted(Route intended, RailSwitch wrong)
    {
        Side? taken = intended.SideAt(wrong) == Side.Left ? Side.Right : Side.Left;
        Route? nearest = null;
        foreach (Route route in Routes)
        {
            if (route.SideAt(wrong) == taken
                && (nearest is null || Math.Abs(route.Index - intended.Index) < Math.Abs(nearest.Index - intended.Index)))
            {
                nearest = route;
            }
        }

        return nearest ?? throw new InvalidOperationException($"Switch {wrong.Id} has only one branch.");
    }

    /// <summary>The route that takes one side of a switch, and then keeps towards the other.</summary>
    private Route? Innermost(RailSwitch points, Side side) => Routes.FirstOrDefault(route =>
        route.SideAt(points) == side
        && route.Turnouts.SkipWhile(turnout => turnout.Switch != points).Skip(1).All(turnout => turnout.Side != side));

    private static ImmutableArray<T> Numbered<T>(IEnumerable<T> devices)
        where T : Device
    {
        ImmutableArray<T> all = [.. devices];
        for (int index = 0; index < all.Length; index++)
        {
            all[index].Index = index;
        }

        return all;
    }
}
