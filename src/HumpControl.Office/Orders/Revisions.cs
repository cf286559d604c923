using HumpControl.Control.Faults;

namespace HumpControl.Office.Orders;

/// <summary>
/// Counts the changes that an order must not undo unseen. An order that names the count which its sender saw is refused if its
/// own subject has changed since. Stops, closures and lockouts have none, and so are never refused.
/// </summary>
public sealed class Revisions
{
    private const int UnsavedChanges = 1000;

    private static readonly DateTimeOffset CountedFrom = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Dictionary<(Why Kind, Order Of, int Which), int> changedAt = [];

    /// <summary>What was seen before a restart vouches for nothing.</summary>
    private int first = 1;

    public int Current { get; private set; } = 1;

    /// <summary>None if it may go ahead.</summary>
    public Why Against(Order order, in OrderDetail detail, int? seen) =>
        seen is not null && SubjectOf(order, detail) is { } subject
        && (seen < changedAt.GetValueOrDefault(subject, first) || seen > Current)
            ? subject.Kind
            : Why.None;

    /// <summary>For an order that has added to, or said again, what <paramref name="undoneBy"/> would end.</summary>
    public int Count(Order undoneBy, in OrderDetail detail) => changedAt[SubjectOf(undoneBy, detail)!.Value] = ++Current;

    /// <summary>
    /// It goes on well clear of the last run's count, which may have been ahead of the saved one, or not saved at all.
    /// </summary>
    internal void Restore(int saved, DateTimeOffset now) =>
        first = Current = Math.Max(saved + UnsavedChanges, (int)(now - CountedFrom).TotalSeconds);

    internal void File(in ControlEvent happened)
    {
        switch (happened)
        {
            case { Kind: EventKind.OrderDone, Order: Order.Stop or Order.Shunt }:
            case { Kind: EventKind.Alarm } when FaultTable.Stops(happened.Alarm):
                Count(Order.Resume, default);
                break;
            case { Kind: EventKind.Alarm, Alarm: Alarm.RetarderFouled }:
                Count(Order.Cleaned, new(Retarder: happened.Device));
                break;
            case { Kind: EventKind.EnteredTrack }:
                Count(Order.SetFreeLength, new(happened.Track));
                break;
        }
    }

    private static (Why Kind, Order Of, int Which)? SubjectOf(Order order, in OrderDetail detail) => order switch
    {
        Order.Start or Order.Resume or Order.Shunt or Order.Withdraw => (Why.StoppedMeanwhile, Order.Resume, 0),
        Order.OpenTrack => (Why.RestrictedMeanwhile, order, detail.Track),
        Order.ReturnToService or Order.Cleaned => (Why.RestrictedMeanwhile, order, detail.Retarder),
        Order.SetFreeLength => (Why.TrackChanged, order, detail.Track),
        _ => null,
    };
}
