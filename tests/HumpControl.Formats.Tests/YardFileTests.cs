using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Formats.Tests;

public class YardFileTests
{
    private const string Head = """
        format: 1
        name: Small hump
        bearing_deg: 90
        humping_speed_mps: 1.4
        limits: {coupling_speed_mps: 1.38, wheel_on_rail: 1.3, wheel_on_shoe: 1.2}
        retarder_types:
          beam:
            length_m: 10
            shoe_height_m: 0.08
            shoe_friction: 0.135
            step_force_kn: [30, 60]
            apply_s: 0.8
            release_s: 0.7
            max_entry_speed_mps: 8
        sections:

        """;

    private const string Crest = """
        - id: crest
          from_m: -500
          profile:
          - {to_m: 0, fall_permille: -5}
          - {to_m: 40, fall_permille: 35}
          scale: {id: W, at_m: 10}
          counters: [{id: A1, at_m: 5}]
          switch: {id: S, locked_from_m: 34, locked_to_m: 46}

        """;

    private const string Tracks = """
        - id: lead
          after: crest
          branch: left
          profile: [{to_m: 100, fall_permille: 10}]
          curves:
          - {at_m: 40, length_m: 15, radius_m: 200, turn: left}
          retarders:
          - {id: R1, type: beam, position: 1, at_m: 60}
          radars: [{id: V1, from_m: 45, to_m: 80}]
        - id: one
          after: lead
          track: 1
          profile: [{to_m: 900, fall_permille: 0.6}]
          retarders: [{id: R2, type: beam, position: 2, at_m: 200}]
        - id: seven
          after: crest
          branch: right
          track: 7
          profile: [{to_m: 800, fall_permille: 0.6}]
          retarders: [{id: R3, type: beam, position: 2, at_m: 150}]

        """;

    private const string Small = Head + Crest + Tracks;

