using HumpControl.Physics.Wagons;
using HumpControl.Reporting;

namespace HumpControl.Commissioning.Checks;

public sealed class YardSummary(Yard yard) : FileSummary
{
    public Yard Yard => yard;

    private IEnumerable<Route> Routes => yard.Routes.OrderBy(route => route.Track);

    public override object Json() => new
    {
        Kind = "yard",
        yard.Name,
        yard.BearingDeg,
        yard.HumpingSpeedMps,
        yard.MaxHumpingSpeedMps,
        yard.MaxCutWagons,
        Condition = yard.Condition.Name,
        yard.Limits,
        yard.WagonTypes[0].WheelRadiusM,
        WagonTypes = yard.WagonTypes.Select(Json),
        RetarderTypes = yard.Retarders.Select(retarder => retarder.Type).Distinct().Select(Json),
        Tracks = Routes.Select(route => new
        {
            route.Track,
            Positions = route.Positions.Select(position => position.Number),
            route.BowlFromM,
            route.EndM,
        }),
        Sections = yard.Sections.Select(Json),
    };

    public override void Print(string path, Terminal terminal)
    {
        terminal.Line($"{path}: a valid yard, {yard.Name}.");
        terminal.Line(
            $"Tracks: {yard.Routes.Length}; switches: {yard.Switches.Length}; retarders: {yard.Retarders.Length}; "
            + $"radars: {yard.Radars.Length}; axle counters: {yard.Counters.Length}; scale: {yard.Scale?.Id ?? "none"}.");
        terminal.Table(
            ["Track", "Switches", "Positions (retarders x steps)", "Bowl from m", "End m"],
            Routes.Select(route => (string[])
            [
                $"{route.Track}",
                $"{route.Turnouts.Length}",
                string.Join(", ", route.Positions.Select(Describe)),
                $"{route.BowlFromM:F1}",
                $"{route.EndM:F1}",
            ]));
    }

    private static string Describe(BrakingPosition position)
    {
        IEnumerable<int> topSteps = position.Retarders.Select(retarder => retarder.Type.TopStep).Distinct();
        return $"{position.Number} ({position.Retarders.Length} x {string.Join('/', topSteps)})";
    }

    private static object Json(WagonType type) => new
    {
        type.Name,
        type.Geometry.Axles,
        type.Geometry.LengthM,
        type.Geometry.BaseM,
        BogieWheelbaseM = type.Geometry.WheelbaseM,
        TareT = type.TareKg / 1000,
        PayloadT = type.PayloadKg / 1000,
        type.AxleInertiaKg,
        type.FrontAreaM2,
        type.SideAreaM2,
        type.Cx,
        type.Cxx,
    };

    private static object Json(RetarderType type) => new
    {
        type.Name,
        type.LengthM,
        type.ShoeHeightM,
        type.ShoeFriction,
        StepForceKn = type.StepForceN.Select(forceN => forceN / 1000),
        type.ApplyS,
        type.ReleaseS,
        type.MaxEntrySpeedMps,
    };

    private static object Json(Section section) => new
    {
        section.Id,
        After = section.After?.Id,
        section.Branch,
        section.Track,
        section.FromM,
        section.Profile,
        Curves = section.Curves.Select(curve => new { AtM = curve.FromM, curve.LengthM, curve.RadiusM, curve.Turn }),
        Retarders = section.Retarders.Select(
            retarder => new { retarder.Id, Type = retarder.Type.Name, retarder.Position, AtM = retarder.FromM }),
        Radars = section.Radars.Select(radar => new { radar.Id, radar.FromM, radar.ToM }),
        Counters = section.Counters.Select(counter => new { counter.Id, counter.AtM }),
        Scale = section.Scale is { } scale ? new { scale.Id, scale.AtM } : null,
        Switch = section.Switch is { } points ? new { points.Id, points.LockedFromM, points.LockedToM } : null,
    };
}
