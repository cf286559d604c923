using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Guarding;

/// <summary>
/// Every command leaves through here. The guard knows only the field inputs and the lists, and shares nothing with
/// the tracker or the planners. It holds each step to the static wheel-on-shoe limit of the axles that are in the
/// retarder or could enter it before a release took effect. That catches gross errors; stability rests on the ceiling.
/// </summary>
internal sealed class Guard(Yard yard, ControlSettings settings)
{
    /// <summary>A slow release, as a share of the nominal lag.</summary>
    private const double SlowRelease = 1.15;

    private readonly AxleQueue axles = new(yard, settings);
    private readonly int[] fallbackSteps = new int[yard.Retarders.Length];
    private double fallbackForN;

    /// <summary>For now it takes every axle for an empty wagon's.</summary>
    public bool AssumesEmpty => axles.AssumesEmpty;

    public void Limit(FieldInputs field, FieldOutputs commands)
    {
        axles.Update(field);
        bool isFallbackStale = axles.LightestToComeN != fallbackForN;
        fallbackForN = axles.LightestToComeN;
        foreach (Retarder retarder in yard.Retarders)
        {
            int index = retarder.Index;
            if (isFallbackStale)
            {
                fallbackSteps[index] = yard.FallbackStep(retarder.Type, fallbackForN);
            }

            commands.FallbackSteps[index] = Math.Clamp(commands.FallbackSteps[index], 0, fallbackSteps[index]);
            commands.Steps[index] = commands.Steps[index] <= 0 ? 0 : Math.Min(commands.Steps[index], AllowedStep(retarder, field));
        }
    }

    /// <summary>The step must stay safe even if it is the last one written before the PLC's watchdog takes over.</summary>
    private int AllowedStep(Retarder retarder, FieldInputs field)
    {
        double blindS = SlowRelease * retarder.Type.ReleaseS + (IPolicy.WatchdogMs + field.AgeMs) / 1000.0;
        double lightestN = axles.LightestBetweenN(retarder, retarder.FromM - retarder.Type.MaxEntrySpeedMps * blindS, field.ClockMs);
        return retarder.Type.StaticStep(lightestN, yard.Limits.WheelOnShoe);
    }
}
