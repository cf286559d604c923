using HumpControl.Control.Carrying;
using HumpControl.Control.Cuts;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Planning;

/// <summary>Turns the trains that are not yet humped, with their plans, into carried state and back.</summary>
internal sealed class TrainCarryOver(Yard yard, Traffic traffic, TrainPlanner trains, Weighing weighing)
{
    public ImmutableArray<CarriedTrain> Carry()
    {
        Cut[] cuts = [.. traffic.Moving, .. traffic.Waiting];
        return [.. trains.Unhumped().ToArray()
            .Select(train => Carry(train, [.. cuts.Where(cut => cut.Train == train.Id && cut.IsOnTrain)]))];
    }

    /// <summary>
    /// A train that the yard can no longer take as planned is left out. Ceilings are searched again near the crest.
    /// </summary>
    public void Restore(CarriedState state)
    {
        foreach (CarriedTrain carried in state.Trains)
        {
            if (carried.List.In(yard) is { } train && Fits(carried, train))
            {
                foreach (CarriedCut planned in carried.Cuts)
                {
                    Cut cut = traffic.TakeSpare();
                    cut.Form(train, planned.Cut, planned.FirstWagon - 1, planned.Wagons);
                    (cut.Route, cut.Split) = (yard.RouteTo(planned.Track) ?? cut.Route, planned.Split);
                    cut.LetGoWith = planned.LetGoWith;
                    weighing.Foresee(cut);
                    traffic.Queue(cut);
                }

                trains.Restore(train, carried.PlannedWagons, carried.PlannedCuts);
            }
        }

        trains.CountFrom(state.LastTrain);
    }

    private CarriedTrain Carry(Train train, Cut[] cuts)
    {
        (int wagons, int planned) = trains.Progress(train);
        return new CarriedTrain(
            CarriedList.Of(train),
            [.. cuts.Select(
                cut => new CarriedCut(cut.Number, cut.Route.Track, cut.FirstWagon + 1, cut.Consist.Count, cut.Split)
                { LetGoWith = cut.LetGoWith })],
            wagons, planned);
    }

    private bool Fits(CarriedTrain carried, Train train)
    {
        int next = carried.Cuts.IsEmpty ? carried.PlannedWagons + 1 : carried.Cuts[0].FirstWagon,
            wagons = train.List.Wagons.Length;
        bool fits = next >= 1 && next <= wagons && train.Id > trains.LastTrain
            && traffic.HasRoomFor(carried.Cuts.Length + wagons - carried.PlannedWagons);
        foreach (CarriedCut cut in carried.Cuts)
        {
            fits &= cut.FirstWagon == next && cut.Wagons >= 1 && cut.Wagons <= 2 * yard.MaxCutWagons
                && yard.RouteTo(cut.Track) is not null;
            next += cut.Wagons;
        }

        return fits && next == carried.PlannedWagons + 1 && carried.PlannedWagons <= wagons
            && (carried.PlannedWagons == wagons || !trains.IsPlanning);
    }
}
