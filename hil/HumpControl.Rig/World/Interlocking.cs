namespace HumpControl.Rig.World;

/// <summary>Throws each switch for the next cut to reach it, as soon as its locked zone is clear.</summary>
internal sealed class Interlocking(SwitchReading[] readings)
{
    private const int ThrowMs = 600;

    private readonly Side[] sides = new Side[readings.Length];
    private readonly bool[] spokenFor = new bool[readings.Length];
    private readonly List<(int Switch, long DoneAtMs)> throws = [];
    private bool needsReview;

    /// <summary>Each of these switches does not throw for that cut.</summary>
    public HashSet<(RailSwitch Switch, Cut Cut)> Failing { get; } = [];

    /// <summary>A cut that enters during a throw goes the new way.</summary>
    public Side SideOf(RailSwitch railSwitch) => sides[railSwitch.Index];

    /// <summary>A cut has entered or left a zone, or its route has changed.</summary>
    public void Notify() => needsReview = true;

    /// <param name="bodies">In humping order.</param>
    public void Advance(List<Body> bodies, long clockMs)
    {
        while (throws.Count > 0 && throws[0].DoneAtMs <= clockMs)
        {
            readings[throws[0].Switch] = sides[throws[0].Switch] == Side.Left ? SwitchReading.Left : SwitchReading.Right;
            throws.RemoveAt(0);
        }

        if (needsReview)
        {
            needsReview = false;
            Array.Clear(spokenFor);
            foreach (Body body in bodies)
            {
                SetRoute(body, clockMs);
            }
        }
    }

    /// <summary>Sets a whole route by hand, with the hump clear.</summary>
    public void SetRoute(Route route, long clockMs)
    {
        foreach ((RailSwitch railSwitch, Side side) in route.Turnouts.Where(turnout => SideOf(turnout.Switch) != turnout.Side))
        {
            Throw(railSwitch.Index, side, clockMs);
        }
    }

    /// <summary>A zone counts as held from a cut's first axle to its last, so no switch throws under a long wagon.</summary>
    private void SetRoute(Body body, long clockMs)
    {
        foreach ((RailSwitch railSwitch, Side side) in body.Route.Turnouts)
        {
            int index = railSwitch.Index;
            if (!spokenFor[index] && body.LastAxleM < railSwitch.LockedToM)
            {
                spokenFor[index] = true;
                if (sides[index] != side && !Failing.Contains((railSwitch, body.Cuts[0])))
                {
                    Throw(index, side, clockMs);
                }
            }
        }
    }

    private void Throw(int index, Side side, long clockMs)
    {
        (sides[index], readings[index]) = (side, SwitchReading.Moving);
        throws.RemoveAll(underWay => underWay.Switch == index);
        throws.Add((index, clockMs + ThrowMs));
    }
}
