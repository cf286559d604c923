namespace HumpControl.Audit.Shadow;

/// <summary>
/// Holds the forecast that each cut had as it entered its track against the gauge, at the end of its free run. That is where
/// it nears the wagons ahead, or all but stops, or the next cut hides it from the gauge.
/// </summary>
internal sealed class BowlChecks(Yard yard, List<SpeedCheck> found)
{
    private const double ClearM = 15;
    private const double SlowestMps = 0.5;

    private readonly Run?[] runs = new Run?[yard.Routes.Length];
    private readonly (CutStatus? Cut, bool IsFree)[] nearest = new (CutStatus?, bool)[yard.Routes.Length];
    private readonly HashSet<(int Train, int FirstWagon)> entered = [];

    public void See(FieldInputs field, YardStatus status)
    {
        Array.Clear(nearest);
        foreach (CutStatus cut in status.Cuts)
        {
            if (yard.RouteTo(cut.Track) is { } route && cut.FrontM > route.BowlFromM - ClearM)
            {
                ref (CutStatus? Cut, bool IsFree) last = ref nearest[route.Index];
                double meetsM = last.Cut?.FrontM - last.Cut?.LengthM ?? route.BowlFromM + status.FreeLengthM[route.Index];
                last = (cut, cut is { Stage: CutStage.InBowl, SpeedMps: > SlowestMps } && cut.FrontM < meetsM - ClearM);
            }
        }

        foreach (Route route in yard.Routes)
        {
            if (nearest[route.Index].IsFree || runs[route.Index] is not null)
            {
                Follow(route, field, status);
            }
        }
    }

    private void Follow(Route route, FieldInputs field, YardStatus status)
    {
        ref Run? run = ref runs[route.Index];
        double freeM = field.FreeLengthM[route.Index];
        CutStatus? seen = nearest[route.Index].IsFree && !double.IsNaN(freeM) ? nearest[route.Index].Cut : null;
        if (run is not null && (run.Cut.Train, run.Cut.FirstWagon) != (seen?.Train, seen?.FirstWagon))
        {
            if (run.Gauged.LastStretch() is var (fromM, toM, speedMps))
            {
                double offsetM = route.BowlFromM + run.Cut.LengthM;
                found.Add(new SpeedCheck(
                    $"{route.Track}", (run.ForecastMps(offsetM + fromM) + run.ForecastMps(offsetM + toM)) / 2, speedMps));
            }

            run = null;
        }

        // A forecast from further down the track has been corrected by the gauge already.
        if (seen is { GapM: not null } cut && entered.Add((cut.Train, cut.FirstWagon))
            && cut.FrontM - cut.LengthM < route.BowlFromM + ClearM)
        {
            run = new Run(cut, [.. Enumerable.Range(0, status.BowlForecasts.GetLength(1))
                .Select(point => status.BowlForecasts[route.Index, point])]);
        }

        run?.Gauged.Add(field.ClockMs, freeM);
    }

    private sealed record Run(CutStatus Cut, (double FrontM, double SpeedMps)[] Forecast)
    {
        public GaugedRun Gauged { get; } = new();

        /// <summary>Under a steady force, it is the speed's square that changes evenly along the track.</summary>
        public double ForecastMps(double frontM)
        {
            int next = Math.Clamp(Forecast.Count(point => point.FrontM < frontM), 1, Forecast.Length - 1);
            ((double fromM, double fromMps), (double toM, double toMps)) = (Forecast[next - 1], Forecast[next]);
            return Math.Sqrt(double.Lerp(fromMps * fromMps, toMps * toMps, Math.Clamp((frontM - fromM) / (toM - fromM), 0, 1)));
        }
    }
}