    /// <summary>What is replaced and by what; then the line and the cause that must be reported.</summary>
    public static TheoryData<string, string, int, string> Broken => new()
    {
        { "format: 1", "format: 2\nnovelty: 1", 1, "format 2 is newer" },
        { "format: 1\n", "", 1, "missing key 'format'" },
        { "name:", "nmae:", 2, "unknown key 'nmae'; did you mean 'name'?" },
        { "bearing_deg: 90", "bearing: 90", 3, "did you mean 'bearing_deg'?" },
        { "bearing_deg: 90", "bearing_deg: 90\nbearing_deg: 80", 4, "duplicate key 'bearing_deg', first given on line 3" },
        { "bearing_deg: 90", "bearing_deg: east", 3, "bearing_deg must be a number, not 'east'" },
        { "bearing_deg: 90", "bearing_deg: NaN", 3, "must be a number" },
        { "bearing_deg: 90", "bearing_deg: 1e999", 3, "must be a number" },
        { "bearing_deg: 90", "bearing_deg: [90]", 3, "not a list" },
        { "bearing_deg: 90", "bearing_deg:", 3, "not empty" },
        { "bearing_deg: 90", "bearing_deg: *lost", 3, "has no anchor" },
        { "speed_mps: 1.4", "speed_mps: 1,4", 4, "decimal point" },
        { "speed_mps: 1.4", "speed_mps: 1.4\nmax_humping_speed_mps: 1.2", 5, "below the humping_speed_mps" },
        { "speed_mps: 1.4", "speed_mps: 1.4\nmax_cut_wagons: 31", 5, "from 1 to 30, not 31" },
        { "speed_mps: 1.4", "speed_mps: 1.4\nmax_cut_wagons: 2.5", 5, "a whole number" },
        { "speed_mps: 1.4", "speed_mps: 1.4\ncondition: fair", 5, "expected one of: good, poor" },
        { "speed_mps: 1.4", "speed_mps: 1.4\nwagon_types: {reefer: {length_m: 20, base_m: 12}}", 5, "missing key 'tare_t'" },
        { "speed_mps: 1.4", "speed_mps: 1.4\nwagon_types: {tank: {base_m: 11}}", 5, "do not fit a wagon of 12.02 m" },
        { "speed_mps: 1.4", "speed_mps: 1.4\nwagon_types: {tank: {cx: [1, 2]}}", 5, "cx must have 7 entries, not 2" },
        { "wheel_on_rail: 1.3", "wheel_on_rail: 0.9", 5, "from 1 to 10" },
        { "shoe_height_m: 0.08", "shoe_height_m: 0.02", 9, "shoe_height_m must be from 0.04 to 0.2" },
        { "[30, 60]", "[60, 30]", 11, "must rise from step to step, but 30 follows 60" },
        { "[30, 60]", "[30, 60000]", 11, "from 1 to 500" },
        { "[30, 60]", "[]", 11, "entries, not 0" },
        { "    apply_s: 0.8\n", "", 7, "missing key 'apply_s' in 'beam'" },
        { "    apply_s", "\tapply_s", 12, "indented with a tab" },
        { "  from_m: -500\n", "", 16, "missing key 'from_m'" },
        { "-500\n  profile:\n  - {to_m: 0,", "0\n  profile:\n  - {to_m: 1,", 17, "must start before the crest" },
        { "fall_permille: 35", "fall_permille: 35,5", 20, "stray '5' after a comma" },
        { "{to_m: 40,", "{to_m: -40,", 20, "the profile is out of order" },
        { "{id: W, at_m: 10}", "{id: W, at_m: 50}", 21, "scale 'W' at 50 m is outside section 'crest'" },
        { "{id: A1, at_m: 5}", "{id: A1, at_m: -5}", 22, "an axle counter is needed" },
        { "{id: A1, at_m: 5}", "{id: A1, at_m: 5}, {id: A2, at_m: 5}", 22, "counter 'A2' at 5 m overlaps" },
        { "locked_to_m: 46", "locked_to_m: 38", 23, "must straddle the points" },
        { "locked_from_m: 34", "locked_from_m: -34", 23, "starts before the crest" },
        { "locked_to_m: 46", "locked_to_m: 146", 27, "inside the zone of switch 'S'" },
        { "  branch: left\n", "", 24, "missing key 'branch'" },
        { "after: crest\n  branch: left", "after: one\n  branch: left", 25, "cycle: 'lead' after 'one' after 'lead'" },
        { "{to_m: 100,", "{to_m: 30,", 27, "not past the start of section 'lead' at 40 m" },
        { "turn: left}", "turn: left}\n  - {at_m: 50, length_m: 9, radius_m: 200, turn: right}", 30, "overlaps a curve from 40" },
        { "radius_m: 200", "radius_m: 0", 29, "radius_m must be from 50" },
        { "type: beam, position: 1", "type: bean, position: 1", 31, "did you mean 'beam'?" },
        { "at_m: 60}", "at_m: 95}", 31, "retarder 'R1' from 95 to 105 m is outside" },
        { "at_m: 60}", "at_m: 60}\n  - {id: R9, type: beam, position: 1, at_m: 69}", 32, "overlaps retarder 'R1'" },
        { "from_m: 45, to_m: 80", "from_m: 80, to_m: 45", 32, "to_m (45) must be past from_m (80)" },
        { "after: lead", "after: laed", 34, "unknown section 'laed'; did you mean 'lead'?" },
        { "  after: lead\n", "", 33, "has no 'after', and neither has section 'crest'" },
        { "after: lead", "after: seven", 34, "which is track 7 and ends the line" },
        { "after: lead", "after: lead\n  branch: left", 35, "has no switch" },
        { "after: lead", "after: lead\n  from_m: 90", 35, "but section 'lead' ends at 100 m" },
        { "  track: 1\n", "", 33, "dead end" },
        { "track: 1\n", "track: 1\n  scale: {id: W2, at_m: 120}\n", 36, "a second scale" },
        { "position: 1,", "position: 3,", 37, "positions are out of order" },
        { "id: R2", "id: A1", 37, "duplicate device id 'A1'" },
        { "id: seven", "id: one", 38, "duplicate section id 'one', first given on line 33" },
        { "branch: right", "branch: left", 40, "already has a left branch" },
        { "after: crest\n  branch: right", "after: lead", 23, "switch 'S' has no right branch" },
        { "after: crest\n  branch: right", "after: lead", 39, "both come after section 'lead', which has no switch" },
        { "track: 7", "track: 1", 41, "duplicate track 1" },
        { "[{id: R3, type: beam, position: 2, at_m: 150}]", "[]", 41, "the route to track 7 has no retarder" },
        { "at_m: 150", "at_m: 790", 41, "for wagons past its last retarder" },
        { "at_m: 150}]", "at_m: 150}]\n---\nname: Another", 44, "a second YAML document" },
    };

    [Theory]
    [MemberData(nameof(Broken))]
    public void Broken_yard_is_refused_with_its_line_and_cause(string sound, string broken, int line, string cause)
    {
        InputException refused = Assert.Throws<InputException>(() => Parse(Small.Replace(sound, broken, StringComparison.Ordinal)));

        Assert.True(
            refused.Faults.Any(fault => fault.File == "small.yaml" && fault.Line == line
                && fault.Cause.Contains(cause, StringComparison.Ordinal)),
            refused.Message);
    }

    [Fact]
    public void Faults_are_reported_together_and_once_each()
    {
        string broken = Small.Replace("name:", "nam:").Replace("0.135", "high").Replace("track: 7", "track: 0");

        Assert.Equal([2, 10, 41], Assert.Throws<InputException>(() => Parse(broken)).Faults.Select(fault => fault.Line));
    }

