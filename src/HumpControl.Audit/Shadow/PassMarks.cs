using System.Text.Json.Serialization;

namespace HumpControl.Audit.Shadow;

/// <summary>One condition for going live. A figure that could not be found is null, and fails.</summary>
/// <param name="Name">For programs.</param>
/// <param name="Title">For people.</param>
public sealed record PassMark(string Name, [property: JsonIgnore] string Title, double? Figure)
{
    public double? AtLeast { get; init; }

    public double? AtMost { get; init; }

    public bool Passed => Figure is { } figure && !(figure < AtLeast) && !(figure > AtMost);

    /// <summary>What to do about a failure.</summary>
    [JsonIgnore]
    public string Advice { get; init; } = "";
}

/// <summary>The marks for going live. docs/commissioning/commissioning.md gives the reason for each.</summary>
internal static class PassMarks
{
    public const int LeastAtRadar = 5, LeastInTrack = 3;
    public const double RadarMedianMps = 0.25, RadarNineInTenMps = 0.3, TrackMedianMps = 0.6, BowlNineInTenMps = 0.5;

    private const int LeastCuts = 300, MostNamed = 6;
    private const double BowlMedianMps = 0.15, TolerableGapM = 8;

    public static ImmutableArray<PassMark> For(ShadowVerdict shift) =>
        [.. Tracking(shift), .. Radars(shift), .. Bowl(shift), .. Braking(shift)];

    public static bool AreTooFew(SpeedErrors place, int least) => place.Cuts < least;

    public static bool AreOff(SpeedErrors place, int least, double mostMps) =>
        !AreTooFew(place, least) && Size(place.MedianErrorMps) > mostMps;

    private static string Names(IEnumerable<string?> all) => string.Join(", ", all.Take(MostNamed))
        + (all.Count() > MostNamed ? $" and {all.Count() - MostNamed} more" : "");

    private static string Places(IEnumerable<SpeedErrors> all) => Names(all.Select(each => each.Place));

    private static double? Worst(IEnumerable<SpeedErrors> all, int least) =>
        all.Where(each => !AreTooFew(each, least)).Max(each => Size(each.MedianErrorMps));

    private static PassMark[] Tracking(ShadowVerdict shift)
    {
        double? PerHundred(int count, MidpointRounding safely) =>
            shift.Cuts == 0 ? null : Math.Round(100.0 * count / shift.Cuts, 1, safely);

        int alarms = shift.Alarms.Where(alarm => alarm.Counts).Sum(alarm => alarm.Times);
        string?[] atFault = [.. shift.Alarms.Where(alarm => alarm.Stands).Select(alarm => alarm.Device).Distinct()];
        return
        [
            new("cuts", "Cuts humped", shift.Cuts)
            {
                AtLeast = LeastCuts,
                Advice = "There are too few cuts to tell. Go on in shadow, and judge several shifts together with --from.",
            },
            new("tracked_percent", "Cuts tracked, %", PerHundred(shift.Tracked, MidpointRounding.ToZero))
            {
                AtLeast = 98,
                Advice = "Too many cuts were lost. Check that each list was started, and the counters where they were lost.",
            },
            new("alarms_per_100_cuts", "Alarms that count, in 100 cuts", PerHundred(alarms, MidpointRounding.ToPositiveInfinity))
            {
                AtMost = 1,
                Advice = "There are too many alarms. A device that raises many is usually out of its place in the yard file.",
            },
            new("devices_at_fault", "Devices still at fault", atFault.Length)
            {
                AtMost = 0,
                Advice = $"Still at fault: {Names(atFault)}. Mend the device, or correct its figures in the yard file.",
            },
        ];
    }

    private static PassMark[] Radars(ShadowVerdict shift) =>
    [
        new("fewest_cuts_at_a_radar", "Radars: fewest cuts at one", shift.Radars.Min(radar => (int?)radar.Cuts))
        {
            AtLeast = LeastAtRadar,
            Advice = $"Too few cuts were checked at {Places(shift.Radars.Where(radar => AreTooFew(radar, LeastAtRadar)))}. "
                + "If enough passed there, check the wiring and the radar's zone.",
        },
        new("worst_radar_median_error_mps", "Radars: worst median error, m/s", Worst(shift.Radars, LeastAtRadar))
        {
            AtMost = RadarMedianMps,
            Advice = $"Speeds are off at {Places(shift.Radars.Where(radar => AreOff(radar, LeastAtRadar, RadarMedianMps)))}. "
                + "Check the radar's scale, and the grades and curves above it.",
        },
        new("radars_nine_in_ten_mps", "Radars: 9 errors in 10 within, m/s", shift.AllRadars.NineInTenWithinMps)
        {
            AtMost = RadarNineInTenMps,
            Advice = "Speeds at the radars scatter widely. Check the radars' noise, and the hump's grades and counters.",
        },
    ];

    private static PassMark[] Bowl(ShadowVerdict shift) => shift.Bowl is not { } bowl ? [] :
    [
        new("fewest_cuts_in_a_track", "Bowl: fewest cuts in one track", shift.Tracks.Min(track => track.Cuts))
        {
            AtLeast = LeastInTrack,
            Advice = $"Too few cuts were checked in track {Places(shift.Tracks.Where(each => AreTooFew(each, LeastInTrack)))}. "
                + "A check needs a working gauge, and about 100 m of free run.",
        },
        new("worst_track_median_error_mps", "Bowl: worst track's median error, m/s", Worst(shift.Tracks, LeastInTrack))
        {
            AtMost = TrackMedianMps,
            Advice = $"Speeds are off in track {Places(shift.Tracks.Where(each => AreOff(each, LeastInTrack, TrackMedianMps)))}. "
                + "Check its grades, and its gauge's scale.",
        },
        new("bowl_median_error_mps", "Bowl: median error, m/s", Size(bowl.MedianErrorMps))
        {
            AtMost = BowlMedianMps,
            Advice = $"Cuts run {(bowl.MedianErrorMps > 0 ? "faster" : "slower")} in the bowl than forecast. "
                + "Check the grades that the tracks share.",
        },
        new("bowl_nine_in_ten_mps", "Bowl: 9 errors in 10 within, m/s", bowl.NineInTenWithinMps)
        {
            AtMost = BowlNineInTenMps,
            Advice = "Speeds in the bowl scatter widely. Check the tracks with the largest errors, and the weather station.",
        },
    ];

    private static PassMark[] Braking(ShadowVerdict shift)
    {
        Arrivals? ours = shift.HumpControlFailure is null ? shift.HumpControl : null;
        return
        [
            new("too_fast_percent", "HumpControl: too fast, %", ours?.TooFastPercent)
            {
                AtMost = Math.Round(200 * shift.OverspeedRisk, 1),
                Advice = "HumpControl would have coupled too many cuts too fast. Check the retarders' strength, and run audit.",
            },
            new("gap_m_per_wagon", "HumpControl: gap, m a wagon", ours?.GapMPerWagon)
            {
                AtMost = Math.Max(TolerableGapM, shift.Operators?.GapMPerWagon ?? 0),
                Advice = "HumpControl would have left longer gaps than the operators. Check the tracks' grades.",
            },
            new("unstable_wagons", "HumpControl: unstable wagons", ours is null ? null : shift.HumpControlUnstableWagons)
            {
                AtMost = 0,
                Advice = "HumpControl would have braked a wagon too hard. Check the yard file's forces and friction.",
            },
        ];
    }

    private static double? Size(double? error) => error is { } value ? Math.Abs(value) : null;
}
