using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Operating;

/// <summary>While shunting, the axles that have come onto the hump at either end less those that have left it.</summary>
internal sealed class AxleBalance(Yard yard, AlarmBoard board)
{
    private readonly int top = yard.Routes[0].Counters[0].Index;

    // On each route, the first counter that is some route's last, so that no axle is counted out twice.
    private readonly int[] bottoms =
        [.. yard.Routes.Select(
            route => route.Counters.First(counter => yard.Routes.Any(any => any.Counters[^1] == counter)).Index).Distinct()];

    /// <summary>Null after a restart during shunting, when nothing tells what is on the hump.</summary>
    private int? atOpening;

    public bool IsOpen => atOpening is not null;

    public void Open(FieldInputs field) => atOpening = Net(field);

    /// <summary>With a failed counter among them the sum means nothing, and the operator's word has to do.</summary>
    public bool ShowsClear(FieldInputs field)
    {
        bool isUnsound = board.Stands(Alarm.CounterFailed, top);
        foreach (int bottom in bottoms)
        {
            isUnsound |= board.Stands(Alarm.CounterFailed, bottom);
        }

        // More may have left than came: stalled cuts that were fetched, or a train drawn back.
        return atOpening is { } before && (isUnsound || Net(field) <= before);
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