    [Fact]
    public void Scale_on_a_branch_is_refused()
    {
        string moved = Small.Replace("  scale: {id: W, at_m: 10}\n", "").Replace("track: 7", "track: 7\n  scale: {id: W, at_m: 50}");

        Assert.StartsWith(
            "small.yaml:41: scale 'W' must be on the line that all cuts take",
            Assert.Throws<InputException>(() => Parse(moved)).Message);
    }

    [Theory]
    [InlineData(Head + Crest + Tracks)]
    [InlineData(Head + Tracks + Crest)]
    public void Sections_join_in_any_order_with_or_without_a_switch(string text)
    {
        Yard yard = Parse(text);

        Assert.Equal(
            [("crest", -500.0), ("lead", 40), ("one", 100)],
            yard.RouteTo(1)!.Sections.Select(section => (section.Id, section.FromM)));
        Assert.Equal([1, 2], yard.RouteTo(1)!.Positions.Select(position => position.Number));
        Assert.Equal([2], yard.RouteTo(7)!.Positions.Select(position => position.Number));
        Assert.Equal(Side.Right, yard.RouteTo(7)!.SideAt(yard.Switches.Single()));
        Assert.Equal((2.2, 10, Condition.Poor), (yard.MaxHumpingSpeedMps, yard.MaxCutWagons, yard.Condition));
    }

    [Fact]
    public void One_section_can_be_the_whole_yard()
    {
        Yard yard = Parse(Head + """
            - {id: line, from_m: -100, track: 3, profile: [{to_m: 500, fall_permille: 5}], counters: [{id: A, at_m: 5}],
               retarders: [{id: R, type: beam, position: 1, at_m: 50}]}
            """);

        Assert.Equal((3, 60, 500), (yard.Routes.Single().Track, yard.Routes[0].BowlFromM, yard.Routes[0].EndM));
    }

    [Fact]
    public void Optional_keys_reach_the_yard_its_wagons_and_its_retarders()
    {
        Yard yard = Parse(Small + """
            max_humping_speed_mps: 1.9
            max_cut_wagons: 6
            condition: good
            wheel_radius_m: 0.46
            wagon_types:
              Tank: {tare_t: 27}
              timber: {like: flat, side_area_m2: 35}
              heavy: {length_m: 20, base_m: 7, bogies: 3, bogie_wheelbase_m: 1.8, tare_t: 40, payload_t: 100, axle_inertia_kg: 500,
                      front_area_m2: 9, side_area_m2: 50, cx: [1, 1, 1, 1, 1, 1, 2], cxx: [0, 0, 0, 0, 0, 0, 3]}
            """);
        Dictionary<string, WagonType> types = yard.WagonTypes.ToDictionary(type => type.Name);
        WagonType heavy = types["heavy"];

        Assert.Equal((1.9, 6, Condition.Good, 11), (yard.MaxHumpingSpeedMps, yard.MaxCutWagons, yard.Condition, types.Count));
        Assert.All(yard.WagonTypes, type => Assert.Equal(0.46, type.WheelRadiusM));
        Assert.Equal(0.38 / Math.Sqrt(0.425 * 0.425 - 0.38 * 0.38), yard.Retarders[0].Type.TipPerBraking, tolerance: 1e-12);
        Assert.Equal((27_000, 12.02), (types["tank"].TareKg, types["tank"].Geometry.LengthM));
        Assert.Equal((21_000, 35), (types["timber"].TareKg, types["timber"].SideAreaM2));
        Assert.Equal(
            (6, 2.1, 100_000, 500, 2, 3),
            (heavy.Geometry.Axles, heavy.Geometry.AxleOffsetsM[0], heavy.PayloadKg, heavy.AxleInertiaKg, heavy.Cx[6], heavy.Cxx[6]));
    }

    [Fact]
    public void Anchors_and_merges_save_repeating_a_type()
    {
        string text = Small.Replace("  beam:", "  beam: &beam").Replace("sections:", "  long: {<<: *beam, length_m: 20}\nsections:")
            .Replace("R3, type: beam", "R3, type: long");

        RetarderType type = Parse(text).RouteTo(7)!.Retarders.Single().Type;

        Assert.Equal((20, 2), (type.LengthM, type.TopStep));
    }

    [Fact]
    public void Nesting_and_aliases_are_bounded()
    {
        string doubling =
            "a0: &a0 [1, 1]\n" + string.Concat(Enumerable.Range(1, 60).Select(n => $"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n"));

        Assert.Contains("more than 200000 values", Assert.Throws<InputException>(() => Parse(doubling)).Message);
        Assert.Contains("nested more than", Assert.Throws<InputException>(
            () => Parse("a: " + new string('[', 500) + new string(']', 500))).Message);
    }

    [Fact]
    public void Damaged_yard_is_read_or_refused_but_never_crashes_the_reader() => Damage.IsSurvivedBy(text => Parse(text), Small);

    private static Yard Parse(string text) => YardFile.Parse(text, "small.yaml");
}
