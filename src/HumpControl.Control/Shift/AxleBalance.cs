using HumpControl.Control.Cuts;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Shift;

/// <summary>While shunting, the axles that have come onto the hump at either end less those that have left it.</summary>
internal sealed class AxleBalance(Yard yard, AlarmBoard board)
{
    private readonly int top = yard.Routes[0].Counters[0].Index;
    private readonly int[] bottoms = [.. yard.Routes.Select(route => route.Counters[^1].Index).Distinct()];
    private int whenClear;

    /// <summary>Stalled cuts that the locomotive is to fetch are on the hump already.</summary>
    public void Open(FieldInputs field, ReadOnlySpan<Cut> cuts)
    {
        whenClear = Net(field);
        foreach (Cut cut in cuts)
        {
            whenClear -= cut.Progress.AxlesCounted[0] - cut.Progress.AxlesCounted[cut.Route.Counters.Length - 1];
        }
    }

    /// <summary>With a failed counter among them the sum means nothing, and the operator's word has to do.</summary>
    public bool ShowsClear(FieldInputs field)
    {
        bool isUnsound = board.Stands(Alarm.CounterFailed, top);
        foreach (int bottom in bottoms)
        {
            isUnsound |= board.Stands(Alarm.CounterFailed, bottom);
        }

        return isUnsound || Net(field) == whenClear;
    }

    private int Net(FieldInputs field)
    {
        int net = field.Counters[top].Count;
        foreach (int bottom in bottoms)
        {
            net -= field.Counters[bottom].Count;
        }

        return net;
    }
}
