using HumpControl.Control.Cuts;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tracking;

/// <summary>
/// Finds a wagon that is in the train and not in its list, or the reverse. No shape betrays it, but from there on the masses
/// and the uncouplings fit the list only when it is moved by one place. One wrong mass or uncoupling is an everyday fault, so
/// the moved list must explain two readings more than the list does.
/// </summary>
internal sealed class ListCheck(ControlSettings settings, Traffic traffic, AlarmBoard board)
{
    private const int ReadingsToBeSure = 2;

    private readonly Place[] places = new Place[HumpList.MaxWagons + 1];
    private int train;

    /// <summary>Readings before this place have been acted on, or belong to another train.</summary>
    private int first;

    /// <summary>As a planned cut nears the crest.</summary>
    public void Expect(Cut cut)
    {
        if (cut.Train != train)
        {
            Array.Clear(places);
            (train, first) = (cut.Train, cut.FirstWagon);
        }

        for (int wagon = 0; wagon < cut.Consist.Count; wagon++)
        {
            // Others who work the hump keep to the list's tracks, and split a group as they please.
            bool startsGroup = wagon == 0 && (cut.FirstWagon == 0 || places[cut.FirstWagon - 1].Track != cut.Route.Track);
            places[cut.FirstWagon + wagon] = new Place
            {
                Track = cut.Route.Track,
                ListedN = cut.Consist.ListedWheelLoadN(wagon),
                ShouldLead = settings.IsShadow && !startsGroup ? null : wagon == 0,
            };
        }
    }

    public void Weighed(Cut cut, int wagon, double wheelLoadN, double mostShare, FieldOutputs commands)
    {
        if (cut.Train == train)
        {
            places[cut.FirstWagon + wagon].WeighedN = (wheelLoadN, mostShare);
            Check(cut.FirstWagon + wagon, commands);
        }
    }

    /// <summary>The counters have shown whether a wagon, by its index in the train, is the first of its cut.</summary>
    public void Saw(int ofTrain, int wagon, bool leads, FieldOutputs commands)
    {
        if (ofTrain == train && places[wagon].Leads != leads)
        {
            places[wagon].Leads = leads;
            Check(wagon, commands);
        }
    }

    private static int Differs((double LoadN, double MostShare)? weighed, double listedN) =>
        Math.Abs(weighed?.LoadN - listedN ?? 0) > weighed?.MostShare * listedN ? 1 : 0;

    private static int Differs(bool? leads, bool? shouldLead) => (leads ^ shouldLead) == true ? 1 : 0;

    private void Check(int latest, FieldOutputs commands)
    {
        while (places[latest + 1] is { WeighedN: not null } or { Leads: not null })
        {
            latest++;
        }

        // Going back from the latest wagon: how much better than the list each moved one explains those behind.
        (int ifUnlisted, int ifMissing, int wrongGaps) = (0, 0, 0);
        for (int at = latest; at >= first; at--)
        {
            (Place here, Place next) = (places[at], places[at + 1]);
            int wrongMass = Differs(here.WeighedN, here.ListedN), wrongGap = Differs(here.Leads, here.ShouldLead);
            wrongGaps += wrongGap;

            // An unlisted wagon may weigh anything, and be coupled either way. Two wrong masses alone are too common to count it.
            int asUnlisted = ifUnlisted + wrongGap + (at < latest ? Differs(next.Leads, here.ShouldLead) : 0)
                + (wrongGaps > 0 ? wrongMass : 0);
            ifMissing += wrongMass + wrongGap - Differs(here.WeighedN, next.ListedN);
            int asMissing = ifMissing - Differs(here.Leads, here.ShouldLead | next.ShouldLead);
            if (Math.Max(asUnlisted, asMissing) >= ReadingsToBeSure)
            {
                Raise(asUnlisted > asMissing ? Alarm.UnknownAxle : Alarm.MissingWagon, at, commands);
                first = latest + 1;
                return;
            }

            Place previous = places[Math.Max(at - 1, 0)];
            ifMissing -= Differs(here.Leads, next.ShouldLead);
            ifUnlisted +=
                wrongMass + wrongGap - Differs(here.WeighedN, previous.ListedN) - Differs(here.Leads, previous.ShouldLead);
        }
    }

    private void Raise(Alarm alarm, int wagon, FieldOutputs commands)
    {
        var raised = new ControlEvent(EventKind.Alarm, train, 0);
        foreach (Cut cut in traffic.Moving)
        {
            bool holdsIt = cut.Train == train && cut.FirstWagon <= wagon && cut.State != CutState.Ended;
            raised = holdsIt ? cut.Event(EventKind.Alarm) with { Wagon = wagon - cut.FirstWagon + 1 } : raised;
        }

        board.Raise(raised with { Alarm = alarm }, commands);
    }

    /// <summary>One place in the train: what its list and plan say, and what came. Loads are on one wheel.</summary>
    private struct Place
    {
        public int Track;
        public double ListedN;
        public bool? ShouldLead;
        public (double LoadN, double MostShare)? WeighedN;
        public bool? Leads;
    }
}
