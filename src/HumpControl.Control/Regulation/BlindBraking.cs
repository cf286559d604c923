using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Regulation;

/// <summary>
/// Braking for axles whose place nobody can vouch for. It goes by the retarder's radar alone, at no more than the fallback step
/// of the lightest axle that may be there. A locomotive at shunting speed on the hump is so never braked.
/// </summary>
internal sealed class BlindBraking(Yard yard, Calibration calibration, AlarmBoard board)
{
    private const double HumpMps = 4;

    /// <summary>Open shoes close only for this much more, so that they do not chatter.</summary>
    private const double HysteresisMps = 0.3;

    private readonly Route[] routes =
        [.. yard.Retarders.Select(each => yard.Routes.First(route => route.Retarders.Contains(each)))];

    /// <summary>By retarder: the lightest wheel in doubt that may come into it, and whether one is bound there.</summary>
    private readonly (double LightestN, bool IsExpected)[] doubts = new (double, bool)[yard.Retarders.Length];

    /// <summary>By retarder: a cut was stopped in it on purpose, and would roll on if it opened.</summary>
    private readonly bool[] holdsParked = new bool[yard.Retarders.Length];

    private bool hasUnknownAxles;

    public void Look(ReadOnlySpan<Cut> cuts, bool unknownAxles)
    {
        hasUnknownAxles = unknownAxles;
        Array.Clear(holdsParked);
        Array.Fill(doubts, (double.PositiveInfinity, false));
        foreach (Cut cut in cuts)
        {
            if (cut.IsInDoubt)
            {
                AllowFor(cut);
            }
        }
    }

    public bool MayHoldAxles(Retarder retarder) => hasUnknownAxles || doubts[retarder.Index].IsExpected;

    /// <summary>For a tracked cut, which a cut in doubt may have joined.</summary>
    public int CeilingOf(Retarder retarder) => doubts[retarder.Index].IsExpected ? SafeStep(retarder) : int.MaxValue;

    public int StepFor(Retarder retarder, int commandedStep, FieldInputs field)
    {
        if (holdsParked[retarder.Index])
        {
            return SafeStep(retarder);
        }

        Route route = routes[retarder.Index];
        if (route.RadarOver(retarder) is not { } radar || board.Stands(Alarm.RadarFailed, radar.Index))
        {
            return EmptyStep(retarder);
        }

        double targetMps = retarder.Position == route.Positions[^1].Number ? yard.Limits.CouplingSpeedMps : HumpMps;
        double excessMps = field.RadarMps[radar.Index] - targetMps - (commandedStep == 0 ? HysteresisMps : 0);

        // It comes down from each step in time for the shoes' lag, as they act on that lightest wheel, to finish the work.
        RetarderType type = retarder.Type;
        double lagMpsPerN = type.BrakingPerForce * Wagon.GravityMps2 / LightestN(retarder) * type.ReleaseS / 2;
        int step = excessMps > 0 ? SafeStep(retarder) : 0;
        while (step > 1 && type.ForceN(step) * lagMpsPerN > excessMps)
        {
            step--;
        }

        return step;
    }

    /// <summary>For axles of which nothing is known.</summary>
    public int EmptyStep(Retarder retarder) =>
        yard.FallbackStep(retarder.Type, calibration.Of(retarder).Condition.AsFeltN(yard.EmptyWheelLoadN));

    private double LightestN(Retarder retarder) => calibration.Of(retarder).Condition.AsFeltN(
        Math.Min(doubts[retarder.Index].LightestN, hasUnknownAxles ? yard.EmptyWheelLoadN : double.PositiveInfinity));

    private int SafeStep(Retarder retarder) => yard.FallbackStep(retarder.Type, LightestN(retarder));

    /// <summary>
    /// It may be anywhere past the last counter that saw all of it, and on any branch beyond the last that saw any of it.
    /// </summary>
    private void AllowFor(Cut cut)
    {
        double lightestN = double.PositiveInfinity;
        for (int wagon = 0; wagon < cut.Consist.Count; wagon++)
        {
            double loadN = wagon < cut.Mass.Wagons ? cut.Consist.Lightest(wagon).WheelLoadN : yard.EmptyWheelLoadN;
            lightestN = Math.Min(lightestN, loadN);
        }

        int open = Math.Min(cut.Progress.OpenCounter, cut.Route.Counters.Length);
        AxleCounter farthest = cut.Route.Counters[Math.Max(cut.Progress.FarthestCounter, 0)];
        foreach (Retarder retarder in yard.Retarders)
        {
            bool isOwn = cut.Route.Retarders.Contains(retarder);
            if ((open == 0 || retarder.ToM > cut.Route.Counters[open - 1].AtM)
                && (isOwn || routes[retarder.Index].Counters.Contains(farthest)))
            {
                ref (double LightestN, bool IsExpected) doubt = ref doubts[retarder.Index];
                doubt = (Math.Min(doubt.LightestN, lightestN), doubt.IsExpected || isOwn);
                holdsParked[retarder.Index] |= isOwn && cut.Progress.IsParking && cut.FrontM > retarder.FromM
                    && cut.RearM < retarder.ToM;
            }
        }
    }
}
