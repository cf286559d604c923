using HumpControl.Field.Registers;

namespace HumpControl.Rig.World;

/// <summary>
/// Throws each switch as soon as its locked zone is clear. With routing it knows the way only from the controller's registers;
/// without, it stands in for a yard that has the plan from elsewhere.
/// </summary>
internal sealed class Interlocking(Yard yard, Routing routing, FieldInputs readings)
{
    public const int ThrowMs = 600;

    private readonly Side[] sides = new Side[yard.Switches.Length];
    private readonly Body?[] due = new Body?[yard.Switches.Length];
    private readonly Side?[] wanted = new Side?[yard.Switches.Length];
    private readonly List<(int Switch, long DoneAtMs)> throws = [];
    private readonly RouteMemory memory = new(yard, readings);
    private bool needsReview;

    public Routing Routing => routing;

    /// <summary>Each of these switches does not throw for that cut, or with null for any.</summary>
    public HashSet<(RailSwitch Switch, Cut? Cut)> Failing { get; } = [];

    /// <summary>A cut that enters during a throw goes the new way.</summary>
    public Side SideOf(RailSwitch railSwitch) => sides[railSwitch.Index];

    /// <summary>The next body to reach a switch, or the one that is on it.</summary>
    public Body? DueAt(RailSwitch railSwitch) => due[railSwitch.Index];

    /// <summary>
    /// It is clear, and wanted on the other side. A zone counts as held from a cut's first axle to its last, so no switch throws
    /// under a long wagon.
    /// </summary>
    public bool ShouldThrow(RailSwitch railSwitch) => wanted[railSwitch.Index] is { } side && side != SideOf(railSwitch)
        && (routing == Routing.None || !(DueAt(railSwitch)?.FirstAxleM >= railSwitch.LockedFromM));

    /// <summary>A cut has entered or left a zone, or its route has changed.</summary>
    public void Notify() => needsReview = true;

    /// <param name="bodies">In humping order.</param>
    /// <param name="asked">Null while the heartbeat stands.</param>
    public void Advance(List<Body> bodies, PlcCommands? asked, long clockMs)
    {
        while (throws.Count > 0 && throws[0].DoneAtMs <= clockMs)
        {
            int done = throws[0].Switch;
            throws.RemoveAt(0);
            Show(yard.Switches[done]);
        }

        if (needsReview || routing != Routing.None)
        {
            needsReview = false;
            Review(bodies, asked);
            foreach (RailSwitch railSwitch in yard.Switches)
            {
                if (ShouldThrow(railSwitch) && !Failing.Contains((railSwitch, DueAt(railSwitch)?.Cuts[0]))
                    && !Failing.Contains((railSwitch, null)))
                {
                    Throw(railSwitch, wanted[railSwitch.Index]!.Value, clockMs);
                }
            }
        }
    }

    /// <summary>Sets a whole route by hand, with the hump clear.</summary>
    public void SetRoute(Route route, long clockMs)
    {
        foreach ((RailSwitch railSwitch, Side side) in route.Turnouts.Where(turnout => SideOf(turnout.Switch) != turnout.Side))
        {
            Throw(railSwitch, side, clockMs);
        }
    }

    /// <summary>Makes its detection show how it lies.</summary>
    public void Show(RailSwitch railSwitch) => readings.Switches[railSwitch.Index] =
        throws.Exists(underWay => underWay.Switch == railSwitch.Index) ? SwitchReading.Moving
        : SideOf(railSwitch) == Side.Left ? SwitchReading.Left
        : SwitchReading.Right;

    private void Review(List<Body> bodies, PlcCommands? asked)
    {
        Array.Clear(due);
        Array.Clear(wanted);
        foreach (Body body in bodies)
        {
            foreach ((RailSwitch railSwitch, Side side) in body.Route.Turnouts)
            {
                if (due[railSwitch.Index] is null && body.LastAxleM < railSwitch.LockedToM)
                {
                    (due[railSwitch.Index], wanted[railSwitch.Index]) = (body, routing == Routing.None ? side : null);
                }
            }
        }

        if (routing == Routing.Tracks)
        {
            memory.SetRoutes(bodies, asked, wanted);
        }

        foreach ((int index, SwitchRequest request) in routing == Routing.Switches ? asked?.SwitchRequests.Index() ?? [] : [])
        {
            wanted[index] = request == SwitchRequest.Left ? Side.Left : request == SwitchRequest.Right ? Side.Right : null;
        }
    }

    private void Throw(RailSwitch railSwitch, Side side, long clockMs)
    {
        sides[railSwitch.Index] = side;
        throws.RemoveAll(underWay => underWay.Switch == railSwitch.Index);
        throws.Add((railSwitch.Index, clockMs + ThrowMs));
        Show(railSwitch);
    }
}
