using HumpControl.Service.Sharing;

namespace HumpControl.Service.Live;

/// <param name="UptimeMs">A clock that is never set, by which a client can tell a frame that was held up on its way.</param>
/// <param name="ScanAgeMs">For how long no scan has finished.</param>
/// <param name="Picture">Null before the first scan.</param>
internal sealed record LiveFrame(
    DateTime Now, long UptimeMs, long ScanAgeMs, string YardStamp, bool IsShadow, LivePicture? Picture);

internal sealed record LiveCut(
    int Train, int Cut, int FirstWagon, int Wagons, int Track, CutStage Stage, double FrontM, double LengthM, double SpeedMps,
    bool IsInDoubt);

/// <param name="Strength">Null until it is learnt.</param>
internal sealed record LiveRetarder(int Step, int StepInForce, int Ceiling, bool Manual, bool Healthy, double? Strength);

internal sealed record LiveWeather(double WindMps, double WindFromDeg, double TemperatureC);

/// <summary>
/// A <see cref="ScanSnapshot"/> with no more digits than a screen can show. Arrays are in the order of the yard's plan.
/// </summary>
/// <param name="AgeMs">Of the oldest reading that the scan had.</param>
/// <param name="Weather">Null if there is neither a station's nor a typed one.</param>
internal sealed record LivePicture(
    long ClockMs, int AgeMs, Mode Mode, double AdvisedSpeedMps, double PushingSpeedMps, LiveWeather? Weather, bool WeatherIsStale,
    ImmutableArray<LiveCut> Cuts, ImmutableArray<LiveRetarder> Retarders, ImmutableArray<SwitchReading> Switches,
    ImmutableArray<double?> FreeLengthM)
{
    public static LivePicture Of(ScanSnapshot scan) => new(
        scan.Field.ClockMs, scan.Field.AgeMs, scan.Commands.ShownMode, Math.Round(scan.Commands.AdvisedSpeedMps, 2),
        Math.Round(scan.Field.PushingSpeedMps, 2), scan.Weather is { } weather ? Rounded(weather) : null,
        scan.Field.WeatherIsStale,
        [
            .. scan.Status.Cuts.ToArray().Select(cut => new LiveCut(
                cut.Train, cut.Cut, cut.FirstWagon, cut.Wagons, cut.Track, cut.Stage, Math.Round(cut.FrontM, 1),
                Math.Round(cut.LengthM, 1), Math.Round(cut.SpeedMps, 2), cut.IsInDoubt)),
        ],
        [
            .. scan.Field.Retarders.Select((reading, index) => new LiveRetarder(
                scan.Commands.Steps[index], reading.Step, scan.Status.Ceilings[index], reading.Manual, reading.Healthy,
                scan.Status.Retarders[index].KnownStrength() is { } strength ? Math.Round(strength, 2) : null)),
        ],
        [.. scan.Field.Switches],
        [.. scan.Status.FreeLengthM.Select(lengthM => double.IsNaN(lengthM) ? (double?)null : Math.Round(lengthM))]);

    private static LiveWeather Rounded(Weather weather) =>
        new(Math.Round(weather.WindMps, 1), (Math.Round(weather.WindFromDeg) + 360) % 360, Math.Round(weather.TemperatureC, 1));
}
