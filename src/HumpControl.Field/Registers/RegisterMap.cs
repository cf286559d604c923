using System.Collections.Immutable;
using HumpControl.Physics.Layout;

namespace HumpControl.Field.Registers;

/// <summary>The wiring: a point for each signal. Arrays go by each device's index in the yard.</summary>
public sealed record RegisterMap
{
    public required Point ClockMs { get; init; }

    public required Point PushingSpeedMps { get; init; }

    public required WeatherPoints? Weather { get; init; }

    public required ScalePoints? Scale { get; init; }

    /// <summary>Any one of them stops the humping.</summary>
    public required ImmutableArray<Point> StopInputs { get; init; }

    public required Point? LowAir { get; init; }

    public required ImmutableArray<Point> RadarMps { get; init; }

    public required ImmutableArray<RetarderPoints> Retarders { get; init; }

    public required ImmutableArray<SwitchPoints> Switches { get; init; }

    public required ImmutableArray<Point> FreeLengthM { get; init; }

    public required ImmutableArray<CounterPoints> Counters { get; init; }

    public required Point Heartbeat { get; init; }

    public required Point Stop { get; init; }

    public required Point AdvisedSpeedMps { get; init; }

    /// <summary>How many unused addresses a request may span. Many devices refuse any that they do not define.</summary>
    public int LongestGap { get; init; }

    /// <summary>Every point that the controller reads, the clock first.</summary>
    public IEnumerable<Point> Inputs =>
    [
        ClockMs,
        PushingSpeedMps,
        .. Weather is null ? [] : new[] { Weather.WindMps, Weather.WindFromDeg, Weather.TemperatureC },
        .. Scale is null ? [] : new[] { Scale.Count, Scale.AxleLoadKg },
        .. StopInputs,
        .. LowAir is null ? [] : new[] { LowAir },
        .. RadarMps,
        .. Retarders.SelectMany(retarder => new[] { retarder.StepInForce, retarder.Healthy, retarder.Manual }),
        .. Switches.SelectMany(contacts => new[] { contacts.Left, contacts.Right }),
        .. FreeLengthM,
        .. Counters.SelectMany(counter => new[] { counter.Count, counter.LastAxleMs }),
    ];

    /// <summary>Every point that the controller writes before the heartbeat.</summary>
    public IEnumerable<Point> Commands =>
        [Stop, AdvisedSpeedMps, .. Retarders.SelectMany(retarder => new[] { retarder.Step, retarder.FallbackStep })];

    /// <exception cref="NotSupportedException">The yard has more devices of one kind than the map has room for.</exception>
    public static RegisterMap Default(Yard yard) => DefaultMap.For(yard);
}
