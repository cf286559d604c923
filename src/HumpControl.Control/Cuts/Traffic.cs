using System.Runtime.InteropServices;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Cuts;

/// <summary>Every cut that the controller knows of, in humping order, drawn from a pool that is filled at start.</summary>
internal sealed class Traffic
{
    /// <summary>Room for a longest train of single wagons, and for the cuts of the one before.</summary>
    public const int MostCuts = HumpList.MaxWagons + 80;

    private const int SpareForPartings = 10;

    private readonly Stack<Cut> spare = new(MostCuts);
    private readonly Queue<Cut> waiting = new(MostCuts);
    private readonly List<Cut> moving = new(MostCuts);
    private int partings;

    public Traffic(Yard yard, Bounds bounds)
    {
        for (int count = 0; count < MostCuts; count++)
        {
            spare.Push(new Cut(bounds, yard.Routes[0]));
        }
    }

    /// <summary>Cuts near the crest, on the hump or rolling in the bowl. On any one line, the earlier is the farther on.</summary>
    public ReadOnlySpan<Cut> Moving => CollectionsMarshal.AsSpan(moving);

    public Cut? NextWaiting => waiting.TryPeek(out Cut? cut) ? cut : null;

    public bool HasRoomForTrain => spare.Count >= HumpList.MaxWagons + SpareForPartings;

    public Cut TakeSpare() => spare.Pop();

    public void Queue(Cut planned) => waiting.Enqueue(planned);

    public void AdmitNext()
    {
        Cut cut = waiting.Dequeue();
        cut.Stage = Stage.Pushed;
        moving.Add(cut);
    }

    /// <summary>The nearest earlier cut still moving to the same track.</summary>
    public Cut? AheadInTrack(Cut cut)
    {
        for (int index = moving.IndexOf(cut) - 1; index >= 0; index--)
        {
            if (moving[index].Route == cut.Route && moving[index].Stage != Stage.Ended)
            {
                return moving[index];
            }
        }

        return null;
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

    public void DropNextWaiting() => spare.Push(waiting.Dequeue());

    public void RemoveEnded()
    {
        for (int index = moving.Count - 1; index >= 0; index--)
        {
            if (moving[index].Stage == Stage.Ended)
            {
                spare.Push(moving[index]);
                moving.RemoveAt(index);
                partings = Math.Max(0, partings - 1);
            }
        }
    }
}
