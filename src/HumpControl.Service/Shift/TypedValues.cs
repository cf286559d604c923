using System.Collections.Immutable;
using HumpControl.Control.Tick;
using HumpControl.Office.Orders;

namespace HumpControl.Service.Shift;

internal enum TypedKind
{
    Weather,
    FreeLength,
}

/// <summary>A value that a person gave in place of a measurement. What its kind lacks is null.</summary>
internal sealed record TypedValue(
    TypedKind What, int? Track, double? FreeLengthM, double? WindMps, double? WindFromDeg, double? TemperatureC, string? By,
    DateTime At);

/// <summary>
/// The latest typed weather, and each track's latest typed free length, for the next shift to judge by their age.
/// </summary>
internal sealed class TypedValues(SavedShift saved, TimeProvider time)
{
    private volatile ImmutableList<TypedValue> values = [.. saved.TypedIn];

    /// <summary>The oldest first.</summary>
    public IReadOnlyList<TypedValue> InForce => values.RemoveAll(value => value.What == TypedKind.Weather
        && (time.GetUtcNow().UtcDateTime - value.At).TotalMilliseconds > ControlSettings.TypedWeatherLastsMs);

    /// <summary>For an order that has just settled, while the desk is held.</summary>
    public void Follow(OrderTicket slip, string? by)
    {
        (OrderDetail detail, DateTime now) = (slip.Detail, time.GetUtcNow().UtcDateTime);
        values = slip.Outcome != OrderOutcome.Done ? values : slip.Order switch
        {
            Order.SetWeather => With(new(
                TypedKind.Weather, null, null, detail.Weather.WindMps, detail.Weather.WindFromDeg, detail.Weather.TemperatureC,
                by, now)),
            Order.SetFreeLength => With(new(TypedKind.FreeLength, detail.Track, detail.FreeLengthM, null, null, null, by, now)),

            // The controller forgets every free length then.
            Order.Shunt => values.RemoveAll(value => value.What == TypedKind.FreeLength),
            _ => values,
        };
    }

    private ImmutableList<TypedValue> With(TypedValue typed) =>
        values.RemoveAll(old => (old.What, old.Track) == (typed.What, typed.Track)).Add(typed);
}
