using HumpControl.Office.Trains;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Scoring;

/// <summary>Holds an ended cut against the yard's limits.</summary>
internal static class Judge
{
    public static CutResult ResultOf(Cut cut, TrueTrain train, CutRecord? record, Limits limits, long clockMs)
    {
        ImmutableArray<PositionResult> positions = [.. PositionsOf(cut, record)];
        ImmutableArray<WagonResult> wagons =
            [.. cut.Truth.Select(
                (truth, at) => ResultOf(truth, cut.Extremes[at], record?.Measured.ElementAtOrDefault(at), limits))];
        return new CutResult
        {
            Train = train.Number,
            Planned = cut.Planned with { Track = cut.Intended.Track },
            ReachedTrack = cut.Route.Track,
            Wagons = wagons,
            Weather = train.Weather,
            LeftAtS = cut.LeftAtMs / 1000.0,
            HumpingSpeedMps = cut.LeftAtMps,
            EndedAtS = clockMs / 1000.0,
            EndM = cut.Wagons[0].FrontM,
            Positions = positions,
            LastPosition = positions.FirstOrDefault(position => position.Position == cut.Route.Positions[^1].Number),
            WheelOnRail = Lowest(cut, met => met.WheelOnRail),
            WheelOnShoe = Lowest(cut, met => met.WheelOnShoe),
            PeakBuffN = cut.Extremes.Max(met => met.BuffN),
            FreeLengthM = cut.FreeLengthM,
            Coupling = cut.Coupling,
            GapM = cut.GapM,
            CaughtUpAtM = cut.CaughtUpAtM,
            BowlShiftNPerKn =
                cut.Wagons.Sum(wagon => wagon.BowlShiftNPerKn * wagon.Wagon.MassKg) / wagons.Sum(wagon => wagon.MassKg),
            MostStepChanges = cut.MostStepChanges,
            Incidents = IncidentsOf(cut, wagons, limits),
            Record = record,
        };
    }

    private static WagonResult ResultOf(TrueWagon truth, Extremes met, MeasuredWagon? measured, Limits limits) => new(
        truth.Wagon.Type.Name, truth.Wagon.MassKg, truth.ResistanceNPerKn, truth.Greasy, truth.Mislisted,
        Unstable: Extremes.AreUnstable(met.WheelOnRail, met.WheelOnShoe, limits),
        measured?.BaseM.Mean - truth.Wagon.Geometry.BaseM);

    private static IEnumerable<PositionResult> PositionsOf(Cut cut, CutRecord? record) =>
        from passages in cut.Passages.GroupBy(passage => passage.Retarder.Position)
        let lastRetarder = cut.Route.Retarders.LastOrDefault(retarder => retarder.Position == passages.Key)
        select new PositionResult(
            passages.Key,
            [.. passages.Select(passage =>
                new RetarderResult(passage.Retarder.Id, [.. passage.Steps], cut.Friction[passage.Retarder.Index]))],
            passages.Any(passage => passage.Braked),
            passages.First().EntryMps,
            passages.FirstOrDefault(passage => passage.Retarder == lastRetarder)?.ExitMps,
            record?.Positions.FirstOrDefault(position => position.Position == passages.Key)?.TargetMps);

    private static LowestCoefficient? Lowest(Cut cut, Func<Extremes, double> coefficient)
    {
        LowestCoefficient lowest =
            cut.Extremes.Select((met, index) => new LowestCoefficient(coefficient(met), index + 1)).MinBy(each => each.Value);
        return double.IsFinite(lowest.Value) ? lowest : null;
    }

    private static Incidents IncidentsOf(Cut cut, ImmutableArray<WagonResult> wagons, Limits limits)
    {
        static Incidents If(bool happened, Incidents incident) => happened ? incident : Incidents.None;
        return cut.Incidents
            | If(wagons.Any(wagon => wagon.Unstable), Incidents.Unstable)
            | If(cut.Coupling?.SpeedMps > limits.CouplingSpeedMps, Incidents.Overspeed)
            | If(cut.CouplesCarefully && cut.Coupling?.SpeedMps > HumpList.CarefulCouplingSpeedMps,
                Incidents.Overspeed | Incidents.Careless)
            | If(cut.CouplesCarefully, Incidents.Careful)
            | If(cut.Handling == Handling.NoHump, Incidents.NoHump)
            | If(cut.Coupling?.SpeedMps > Limits.HardCouplingMps, Incidents.HardCoupling)
            | If(cut.Route != cut.Intended, Incidents.Misroute)
            | If(cut.CaughtUpAtM is not null, Incidents.CatchUp)
            | If(cut.Passages.Exists(
                passage => passage.EntryMps > passage.Retarder.Type.MaxEntrySpeedMps), Incidents.EntryOverspeed)
            | If(wagons.Any(wagon => wagon.Greasy), Incidents.Greasy)
            | If(wagons.Any(wagon => wagon.Mislisted), Incidents.Mislisted);
    }
}
