using System.Collections.Immutable;
using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;

namespace HumpControl.Office;

/// <param name="Step">As commanded.</param>
/// <param name="Ceiling">Its top step while no wagon is in it or about to enter.</param>
public readonly record struct RetarderPicture(
    int Step, int StepInForce, int Ceiling, int FallbackStep, bool Manual, bool Healthy, RetarderCondition Condition);

/// <summary>The yard in one scan, copied so that any thread may read it. Arrays go by each device's or route's index.</summary>
/// <param name="Weather">The station's long mean, or what was typed in.</param>
/// <param name="FreeLengthM">Up to the standing wagons, as the controller believes; NaN where it is unknown.</param>
public sealed record Picture(
    long ClockMs, int AgeMs, Mode Mode, double AdvisedSpeedMps, double PushingSpeedMps, Weather Weather, bool WeatherIsStale,
    ImmutableArray<CutStatus> Cuts, ImmutableArray<RetarderPicture> Retarders, ImmutableArray<SwitchReading> Switches,
    ImmutableArray<double> FreeLengthM)
{
    /// <inheritdoc cref="YardStatus.WeatherIsKnown"/>
    public bool WeatherIsKnown { get; init; }

    public static Picture Of(FieldInputs field, FieldOutputs commands)
    {
        YardStatus status = commands.YardStatus;
        return new Picture(
            field.ClockMs, field.AgeMs, commands.ShownMode, commands.AdvisedSpeedMps, field.PushingSpeedMps, status.Weather,
            field.WeatherIsStale, [.. status.Cuts],
            [
                .. field.Retarders.Select((reading, index) => new RetarderPicture(
                    commands.Steps[index], reading.Step, status.Ceilings[index], commands.FallbackSteps[index], reading.Manual,
                    reading.Healthy, status.Retarders[index])),
            ],
            [.. field.Switches], [.. status.FreeLengthM])
        {
            WeatherIsKnown = status.WeatherIsKnown,
        };
    }
}
