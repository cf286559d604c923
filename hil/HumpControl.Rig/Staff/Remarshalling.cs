using HumpControl.Office.Trains;
using HumpControl.Rig.OfficeClients;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Staff;

/// <summary>Keeps the train on the hump as its list says, when somebody else amends or withdraws that list.</summary>
internal sealed class Remarshalling(Hump hump, TrueSite site, IOfficeClient client)
{
    private const int LookEveryMs = 500;

    /// <summary>The list's revision that the train matches.</summary>
    public int Revision { get; set; }

    /// <summary>Returns the train as it now is.</summary>
    /// <param name="wagonsGone">Those that were humped before the present list was queued.</param>
    public TrueTrain Follow(TrueTrain train, int id, int wagonsGone, bool stopShown)
    {
        if (hump.ClockMs % LookEveryMs != 0 || !hump.HasCutsToPush || client.Trains()
            .FirstOrDefault(each => each.Id == id) is not { } status)
        {
            return train;
        }

        if (status.State == TrainState.Humped && (stopShown || hump.IsStill) && hump.Pushed.SpeedMps == 0)
        {
            Uncouple(hump.Traffic.Pushed[0], []);
        }
        else if (status.Revision > Revision && client.PlanOf(id) is { Ready: true } plan
            && client.ListOf(id, site.Yard) is { } listed
            && listed.Revision == status.Revision)
        {
            Revision = status.Revision;
            TrueTrain amended =
                train.Amended(site, train.List with { Wagons = [.. train.List.Wagons[..wagonsGone], .. listed.List.Wagons] });
            Rebuild(train, amended, [.. plan.Cuts.Select(cut => cut with { FirstWagon = wagonsGone + cut.FirstWagon })]);
            return amended;
        }

        return train;
    }

    private void Rebuild(TrueTrain old, TrueTrain amended, PlannedCut[] plan)
    {
        bool Stands(Cut cut) =>
            plan.Any(planned => (planned.Cut, planned.FirstWagon, planned.Wagons, planned.Track)
                == (cut.Planned.Cut, cut.Planned.FirstWagon, cut.Planned.Wagons, cut.Intended.Track))
            && cut.Truth.SequenceEqual(amended.Wagons.Skip(cut.Planned.FirstWagon - 1).Take(cut.Planned.Wagons));
        Body[] From(int wagon) =>
            [.. plan.Where(cut => cut.FirstWagon >= wagon).Select(cut => new Body(new Cut(site, amended, cut)))];

        if (hump.Traffic.Pushed.ToArray().FirstOrDefault(body => !body.Cuts.TrueForAll(Stands)) is { } first)
        {
            Uncouple(first, From(first.Cuts[0].Planned.FirstWagon));
        }
        else if (From(old.Wagons.Length + 1) is [_, ..] added)
        {
            hump.Replace(hump.Traffic.Bodies[^1], [hump.Traffic.Bodies[^1], .. added]);
        }
    }

    /// <summary>Puts other bodies, or none, in the place of one and all behind it.</summary>
    private void Uncouple(Body first, Body[] instead)
    {
        while (hump.Traffic.Bodies[^1] != first)
        {
            hump.Replace(hump.Traffic.Bodies[^1]);
        }

        hump.Replace(first, instead);
    }
}
