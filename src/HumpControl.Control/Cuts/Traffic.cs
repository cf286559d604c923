using System.Runtime.InteropServices;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Cuts;

/// <summary>Every cut that the controller knows of, in humping order, drawn from a pool that is filled at start.</summary>
internal sealed class Traffic
{
    /// <summary>Room for a longest train of single wagons, and for the cuts of the one before.</summary>
    public const int MostCuts = HumpList.MaxWagons + 80;

    private const int SpareForPartings = 10;

    private readonly Stack<Cut> spare = new(MostCuts);
    private readonly List<Cut> waiting = new(MostCuts);
    private readonly List<Cut> moving = new(MostCuts);
    private readonly CutTables[] tables;
    private int partings;

    /// <param name="before">Its tables are used in place of new ones.</param>
    public Traffic(Yard yard, BufferSizes sizes, Traffic? before)
    {
        tables = before?.tables ?? [.. Enumerable.Range(0, MostCuts).Select(_ => new CutTables(sizes))];
        foreach (CutTables each in tables)
        {
            spare.Push(new Cut(sizes, each, yard.Routes[0]));
        }
    }

    /// <summary>
    /// Cuts near the crest, on the hump or rolling in the bowl. On any one line, the earlier is the farther on.
    /// </summary>
    public ReadOnlySpan<Cut> Moving => CollectionsMarshal.AsSpan(moving);

    /// <summary>Planned, and not yet near the crest.</summary>
    public ReadOnlySpan<Cut> Waiting => CollectionsMarshal.AsSpan(waiting);

    public Cut? NextWaiting => waiting.Count > 0 ? waiting[0] : null;

    /// <param name="insteadOfFrom">It, and the waiting cuts behind it in its train, will be given back first.</param>
    public bool HasRoomFor(int cuts, Cut? insteadOfFrom = null)
    {
        foreach (Cut cut in insteadOfFrom is null ? [] : Waiting)
        {
            cuts -= cut.Train == insteadOfFrom?.Train && cut.FirstWagon >= insteadOfFrom.FirstWagon ? 1 : 0;
        }

        return spare.Count >= cuts + SpareForPartings;
    }

    public Cut TakeSpare() => spare.Pop();

    public void GiveBack(Cut unused) => spare.Push(unused);

    /// <summary>An amended train's cuts go ahead of later trains'.</summary>
    public void Queue(Cut planned)
    {
        int place = waiting.Count;
        while (place > 0 && waiting[place - 1].Train > planned.Train)
        {
            place--;
        }

        waiting.Insert(place, planned);
    }

    public void AdmitNext()
    {
        waiting[0].On(CutTrigger.NearsCrest);
        moving.Add(waiting[0]);
        waiting.RemoveAt(0);
    }

    /// <summary>The nearest earlier cut still moving to the same track.</summary>
    public Cut? AheadInTrack(Cut cut)
    {
        for (int index = moving.IndexOf(cut) - 1; index >= 0; index--)
        {
            if (moving[index].Route == cut.Route && moving[index].State != CutState.Ended)
            {
                return moving[index];
            }
        }

        return null;
    }

    /// <summary>
    /// A cut that has stalled, or all but, in another's way along a route. It blocks both branches of a switch until it is past
    /// the fouling point.
    /// </summary>
    public Cut? StalledBefore(Cut cut, Route route)
    {
        foreach (Cut ahead in Moving[..moving.IndexOf(cut)])
        {
            if (ahead.IsStalling && ahead.RearmostM < (ahead.Route.DividingSwitch(route)?.FoulingM ?? double.MaxValue))
            {
                return ahead;
            }
        }

        return null;
    }

    /// <summary>Another cut off the train is so close that the two may have joined.</summary>
    public bool MayTouchAnother(Cut cut)
    {
        const double touchingM = 1.5;
        foreach (Cut other in moving)
        {
            if (other != cut && (other.IsRolling || other.IsInBowl)
                && other.RearM < cut.FrontM + touchingM && cut.RearM < other.FrontM + touchingM
                && Math.Max(cut.RearM, other.RearM) < (cut.Route.DividingSwitch(other.Route)?.LockedToM ?? double.MaxValue))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The cut whose last wagon was next before this cut's first in the train.</summary>
    public Cut? CoupledBefore(Cut cut) =>
        moving.IndexOf(cut) is var index and > 0 && moving[index - 1] is var ahead
        && ahead.Train == cut.Train && ahead.FirstWagon + ahead.Consist.Count == cut.FirstWagon
            ? ahead
            : null;

    /// <summary>A spare cut, placed next after another; null if there is none to spare.</summary>
    public Cut? InsertBehind(Cut ahead)
    {
        if (partings == SpareForPartings || !spare.TryPop(out Cut? cut))
        {
            return null;
        }

        moving.Insert(moving.IndexOf(ahead) + 1, cut);
        partings++;
        return cut;
    }

    public Cut? Find(int train, int number)
    {
        foreach (Cut cut in moving)
        {
            if (cut.Train == train && cut.Number == number)
            {
                return cut;
            }
        }

        foreach (Cut cut in waiting)
        {
            if (cut.Train == train && cut.Number == number)
            {
                return cut;
            }
        }

        return null;
    }

    /// <summary>Gives back a train's waiting cuts, from a wagon on.</summary>
    public void DropWaiting(int train, int fromWagon)
    {
        for (int index = waiting.Count - 1; index >= 0; index--)
        {
            if (waiting[index].Train == train && waiting[index].FirstWagon >= fromWagon)
            {
                DropWaiting(index);
            }
        }
    }

    public void DropWaiting(int index)
    {
        spare.Push(waiting[index]);
        waiting.RemoveAt(index);
    }

    public void RemoveEnded()
    {
        for (int index = moving.Count - 1; index >= 0; index--)
        {
            if (moving[index].State == CutState.Ended)
            {
                spare.Push(moving[index]);
                moving.RemoveAt(index);
                partings = Math.Max(0, partings - 1);
            }
        }
    }
}
