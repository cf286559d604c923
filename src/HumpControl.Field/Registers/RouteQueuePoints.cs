namespace HumpControl.Field.Registers;

/// <summary>A queue for the yard's route memory, and its acknowledgement.</summary>
public sealed record RouteQueuePoints(
    Point TicketTaken, ImmutableArray<(Point Ticket, Point Cut, Point Track)> Places, Point IsValid)
{
    /// <summary>The queue's registers, which are neighbours.</summary>
    public const int Width = 3 * QueuedRoute.QueueLength + 1;

    public IEnumerable<Point> Commands =>
        Places.SelectMany(place => new[] { place.Ticket, place.Cut, place.Track }).Append(IsValid);

    /// <param name="first">The first of the queue's registers.</param>
    public static RouteQueuePoints From(Point ticketTaken, Point first)
    {
        // They are one device's, so that no request ever carries half a queue.
        Point At(int past, string signal) => first with { Signal = signal, Address = (ushort)(first.Address + past) };
        Point Of(int place, int word, string signal) => At(3 * place + word, $"route_{place + 1}_{signal}");
        return new RouteQueuePoints(
            ticketTaken,
            [
                .. Enumerable.Range(0, QueuedRoute.QueueLength)
                    .Select(place => (Of(place, 0, "ticket"), Of(place, 1, "cut"), Of(place, 2, "track"))),
            ],
            At(Width - 1, "queue_is_valid"));
    }
}
