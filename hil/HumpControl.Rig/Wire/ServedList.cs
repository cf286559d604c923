using HumpControl.Control.Carrying;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Wire;

internal sealed record ServedWagon(
    string Wagon, string Type, int Axles, double GrossT, int Track, Handling Handling, string? CutLabel,
    StatedFigures Stated = default, bool SuspectWheels = false);

/// <summary>A hump list as the API gives it.</summary>
internal sealed record ServedList(int Id, int Revision, string Name, ImmutableArray<ServedWagon> Wagons)
{
    /// <exception cref="RigException">The service has another yard than the rig.</exception>
    public Train In(Yard yard) =>
        new CarriedList(
            Id, Revision, Name,
            [.. Wagons.Select(
                each => new CarriedWagon(
                    each.Wagon, each.Type, each.Axles, 1000 * each.GrossT, each.Track, each.Handling, each.CutLabel)
                { Stated = each.Stated, HasSuspectWheels = each.SuspectWheels })])
            .In(yard) ?? throw new RigException($"Hump list {Id} has a wagon type or a track that the simulated yard lacks.");
}
