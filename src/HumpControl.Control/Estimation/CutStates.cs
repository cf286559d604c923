using HumpControl.Control.Figures;

namespace HumpControl.Control.Estimation;

/// <summary>Where each unknown is among a cut filter's states.</summary>
/// <remarks>They come in the order that the cut meets them, so that the work on those it has not met can be spared.</remarks>
internal sealed class CutStates(BufferSizes sizes)
{
    public const int Place = Gaussian.Place, Speed = Gaussian.Speed, Resistance = 2, Gust = 3, BowlShift = 4, Drag = 5;

    /// <summary>From the first wagon's first axle to its second bogie's.</summary>
    public const int BogieDistance = 6;

    private const int FirstPlanLoss = 7;

    private readonly int firstFriction = FirstPlanLoss + sizes.Sections;
    private readonly int firstWander = FirstPlanLoss + sizes.Sections + sizes.Retarders;
    private readonly int firstGrip = FirstPlanLoss + sizes.Sections + sizes.Retarders + sizes.Radars;

    public int Wagons { get; set; } = sizes.Wagons;

    public int Count => Figure(sizes.Figures);

    /// <summary>These three go by place in the route's lists.</summary>
    public static int PlanLoss(int section) => FirstPlanLoss + section;

    public int Friction(int retarder) => firstFriction + retarder;

    public int Wander(int radar) => firstWander + radar;

    /// <param name="place">In the <see cref="RouteFigures"/>.</param>
    public int Figure(int place) => firstGrip + Wagons + place;

    public int Grip(int wagon) => firstGrip + wagon;
}
