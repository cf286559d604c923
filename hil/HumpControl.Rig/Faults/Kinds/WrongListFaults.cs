using HumpControl.Office.Trains;
using HumpControl.Physics.Rolling;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults.Kinds;

/// <summary>
/// The train has a wagon more or fewer than its list, and is uncoupled by the wagons' numbers. Each wagon from there on
/// crosses the crest in another's place. One wrong mass or one wrong uncoupling is an everyday fault under which humping goes
/// on, so this shows at the second reading that contradicts the list and not the true order, or at an axle beyond the list.
/// </summary>
internal abstract class WrongList(Injection injection, FaultContext context) : CutFault(injection, context)
{
    /// <summary>Beyond what the scale's noise and a list's rounding can hide.</summary>
    private const double OtherMassShare = 0.15;

    /// <summary>A scale and a sound list agree at least this well.</summary>
    private const double SameMassShare = 0.05;

    private Place[] places = [];
    private bool hasShown;

    /// <summary>The cuts that left the train in another's place before it was stopped.</summary>
    public override int? CutsOutOfPlace =>
        places.Where(place => place.StartsCut || place == places[0]).Count(place => place.HasLeft);

    public override bool IsOver(bool stopped) =>
        places.All(place => !Hump.Traffic.Bodies.Contains(place.Body))
        || (stopped && Hump.IsStill);

    public override bool Touches(Body body) => places.Any(place => place.Body == body);

    public override bool Act()
    {
        int contradictions = 0;
        foreach (Place place in places.TakeWhile(place => IsCounted(place.Wagon, 0)))
        {
            place.HasLeft |= !Hump.Traffic.IsPushed(place.Body);
            contradictions += place.Listed is { } listed ? Contradictions(place, listed) : 2;
        }

        return hasShown |= contradictions >= 2;
    }

    protected override bool IsReady(Body victim) => base.IsReady(victim) && victim.Cuts.Count == 1;

    protected override void Begin(Body victim)
    {
        HashSet<int> starts = [.. Hump.Traffic.Bodies.SelectMany(body => body.Cuts).Select(cut => cut.Planned.FirstWagon - 1)];
        (int first, int before) = (victim.Cuts[0].Planned.FirstWagon - 1, Hump.Traffic.Bodies.IndexOf(victim));
        int firstWrong = Alter(victim);
        Context.WronglyListedTrain = Context.Train.Number;
        Wagon? ListedAt(int index) => Context.Train.List.Wagons.ElementAtOrDefault(index)?.Wagon;
        places =
        [
            .. Hump.Traffic.Bodies.Skip(before)
                .SelectMany(body => body.Cuts.SelectMany(cut => cut.Wagons.Select((wagon, index) =>
                    (body, wagon, Own: index < cut.Planned.Wagons ? ListedAt(cut.Planned.FirstWagon - 1 + index) : null))))
                .Select((each, index) => new Place(
                    each.body, each.wagon, each.Own, ListedAt(first + index), each.wagon == each.body.Wagons[0],
                    starts.Contains(first + index)))
                .Skip(firstWrong - first),
        ];
    }

    /// <summary>Changes the train, and returns the index in the list of the first place that holds another wagon.</summary>
    protected abstract int Alter(Body victim);

    private static double Difference(in Wagon weighed, in Wagon listed) => Math.Abs(weighed.WheelLoadN / listed.WheelLoadN - 1);

    /// <summary>
    /// A gap is told from a long overhang only as it grows, so by the wagon's first bogie at the second counter.
    /// </summary>
    private int Contradictions(Place place, in Wagon listed)
    {
        (RollingWagon wagon, Wagon weighed) = (place.Wagon, place.Wagon.Wagon);
        bool isTimed = wagon.FrontM - weighed.AxleOffsetsM[1]
            >= Context.WorkingCountersAtM(wagon.Route).Skip(1).FirstOrDefault(double.NaN);
        bool isWeighed =
            !Context.Without.HasFlag(Equipment.Scale) && wagon.FrontM - weighed.AxleOffsetsM[^1] >= Context.Site.Yard.Scale?.AtM;
        int byMass = (Difference(weighed, listed) > OtherMassShare ? 1 : 0)
            - (place.OwnRow is { } own && Difference(weighed, own) > SameMassShare ? 1 : 0);
        return (isTimed && place.StartsCut != place.IsPlannedStart ? 1 : 0) + (isWeighed ? byMass : 0);
    }

    /// <param name="OwnRow">What the list says of this very wagon; null for the unlisted one.</param>
    /// <param name="Listed">What the list has in this place; null beyond its end.</param>
    private sealed record Place(Body Body, RollingWagon Wagon, Wagon? OwnRow, Wagon? Listed, bool StartsCut, bool IsPlannedStart)
    {
        public bool HasLeft { get; set; }
    }
}

/// <summary>An empty wagon that no list has, at the victim's rear.</summary>
internal sealed class UnlistedWagon(Injection injection, FaultContext context) : WrongList(injection, context)
{
    protected override int Alter(Body victim)
    {
        Cut cut = victim.Cuts[0];
        var random = new SeededRandom(Context.Site.Seed, Purpose.Stock, Context.Train.Number, VictimWagon);
        Wagon wagon = Consist.DrawEmpty(Context.Site, random);
        var unlisted = new TrueWagon(wagon, WeightClass.Of(wagon).MeanResistanceNPerKn, 0, Greasy: false, Mislisted: false);
        Hump.Replace(victim, Remade(cut, cut.Planned, unlisted));
        return cut.Planned.FirstWagon - 1 + cut.Planned.Wagons;
    }
}

/// <summary>The victim's last wagon is not in the train.</summary>
internal sealed class MissingWagon(Injection injection, FaultContext context) : WrongList(injection, context)
{
    protected override int Alter(Body victim)
    {
        Cut cut = victim.Cuts[0];
        PlannedCut shorter = cut.Planned with { Wagons = cut.Planned.Wagons - 1 };
        Hump.Replace(victim, shorter.Wagons > 0 ? [Remade(cut, shorter)] : []);
        return shorter.FirstWagon - 1 + shorter.Wagons;
    }
}
