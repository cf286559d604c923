using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Regulation;

/// <summary>
/// Braking for axles that nobody can vouch for: the fallback step for an empty wagon, and only for as long as the
/// retarder's radar shows them too fast. A locomotive at shunting speed on the hump is so never braked.
/// </summary>
internal sealed class BlindBraking(Yard yard, AlarmBoard board)
{
    private const double HumpMps = 4;
    private const double HysteresisMps = 0.7;

    private readonly bool[] isLast =
        [.. yard.Retarders.Select(each => yard.Routes.Any(route => route.Positions[^1].Retarders.Contains(each)))];
    private readonly Radar?[] radars =
        [.. yard.Retarders.Select(each => yard.Routes.First(route => route.Retarders.Contains(each)).RadarOver(each))];

    public int StepFor(Retarder retarder, int commandedStep, FieldInputs field)
    {
        if (radars[retarder.Index] is not { } radar || board.Stands(Alarm.RadarFailed, radar.Index))
        {
            return yard.EmptyFallbackStep(retarder);
        }

        double allowedMps =
            (isLast[retarder.Index] ? yard.Limits.CouplingSpeedMps + 0.3 : HumpMps) + (commandedStep == 0 ? HysteresisMps : 0);
        return field.RadarMps[radar.Index] > allowedMps ? yard.EmptyFallbackStep(retarder) : 0;
    }
}
