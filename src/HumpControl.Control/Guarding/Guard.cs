using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Guarding;

/// <summary>
/// Every command leaves through here. The guard knows only the field inputs and the lists, and shares nothing with
/// the tracker or the planners. It holds each step to the static wheel-on-shoe limit of the axles that are in the
/// retarder or could enter it before a release took effect. That catches gross errors; stability rests on the ceiling.
/// </summary>
internal sealed class Guard(Yard yard)
{
    /// <summary>The fallback step halves the allowed force, to cover high friction, coupler forces and a gale.</summary>
    private const double FallbackFactor = 2;

    /// <summary>A slow release, as a share of the nominal lag.</summary>
    private const double SlowRelease = 1.15;

    private readonly AxleQueue axles = new(yard);
    private double fallbackForN = double.NaN;

    public void Limit(FieldInputs field, FieldOutputs commands)
    {
        axles.Update(field);
        foreach (Retarder retarder in yard.Retarders)
        {
            ref int step = ref commands.Steps[retarder.Index];
            step = step <= 0 ? 0 : Math.Min(step, AllowedStep(retarder, field.ClockMs + field.AgeMs));
        }

        if (axles.LightestToComeN != fallbackForN)
        {
            fallbackForN = axles.LightestToComeN;
            foreach (Retarder retarder in yard.Retarders)
            {
                commands.FallbackSteps[retarder.Index] = retarder.Type.StaticStep(fallbackForN, FallbackFactor * yard.Limits.WheelOnShoe);
            }
        }
    }

    private int AllowedStep(Retarder retarder, long nowMs)
    {
        double reachM = retarder.Type.MaxEntrySpeedMps * (SlowRelease * retarder.Type.ReleaseS + IPolicy.WatchdogMs / 1000.0);
        return retarder.Type.StaticStep(axles.LightestBetweenN(retarder, retarder.FromM - reachM, nowMs), yard.Limits.WheelOnShoe);
    }
}
