namespace HumpControl.Office.Orders;

public enum TypedKind
{
    Weather,
    FreeLength,
}

/// <summary>A value that a person gave in place of a measurement. What its kind lacks is null.</summary>
public sealed record TypedValue(
    TypedKind What, int? Track, double? FreeLengthM, double? WindMps, double? WindFromDeg, double? TemperatureC, string? By,
    DateTime At);

/// <summary>
/// The latest typed weather, and each track's latest typed free length, for the next shift to judge by their age.
/// </summary>
public sealed class TypedValues(TimeProvider time)
{
    private ImmutableArray<TypedValue> values = [];

    /// <summary>The oldest first.</summary>
    public ImmutableArray<TypedValue> InForce => values.RemoveAll(value => value.What == TypedKind.Weather
        && (time.GetUtcNow().UtcDateTime - value.At).TotalMilliseconds > ControlSettings.TypedWeatherLastsMs);

    /// <summary>For an order that has just settled.</summary>
    public void Follow(OrderTicket ticket, string? by)
    {
        (OrderDetail detail, DateTime now) = (ticket.Detail, time.GetUtcNow().UtcDateTime);
        values = ticket.Outcome != OrderOutcome.Done ? values : ticket.Order switch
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

    /// <summary>A cut has come in, so the length that was typed in is no longer the track's.</summary>
    internal void Outdate(int track) => values = values.RemoveAll(value => value.Track == track);

    internal void Restore(ImmutableArray<TypedValue> saved) => values = saved;

    private ImmutableArray<TypedValue> With(TypedValue typed) =>
        values.RemoveAll(old => (old.What, old.Track) == (typed.What, typed.Track)).Add(typed);
}
