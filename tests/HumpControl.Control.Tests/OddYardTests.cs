using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using Xunit.Abstractions;

namespace HumpControl.Control.Tests;

public class OddYardTests(ITestOutputHelper output)
{
    private const string OneTrack = """
        format: 1
        name: One track
        bearing_deg: 90
        humping_speed_mps: 1.2
        limits: {coupling_speed_mps: 1.38, wheel_on_rail: 1.3, wheel_on_shoe: 1.2}
        retarder_types:
          beam: {length_m: 12.5, shoe_height_m: 0.08, shoe_friction: 0.135, step_force_kn: [30, 60, 90, 120],
                 apply_s: 0.8, release_s: 0.7, max_entry_speed_mps: 8}
        sections:
        - id: crest
          from_m: -1200
          profile: [{to_m: 0, fall_permille: -5}, {to_m: 30, fall_permille: 40}, {to_m: 90, fall_permille: 12}]
          scale: {id: W, at_m: 10}
          retarders: [{id: R1, type: beam, position: 1, at_m: 55}, {id: R2, type: beam, position: 1, at_m: 69}]
          radars: [{id: V1, from_m: 8, to_m: 86}]
          counters: [{id: A1, at_m: 4}, {id: A2, at_m: 20}, {id: A3, at_m: 52}, {id: A4, at_m: 84}]
        - id: lead
          after: crest
          profile: [{to_m: 130, fall_permille: 6}]
        - id: track
          after: lead
          track: 1
          profile: [{to_m: 170, fall_permille: 2}, {to_m: 1400, fall_permille: 0.6}]
          retarders: [{id: R3, type: beam, position: 2, at_m: 155}]
          radars: [{id: V2, from_m: 132, to_m: 172}]
          counters: [{id: A5, at_m: 152}, {id: A6, at_m: 170}]
        """;

    private static readonly Dictionary<string, Func<string>> Texts = new()
    {
        ["one track, in sections chained without a switch"] = () => OneTrack,
        ["one position"] = () => TwoPosition.Edited(@"^  retarders:\n(  - .*position: 1,.*\n)+", "")
            .Edited("fall_permille: 42", "fall_permille: 25").Edited("position: 2", "position: 1"),
        ["four positions"] = () => Yards.TextOf("reference").Edited("position: 3", "position: 4")
            .Edited("position: 2, at_m: 157", "position: 3, at_m: 157"),
        ["one-step retarders"] = () => TwoPosition.Edited(@"step_force_kn: \[.*\]", "step_force_kn: [38]"),
        ["no radars"] = () => TwoPosition.Edited(@"^  radars:\n(  - .*\n)+", ""),
        ["no scale"] = () => TwoPosition.Edited(@"^  scale: .*\n", ""),
        ["a single counter"] = () => TwoPosition.Edited(@"^  - \{id: A-(?!crest-1,).*\n", "").Edited(@"^  counters:\n(?!  - )", ""),
        ["cuts of one wagon"] = () => TwoPosition.Edited("max_cut_wagons: 8", "max_cut_wagons: 1"),
        ["cuts of thirty wagons"] = () => TwoPosition.Edited("max_cut_wagons: 8", "max_cut_wagons: 30"),
    };

    public static TheoryData<string> Oddities => [.. Texts.Keys];

    private static string TwoPosition => Yards.TextOf("two-position");

    [Theory]
    [MemberData(nameof(Oddities))]
    public void Train_is_humped_without_a_violation_on_a_yard_with(string oddity)
    {
        Day day = oddity.StartsWith("cuts of", StringComparison.Ordinal) ? Day.LongCuts : Day.Mild;

        var shift = new Shift(Yards.Parse(Texts[oddity]()), new RigSettings { Day = day, LetsHeldCutsGo = true });

        output.WriteLine($"{shift.Score}");
        Assert.Equal((60, 0, 0), (shift.Score.Wagons, shift.Score.Stability.Violations, shift.Allocation.Bytes));
        Assert.All(shift.Cuts, cut => Assert.InRange(cut.Wagons.Length, 1, shift.Yard.MaxCutWagons));
        Assert.Contains(shift.Cuts, cut => cut.LastPosition is { Braked: true });
    }
}
