using System.Runtime.InteropServices;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Guarding;

/// <summary>
/// The axles on the hump in humping order: each one's load, and the counters it is between. It uses no speed but the
/// highest allowed, so it knows bounds on a place and never the place.
/// </summary>
internal sealed class AxleQueue(Yard yard)
{
    /// <summary>The longest train, of eight-axle wagons: a route with no counter past its retarders keeps its axles.</summary>
    private const int MostAxles = WagonGeometry.MostAxles * HumpList.MaxWagons;

    /// <summary>How much closer than on paper bunched couplers bring two axles.</summary>
    private const double SlackM = 1;

    private readonly double fastestMps = yard.Retarders.Max(retarder => retarder.Type.MaxEntrySpeedMps);

    // Stryker disable once Linq: every retarder is on some route, so First and FirstOrDefault are the same.
    private readonly Route[] routeThrough =
        [.. yard.Retarders.Select(retarder => yard.Routes.First(route => route.Retarders.Contains(retarder)))];

    private readonly List<Axle> onHump = new(MostAxles);
    private readonly Axle[] lastCounted = new Axle[yard.Counters.Length];
    private readonly long[,] lastShownMs = new long[yard.Switches.Length, 2];

    private Span<Axle> Axles => CollectionsMarshal.AsSpan(onHump);

    /// <summary>The lightest wheel load on the hump; null if it is clear.</summary>
    public double? LightestN()
    {
        double lightestN = double.PositiveInfinity;
        foreach (ref readonly Axle axle in Axles)
        {
            lightestN = Math.Min(lightestN, axle.LoadN);
        }

        return double.IsFinite(lightestN) ? lightestN : null;
    }

    /// <summary>The lightest wheel load that may be between a place and a retarder's far end; null if none may.</summary>
    public double? LightestBetweenN(double fromM, Retarder retarder, long nowMs)
    {
        double lightestN = double.PositiveInfinity;
        Axle head = default;
        foreach (ref readonly Axle axle in Axles)
        {
            head = axle.Run == head.Run && axle.Passed == head.Passed ? head : axle;
            double fastestM = axle.LastCounter.AtM + fastestMps * (nowMs - axle.PassedMs) / 1000;
            if (fastestM >= fromM && NearestM(axle) < retarder.ToM && FarthestM(axle, head, retarder) + SlackM >= fromM)
            {
                lightestN = Math.Min(lightestN, axle.LoadN);
            }
        }

        return double.IsFinite(lightestN) ? lightestN : null;
    }

    /// <summary>Whether some axle has yet to be counted past a place.</summary>
    public bool HasAxleBefore(double placeM) => onHump.Count > 0 && onHump[^1].LastCounter.AtM <= placeM;

    public void See(RailSwitch railSwitch, SwitchReading reading, long nowMs)
    {
        if (reading is SwitchReading.Left or SwitchReading.Right)
        {
            lastShownMs[railSwitch.Index, (int)(reading == SwitchReading.Left ? Side.Left : Side.Right)] = nowMs;
        }
    }

    /// <summary>Adds the axle that the first counter is about to count, if there is room.</summary>
    public void Admit(in Axle axle)
    {
        if (onHump.Count < MostAxles)
        {
            onHump.Add(axle);
        }
    }

    /// <summary>The last axle in has gone back over the first counter.</summary>
    public void TakeBack() => CollectionsMarshal.SetCount(onHump, Math.Max(0, onHump.Count - 1));

    /// <summary>
    /// Moves on the first axle that is due at a counter. False if none is, or if another may have been counted.
    /// </summary>
    public bool Count(AxleCounter counter, double passedMs)
    {
        for (int index = 0; index < onHump.Count; index++)
        {
            Axle axle = onHump[index];
            if (axle.Route.Counters.IndexOf(counter) == axle.Passed)
            {
                bool isSure = !HasStray(Axles[..index], axle);
                onHump[index] = lastCounted[counter.Index] = axle with { Passed = axle.Passed + 1, PassedMs = passedMs };
                if (counter == axle.Route.Counters[^1] && counter.AtM >= axle.Route.Retarders[^1].ToM)
                {
                    onHump.RemoveAt(index);
                }

                return isSure;
            }
        }

        return false;
    }

    /// <summary>
    /// Gives a load to the first axle that is due at the scale, unless the list is lighter. False if none is due.
    /// </summary>
    public bool Weigh(double scaleM, double loadN)
    {
        foreach (ref Axle axle in Axles)
        {
            if (!axle.IsWeighed && axle.LastCounter.AtM <= scaleM)
            {
                axle = axle with { IsWeighed = true, LoadN = Math.Min(axle.ListedN, loadN) };
                return true;
            }
        }

        return false;
    }

    /// <param name="keepsTrain">Keep the axles so near the crest that they may be on a train that was stopped.</param>
    public void Clear(bool keepsTrain)
    {
        for (int index = onHump.Count - 1; index >= 0; index--)
        {
            if (!keepsTrain || onHump[index].LastCounter.AtM > onHump[index].Route.Retarders[0].FromM / 2)
            {
                onHump.RemoveAt(index);
            }
        }
    }

    private static double NextCounterM(Route route, int passed) =>
        passed < route.Counters.Length ? route.Counters[passed].AtM : double.PositiveInfinity;

    /// <summary>It is past its last counter by at least as much of its run as has been counted there since.</summary>
    private double NearestM(in Axle axle)
    {
        ref readonly Axle latest = ref lastCounted[axle.LastCounter.Index];
        return axle.LastCounter.AtM + (latest.Run == axle.Run ? Math.Max(0, latest.OffsetM - axle.OffsetM - SlackM) : 0);
    }

    /// <summary>How far the counters let an axle have come along a retarder's line.</summary>
    /// <param name="head">The first axle of its run that is due at the same counter, and so is still short of it.</param>
    private double FarthestM(in Axle axle, in Axle head, Retarder retarder)
    {
        if (axle.Route.Retarders.Contains(retarder))
        {
            return NextCounterM(axle.Route, axle.Passed) - (axle.OffsetM - head.OffsetM);
        }

        Route line = routeThrough[retarder.Index];
        return MayStrayOnto(line, axle) ? NextCounterM(line, axle.Passed) : double.NegativeInfinity;
    }

    private bool HasStray(ReadOnlySpan<Axle> earlier, in Axle due)
    {
        foreach (ref readonly Axle other in earlier)
        {
            if (other.Passed == due.Passed && MayStrayOnto(due.Route, other))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether an axle was last counted on another route too, and the switch between the two has not lain its way since.
    /// </summary>
    private bool MayStrayOnto(Route line, in Axle axle) =>
        line.Counters.Contains(axle.LastCounter) && axle.Route.DividingSwitch(line) is { } dividing
        && lastShownMs[dividing.Index, (int)axle.Route.SideAt(dividing)!] < axle.PassedMs;
}
