using HumpControl.Control.Cuts;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Switching;

/// <summary>
/// The next cuts' tracks, for a yard's own route memory. The queue is written afresh in every scan from the cuts as they really
/// are, so a split or an amendment leaves nothing to undo.
/// </summary>
internal sealed class RouteQueue(AlarmBoard board)
{
    /// <summary>Tickets fit a PLC's signed integer.</summary>
    private const int LastTicket = short.MaxValue;

    /// <summary>A route memory's detection may begin this far ahead of the first switch's locked zone.</summary>
    private const double ApproachM = 8;

    private int issued;
    private int taken;
    private int length;

    /// <summary>With no ticket out, numbering goes on from the acknowledged one, which may be a service's before this.</summary>
    public void Begin(ReadOnlySpan<Cut> cuts, int ticketTaken)
    {
        bool isAnyOut = false;
        foreach (Cut cut in cuts)
        {
            isAnyOut |= cut.IsOnHump && cut.Progress.Ticket.Number != 0;
        }

        (issued, taken, length) = (isAnyOut ? issued : ticketTaken, ticketTaken, 0);
    }

    /// <summary>For each cut on the hump, foremost first.</summary>
    public void Add(Cut cut, Route? way, FieldOutputs commands)
    {
        Progress progress = cut.Progress;
        if (progress.Ticket.Number == taken && taken != 0)
        {
            // If it cannot have come to the switch, something else has taken its ticket, and it needs another.
            double headM = cut.Route.Turnouts[0].Switch.LockedFromM - ApproachM - 3 * cut.Filter.PlaceSdM;
            progress.Ticket = cut.FirstAxleAtM > headM || cut.IsLost || cut.IsDisputed ? (taken, true) : default;
        }

        if (progress.SwitchesHandedOn > 0)
        {
            if (progress.Ticket is { Number: > 0, IsTaken: false })
            {
                board.Raise(cut.Event(Alarm.RouteNotTaken), commands);
            }

            progress.Ticket = default;
            return;
        }

        while (progress.Ticket.Number == 0)
        {
            issued = issued % LastTicket + 1;
            progress.Ticket = (issued == taken ? 0 : issued, false);
        }

        // One that was taken stays only to mark the place, or it could be taken twice.
        if (length < QueuedRoute.QueueLength && (!progress.Ticket.IsTaken || progress.Ticket.Number == taken))
        {
            commands.RouteQueue[length++] = new QueuedRoute(progress.Ticket.Number, cut.Number, way?.Track ?? 0);
        }
    }
}
