using HumpControl.Audit.Design;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Layout;

namespace HumpControl.Audit.Tests;

/// <summary>The file of a sound two-track hump, with a property for each defect that can be planted in it.</summary>
internal sealed record TinyHump
{
    public double HumpingMps { get; init; } = 1.2;

    public double SteepPermille { get; init; } = 36;

    public string StepsKn { get; init; } = "20, 40, 65, 95";

    public double EntryMps { get; init; } = 6.5;

    public int MaxCutWagons { get; init; } = 2;

    public double SwitchM { get; init; } = 22;

    /// <summary>A curve above the switch.</summary>
    public string CrestCurves { get; init; } = "";

    /// <summary>A curve in track 1, whose last retarder starts at 106 m.</summary>
    public (double AtM, double RadiusM) Curve { get; init; } = (66, 200);

    public Yard Yard => YardFile.Parse(
        $$"""
        format: 1
        name: Tiny hump
        bearing_deg: 90
        humping_speed_mps: {{HumpingMps}}
        max_cut_wagons: {{MaxCutWagons}}
        limits: {coupling_speed_mps: 1.38, wheel_on_rail: 1.3, wheel_on_shoe: 1.2}
        retarder_types:
          beam: {length_m: 12.5, shoe_height_m: 0.08, shoe_friction: 0.135, step_force_kn: [{{StepsKn}}],
                 apply_s: 0.6, release_s: 0.5, max_entry_speed_mps: {{EntryMps}}}
        sections:
        - id: crest
          from_m: -400
          profile: [{to_m: 0, fall_permille: -9}, {to_m: {{SwitchM + 6}}, fall_permille: {{SteepPermille}}}]
          curves: [{{CrestCurves}}]
          counters: [{id: A, at_m: 3}]
          switch: {id: S, locked_from_m: {{SwitchM}}, locked_to_m: {{SwitchM + 12}}}
        {{Track(1, "left", Curve)}}
        {{Track(2, "right", (66, 200))}}
        """,
        "tiny.yaml");

    public AuditResult Audit(Climate climate = null) => new HumpAudit(Yard, climate ?? new Climate()).Run();

    private string Track(int number, string side, (double AtM, double RadiusM) curve) => $$"""
        - id: track-{{number}}
          after: crest
          branch: {{side}}
          track: {{number}}
          profile: [{to_m: 30, fall_permille: {{SteepPermille}}}, {to_m: 60, fall_permille: 11}, {to_m: 220, fall_permille: 1}]
          curves: [{at_m: {{curve.AtM}}, length_m: 15, radius_m: {{curve.RadiusM}}, turn: {{side}}}]
          retarders:
          - {id: H{{number}}, type: beam, position: 1, at_m: 44}
          - {id: T{{number}}, type: beam, position: 2, at_m: 106}
        """;
}
