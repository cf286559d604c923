using HumpControl.Office.Trains;
using HumpControl.Rig.OfficeClients;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Staff;

/// <summary>
/// The operator's work while the humping stands. A task that takes time yields once for each scan that it waits.
/// </summary>
internal sealed class OperatorTasks(Yard yard, Hump hump, StaffOrders orders, Equipment without)
{
    /// <summary>Time for the retarders to open and the switches to throw.</summary>
    private const int BeforeShuntingMs = 5000;

    private const int SettingAsideMs = 60_000;

    private const int CleaningMs = 120_000;

    /// <summary>Time for the controller to look at each waiting cut again.</summary>
    public const int LookingAgainMs = 20_000;

    /// <summary>Those that an alarm has called fouled.</summary>
    public HashSet<Retarder> Suspected { get; } = [];

    /// <summary>Set aside or let go.</summary>
    public int CutsHeld { get; private set; }

    public int CutsSetAside { get; private set; }

    public int CutsRetargeted { get; private set; }

    public bool NoHumpCutIsNext => hump.Traffic is { FreeCount: 0, Bodies: [{ Cuts: [{ Handling: Handling.NoHump }] }, ..] };

    /// <summary>Gives the controller what the yard has no device to measure.</summary>
    public void TypeIn(TrueTrain train)
    {
        if (without.HasFlag(Equipment.Weather))
        {
            orders.Give(Order.SetWeather, new OrderDetail(Weather: train.Weather));
        }

        foreach (Route route in without.HasFlag(Equipment.Gauges) ? yard.Routes : [])
        {
            orders.Give(
                Order.SetFreeLength, new OrderDetail(route.Track, FreeLengthM: Math.Max(0, hump.Bowl.FreeLengthM(route))));
        }
    }

    /// <summary>
    /// Sends every cut that is bound for a closed track, and can still be sent elsewhere, to the roomiest open one.
    /// </summary>
    /// <returns>How many there were.</returns>
    public int Retarget(int trainId)
    {
        int before = CutsRetargeted;
        foreach (Body body in hump.Traffic.Bodies.Where(body => orders.IsClosed(body.Route) && IsUncounted(body)))
        {
            if (yard.Routes.Where(route => !orders.IsClosed(route)).MaxBy(hump.Bowl.SpareM) is not { } open)
            {
                throw new RigException("Every track is closed.");
            }

            hump.AxleTriggers.Divert(body, open);
            foreach (Cut cut in body.Cuts)
            {
                cut.Intended = open;
                orders.Give(Order.Retarget, new OrderDetail(open.Track, Train: trainId, Cut: cut.Planned.Cut));
                CutsRetargeted++;
            }
        }

        return CutsRetargeted - before;
    }

    public IEnumerable<object?> CleanRetarders()
    {
        Retarder[] fouled = [.. hump.Beams.Fouled.Union(Suspected)];
        foreach (object? scan in Wait(fouled is [] ? 0 : CleaningMs))
        {
            yield return scan;
        }

        Suspected.Clear();
        foreach (Retarder retarder in fouled)
        {
            hump.Beams.Clean(retarder);
            orders.Give(Order.Cleaned, new OrderDetail(Retarder: retarder.Index));
        }
    }

    /// <param name="wagonsGone">Those that were humped before the plan's list was queued.</param>
    public PlannedCut[] HeldOnTrain(TrainPlan? plan, int wagonsGone, bool withNoHump) =>
    [
        .. (plan?.Cuts ?? []).Where(cut =>
            hump.Traffic.BodyWith(wagonsGone + cut.FirstWagon) is { } body && hump.Traffic.IsPushed(body)
            && (cut.IsHeld || (withNoHump && body.Cuts[0].Handling == Handling.NoHump))),
    ];

    public void LetGo(int trainId, PlannedCut[] held)
    {
        foreach (PlannedCut planned in held)
        {
            orders.Give(Order.LetGo, new OrderDetail(Train: trainId, Cut: planned.Cut));
            foreach (Cut cut in hump.Traffic.Bodies.SelectMany(body => body.Cuts).Where(cut => cut.Planned.Cut == planned.Cut))
            {
                CutsHeld += cut.Incidents.HasFlag(Incidents.LetGo) ? 0 : 1;
                cut.Incidents |= Incidents.LetGo;
            }
        }
    }

    /// <summary>Returns the time that it takes to shunt so many held cuts out.</summary>
    public int CountSetAside(int held)
    {
        (CutsHeld, CutsSetAside) = (CutsHeld + held, CutsSetAside + held);
        return held * SettingAsideMs;
    }

    public IEnumerable<object?> DrawTrainBack()
    {
        foreach (object? scan in OrderShunting())
        {
            yield return scan;
        }

        hump.Pushed.DrawBack();
        while (hump.Pushed.IsDrawingBack)
        {
            yield return null;
        }
    }

    public IEnumerable<object?> SetAside()
    {
        foreach (object? scan in DrawTrainBack().Concat(Wait(SettingAsideMs)))
        {
            yield return scan;
        }

        TakeNoHumpCutAway();
    }

    public void TakeNoHumpCutAway()
    {
        if (NoHumpCutIsNext)
        {
            hump.Replace(hump.Traffic.Bodies[0]);
            CutsSetAside++;
        }
    }

    /// <param name="stopShown">A policy that has taken the order shows stop. Until then it is repeated.</param>
    public IEnumerable<object?> Shunt(Route into, Func<bool> stopShown)
    {
        hump.Interlocking.SetRoute(into, hump.ClockMs);
        do
        {
            foreach (object? scan in OrderShunting())
            {
                yield return scan;
            }
        }
        while (!stopShown());

        hump.Shunter.Send(into, hump.Bowl.StandingAtM(into));
        while (hump.Shunter.IsOut)
        {
            yield return null;
        }
    }

    public static IEnumerable<object?> Wait(int durationMs) => Enumerable.Repeat<object?>(null, durationMs / Scan.Ms);

    private IEnumerable<object?> OrderShunting()
    {
        orders.Give(Order.Shunt);
        return Wait(BeforeShuntingMs);
    }

    private bool IsUncounted(Body body) =>
        hump.Pushed.FrontOf(body) - body.Wagons[0].Wagon.AxleOffsetsM[0] < body.Route.Counters[0].AtM;
}
