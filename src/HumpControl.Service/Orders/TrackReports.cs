using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Office.Tracks;
using HumpControl.Service.Forms;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;

namespace HumpControl.Service.Orders;

/// <summary>Reports of shunting in a track. They change its list and its free length together, or neither.</summary>
internal sealed class TrackReports(SharedOffice shared, ServiceSettings settings)
{
    /// <exception cref="InputException">It names what is not there.</exception>
    public Task<OrderAnswer> Take(OrderForm.Correction form, Requester requester)
    {
        Route route = settings.Yard.PostedRoute(form.Track);
        return shared.Use(office => form switch
        {
            OrderForm.Moved(string number) => Task.FromResult(OrderAnswer.AtOnce(form, Move(number, route, office))),
            OrderForm.Pulled(int wagons) => PullSome(form, wagons, route, office),
            _ => office.Revisions.Against(Order.SetFreeLength, new(route.Track), form.Seen) is var stale and not Why.None
                ? Task.FromResult(OrderAnswer.AtOnce(form, stale))
                : SetFreeLengthAsync(form, route, requester),
        });
    }

    private static Why Move(string number, Route route, HumpOffice office)
    {
        BowlWagon wagon = office.FindWagon(number) ?? throw JsonBody.Refused(Message.Of("moved.unknown", Wording.Quote(number)));
        if (office.IsOnTrain(wagon))
        {
            return Why.StillOnTrain;
        }

        office.Tracks.Put(wagon, route.Track);
        office.Withdrawn.AccountFor([number]);
        return Why.None;
    }

    private Task<OrderAnswer> PullSome(OrderForm form, int wagons, Route route, HumpOffice office)
    {
        int listed = office.Tracks.WagonsIn(route.Track).Length;
        office.Tracks.Pull(
            route.Track, wagons <= listed ? wagons : throw JsonBody.Refused(Message.Of("pulled.too_many", route.Track, listed)));
        _ = settings.WorksTrack?.Invoke(route, wagons);
        return Task.FromResult(OrderAnswer.AtOnce(form));
    }

    private async Task<OrderAnswer> SetFreeLengthAsync(OrderForm form, Route route, Requester requester)
    {
        bool isPulled = form is OrderForm.Pulled;
        await (settings.WorksTrack?.Invoke(route, isPulled ? int.MaxValue : 0) ?? Task.CompletedTask);
        if ((isPulled ? route.EndM - route.BowlFromM
            : shared.Use(office => office.Tracks.TrimmedFreeLengthM(route))) is not { } freeM)
        {
            return OrderAnswer.AtOnce(form, Why.ListIncomplete);
        }

        OrderTicket ticket = new(Order.SetFreeLength, new OrderDetail(route.Track, FreeLengthM: freeM)) { Seen = form.Seen };
        ticket.Settled += () => shared.Use(office =>
        {
            office.TypedIn.Follow(ticket, requester.By);
            if (isPulled && ticket.Outcome == OrderOutcome.Done)
            {
                office.Tracks.Empty(route.Track);
            }
        });
        Task settled = ticket.WhenSettled();
        if (!shared.Give(ticket))
        {
            return OrderAnswer.AtOnce(form, Why.QueueIsFull);
        }

        await settled;
        return OrderAnswer.Of(form, ticket);
    }
}
