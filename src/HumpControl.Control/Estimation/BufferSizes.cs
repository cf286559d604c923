using HumpControl.Control.Figures;

namespace HumpControl.Control.Estimation;

/// <summary>The most of everything that one cut can meet in a yard. Every buffer is sized from these at start.</summary>
internal sealed class BufferSizes(Yard yard, YardFigures figures)
{
    /// <summary>Two planned cuts may fail to uncouple.</summary>
    public int Wagons { get; } = 2 * yard.MaxCutWagons;

    public int Axles { get; } = 2 * yard.MaxCutWagons * WagonGeometry.MostAxles;

    public int Sections { get; } = yard.Routes.Max(route => route.Sections.Length);

    public int Positions { get; } = yard.Routes.Max(route => route.Positions.Length);

    public int Retarders { get; } = yard.Routes.Max(route => route.Retarders.Length);

    public int Counters { get; } = yard.Routes.Max(route => route.Counters.Length);

    public int Radars { get; } = yard.Routes.Max(route => route.Radars.Length);

    /// <summary>Of the calibration, along one route.</summary>
    public int Figures { get; } = figures.Routes.Max(route => route.Figures.Length);

    public int Beliefs { get; } = figures.Routes.Max(route => route.Groups.Sum(group => group.BeliefLength));

    public int Steps { get; } = yard.Retarders.Max(retarder => retarder.Type.TopStep);

    /// <summary>The farthest that a cut's front can be while its rear is still before the bowl.</summary>
    public double ReachM { get; } =
        yard.Routes.Max(route => route.BowlFromM)
        + 2 * yard.MaxCutWagons * Math.Max(PlausibleWagon.Longest.LengthM, yard.WagonTypes.Max(type => type.Geometry.LengthM));
}
