using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Rolling;

/// <summary>A wagon's lowest coefficients over some time.</summary>
/// <param name="WheelOnShoe">Null if the wagon was not braked.</param>
public readonly record struct Coefficients(double WheelOnRail, double? WheelOnShoe)
{
    public bool Meet(Limits limits) => WheelOnRail >= limits.WheelOnRail && !(WheelOnShoe < limits.WheelOnShoe);
}

/// <summary>The cut at one place of a trial run.</summary>
/// <param name="Step">The highest step among the retarders that hold one of its axles.</param>
/// <param name="Wagons">Each wagon's lowest since the sample before, so that no dip falls between samples.</param>
public sealed record TrialSample(double FrontM, double SpeedMps, int Step, ImmutableArray<Coefficients> Wagons);

public enum TrialEnd
{
    Arrived,
    Stopped,

    /// <summary>Still creeping after <see cref="TrialRun.LongestS"/>.</summary>
    OutOfTime,
}

/// <param name="BuffN">The highest compression in any coupler.</param>
public sealed record TrialResult(TrialEnd End, double TimeS, double BuffN, ImmutableArray<TrialSample> Samples)
{
    /// <summary>Where the front coupler is at the end.</summary>
    public double EndM => Samples[^1].FrontM;

    public double SpeedMps => Samples[^1].SpeedMps;

    /// <summary>Each wagon's lowest over the whole run.</summary>
    public ImmutableArray<Coefficients> Wagons { get; } =
    [
        .. Enumerable.Range(0, Samples[0].Wagons.Length).Select(wagon => new Coefficients(
            Samples.Min(sample => sample.Wagons[wagon].WheelOnRail), Samples.Min(sample => sample.Wagons[wagon].WheelOnShoe))),
    ];
}

/// <summary>
/// One coupled cut rolled along a route, with no controller. It starts with all wagons at one speed and all couplers at
/// mid-slack, and ends when its front reaches <see cref="ToM"/> or it stops.
/// </summary>
/// <param name="Wagons">From the front.</param>
/// <param name="FromM">Where the front coupler starts.</param>
public sealed record TrialRun(Route Route, ImmutableArray<Wagon> Wagons, double FromM, double SpeedMps, double ToM)
{
    public const double LongestS = 3600;

    private const double StepS = 0.001;
    private const double SampleEveryM = 0.5;

    /// <summary>Couplers go on nudging a standing cut's wagons, so its speed need never be exactly 0.</summary>
    private const double StandingMps = 0.001;

    /// <summary>For every wagon; null for the mean of each one's weight class.</summary>
    public double? ResistanceNPerKn { get; init; }

    /// <summary>By position: the step at which its retarders are held throughout. Other positions are released.</summary>
    public ImmutableDictionary<int, int> Steps { get; init; } = [];

    public Weather Weather { get; init; } = Weather.Calm;

    public Condition Condition { get; init; } = Condition.Good;

    public TrialResult Roll()
    {
        RollingWagon[] cut = Placed();
        double[] shoeForceN = ShoeForcesN();
        ImmutableArray<TrialSample>.Builder samples = ImmutableArray.CreateBuilder<TrialSample>();
        double speedMps = SpeedMps, buffN = 0;
        for (int step = 1; ; step++)
        {
            Roller.RollCoupled(cut, Condition, Weather, shoeForceN, StepS, stepCount: 1);
            (double beforeMps, speedMps) = (speedMps, Roller.SpeedMps(cut));
            TrialEnd? end = cut[0].FrontM >= ToM ? TrialEnd.Arrived
                : speedMps < StandingMps && speedMps <= beforeMps ? TrialEnd.Stopped
                : step * StepS >= LongestS ? TrialEnd.OutOfTime
                : null;
            if (end is not null || cut[0].FrontM >= FromM + samples.Count * SampleEveryM)
            {
                buffN = Math.Max(buffN, cut.Max(wagon => wagon.PeakBuffN));
                samples.Add(Sample(cut, end == TrialEnd.Stopped ? 0 : speedMps));
            }

            if (end is not null)
            {
                return new TrialResult(end.Value, step * StepS, buffN, samples.DrainToImmutable());
            }
        }
    }

    /// <summary>By the yard's retarder index.</summary>
    internal double[] ShoeForcesN()
    {
        double[] forcesN = new double[Route.Retarders.Max(retarder => retarder.Index) + 1];
        foreach (Retarder retarder in Route.Retarders)
        {
            forcesN[retarder.Index] = retarder.Type.ForceN(StepOf(retarder));
        }

        return forcesN;
    }

    internal RollingWagon[] Placed()
    {
        var cut = new RollingWagon[Wagons.Length];
        for (int index = 0; index < cut.Length; index++)
        {
            cut[index] = new RollingWagon(Wagons[index], Route)
            {
                FrontM = index == 0 ? FromM : cut[index - 1].RearM,
                SpeedMps = SpeedMps,
                ResistanceNPerKn = ResistanceNPerKn ?? WeightClass.Of(Wagons[index]).MeanResistanceNPerKn,
            };
        }

        return cut;
    }

    private int StepOf(Retarder? retarder) => retarder is null ? 0 : Steps.GetValueOrDefault(retarder.Position);

    private TrialSample Sample(RollingWagon[] cut, double speedMps)
    {
        ImmutableArray<Coefficients> lowest =
        [
            .. cut.Select(wagon =>
                new Coefficients(
                    wagon.LowestWheelOnRail, double.IsFinite(wagon.LowestWheelOnShoe) ? wagon.LowestWheelOnShoe : null)),
        ];
        Array.ForEach(cut, wagon => wagon.ForgetExtremes());
        return new TrialSample(cut[0].FrontM, speedMps, cut.SelectMany(wagon => wagon.AxleRetarders).Max(StepOf), lowest);
    }
}
