using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Ceilings;

/// <param name="Step">The highest that is safe held for the whole passage.</param>
/// <param name="LimitedBy">What fails at the next step up; null at the top step.</param>
public sealed record PositionCeiling(int Position, int Step, StabilityLimit? LimitedBy, ImmutableArray<CeilingSpan> Spans);

/// <summary>The controller's ceilings for one cut, outside any tick.</summary>
public static class CeilingQuery
{
    /// <param name="wagons">Their masses are trusted as a list's are once the scale has agreed with it.</param>
    /// <param name="weather">The steady wind; gusts are added to it.</param>
    public static ImmutableArray<PositionCeiling> For(Yard yard, Route route, ReadOnlySpan<Wagon> wagons, in Weather weather)
    {
        var consist = new Consist(wagons.Length, wagons.Length * WagonGeometry.MostAxles);
        foreach (ref readonly Wagon wagon in wagons)
        {
            consist.Add(wagon);
        }

        var search = new CeilingSearch(yard, calibration: null, route.Positions.Length, wagons.Length);
        search.Begin(
            route, consist, new WorstConditions(WindEstimate.GustOf(weather.WindMps), weather.TemperatureC, Strength: 1));
        while (!search.Continue())
        {
        }

        return [.. route.Positions.Select((position, index) => Describe(position.Number, search.Found[index], consist.Count))];
    }

    private static PositionCeiling Describe(int position, Ceiling ceiling, int wagons)
    {
        List<CeilingSpan> spans = [];
        for (int first = 0; first < wagons; first = spans[^1].LastWagon)
        {
            spans.Add(ceiling.SpanFrom(first, wagons));
        }

        return new PositionCeiling(position, ceiling.Step, ceiling.LimitedBy, [.. spans]);
    }
}
