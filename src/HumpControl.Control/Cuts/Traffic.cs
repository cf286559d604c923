using System.Runtime.InteropServices;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Cuts;

/// <summary>Every cut that the controller knows of, in humping order, drawn from a pool that is filled at start.</summary>
internal sealed class Traffic
{
    /// <summary>Room for a longest train of single wagons, and for the cuts of the one before.</summary>
    public const int MostCuts = HumpList.MaxWagons + 70;

    private readonly Stack<Cut> spare = new(MostCuts);
    private readonly Queue<Cut> waiting = new(MostCuts);
    private readonly List<Cut> moving = new(MostCuts);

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

    public bool HasRoomForTrain => spare.Count >= HumpList.MaxWagons;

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

    public void RemoveEnded()
    {
        for (int index = moving.Count - 1; index >= 0; index--)
        {
            if (moving[index].Stage == Stage.Ended)
            {
                spare.Push(moving[index]);
                moving.RemoveAt(index);
            }
        }
    }
}
