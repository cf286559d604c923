namespace HumpControl.Cli.Options;

/// <summary>The weather has the same flags and ranges in every command, though each says what it means there.</summary>
internal static class WeatherOptions
{
    public static NumberOption Wind(string description) => new("--wind", description, 0, Weather.MostWindMps);

    public static NumberOption WindFrom(string description) => new("--wind-from", description, -360, 360);

    public static NumberOption Temperature(double usualC, string subject = "Air temperature") =>
        new("--temperature", $"{subject}, °C [default: {usualC}]", Weather.LeastTemperatureC, Weather.MostTemperatureC);
}
