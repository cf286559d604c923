using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Tests;

public class TypedWeatherTests
{
    private static readonly Yard Yard = Yards.Reference;

    [Fact]
    public void Typed_weather_lapses_after_two_hours_and_says_so()
    {
        var controller = new Controller(Yard, new ControlSettings { HasWeatherStation = false });
        (FieldInputs field, FieldOutputs commands) = (new(Yard) { WeatherIsStale = true }, new(Yard));
        (bool IsKnown, bool IsWarnedOf) At(int minutes, Order order = Order.None)
        {
            (field.ClockMs, field.Order) = (60_000L * minutes, order);
            field.OrderDetail = new OrderDetail(Weather: new(3, 90, 15));
            controller.Tick(field, commands);
            bool isWarnedOf = commands.Events.ToArray().Any(each => each is { Kind: EventKind.Alarm, Alarm: Alarm.WeatherStale });
            (field.ClockMs, field.Order) = (field.ClockMs + IPolicy.ScanMs, Order.None);
            controller.Tick(field, commands);
            isWarnedOf |= commands.Events.ToArray().Any(each => each is { Kind: EventKind.Alarm, Alarm: Alarm.WeatherStale });
            return (commands.YardStatus.WeatherIsKnown, isWarnedOf);
        }

        Assert.Equal(
            [(true, false), (true, false), (false, true), (true, false)],
            [At(1, Order.SetWeather), At(120), At(122), At(123, Order.SetWeather)]);
    }
}
