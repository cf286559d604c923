using System.Collections.Immutable;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Tests;

internal static class Trials
{
    public static Yard Reference => YardFile.Reference();

    public static WagonType TypeNamed(string name) => WagonType.Standard.Single(type => type.Name == name);

    public static ImmutableArray<Wagon> Gondolas(double[] grossT) =>
        [.. grossT.Select(tonnes => new Wagon(WagonType.Gondola, tonnes * 1000))];

    /// <summary>Gondolas through position 2 on the way to track 1, as in the paper's example.</summary>
    public static TrialRun ThroughPosition2(int step, params double[] grossT) =>
        new(Reference.RouteTo(1)!, Gondolas(grossT), FromM: 125, SpeedMps: 6, ToM: 215)
        {
            ResistanceNPerKn = 1,
            Steps = [new(2, step)],
        };

    /// <summary>Poor track and wagons, in a 12 m/s wind from the side.</summary>
    public static TrialRun Adverse(this TrialRun run) => run with { Condition = Condition.Poor, Weather = new Weather(12, 0, 15) };

    /// <summary>An even slope that runs east, with a 40 m retarder at 300 m, and a wagon type without drag.</summary>
    public static Yard Slope(double fallPermille, string curves = "[]") => YardFile.Parse(
        $$"""
        format: 1
        name: Slope
        bearing_deg: 90
        humping_speed_mps: 1.4
        limits: {coupling_speed_mps: 1.38, wheel_on_rail: 1.3, wheel_on_shoe: 1.2}
        wagon_types:
          dragless: {like: gondola, cx: [0, 0, 0, 0, 0, 0, 0], cxx: [0, 0, 0, 0, 0, 0, 0]}
        retarder_types:
          beam: {length_m: 40, shoe_height_m: 0.08, shoe_friction: 0.135, step_force_kn: [10],
                 apply_s: 1, release_s: 1, max_entry_speed_mps: 9}
        sections:
        - id: line
          from_m: -100
          track: 1
          profile: [{to_m: 1000, fall_permille: {{fallPermille}}}]
          curves: {{curves}}
          counters: [{id: A, at_m: 5}]
          retarders: [{id: R, type: beam, position: 1, at_m: 300}]
        """,
        "slope.yaml");
}
