using System.Text;

namespace HumpControl.Commissioning.Starter;

/// <summary>Writes the file of an invented yard with textbook proportions, for its user to correct from a survey.</summary>
public sealed class StarterYard
{
    public const int LeastTracks = 2;
    public const int MaxTracks = 64;

    private const double BeamM = 12.5;
    private const double BeamPitchM = 14;
    private const double BowlM = 850;

    private readonly StringBuilder text = new();
    private readonly int positions;
    private readonly StarterHump hump;
    private readonly Fan fan;
    private readonly double trackRetardersM;

    /// <summary>Behind the first points it is the same for every route, as a hump's earthwork is.</summary>
    private readonly Grade[] profile;

    public StarterYard(int tracks, int positions)
    {
        (this.positions, hump) = (positions, StarterHump.With(positions));
        fan = new Fan(tracks, hump.Profile[^1].ToM, positions == 3 ? 2 * BeamPitchM + 2 * Fan.ClearM : 0);
        trackRetardersM = Math.Ceiling(fan.Leads.Max(lead => lead.ToM)) + 20;
        double bowlFromM = trackRetardersM + hump.TrackRetarders * BeamPitchM + 1;
        double secondPositionToM = fan.Leads[0].StraightFromM + 2 * BeamPitchM;
        profile =
        [
            .. positions == 3 ? [new Grade(secondPositionToM, 8)] : (Grade[])[],
            new(bowlFromM, hump.SwitchZonePermille), new(bowlFromM + BowlM - 100, 0.6), new(bowlFromM + BowlM, -2),
        ];
    }

    public string ToYaml(string name, string schemaPath)
    {
        text.Clear();
        Line($$"""
            # yaml-language-server: $schema={{schemaPath}}
            # An invented hump to start from. Put your own survey and your retarders' data in place of every figure.
            # Places are metres from the crest along the route, and a positive fall is downhill.
            format: 1
            name: '{{name.Replace("'", "''", StringComparison.Ordinal)}}'
            bearing_deg: 90
            humping_speed_mps: {{hump.HumpingSpeedMps}}
            max_cut_wagons: {{hump.MaxCutWagons}}
            limits: {coupling_speed_mps: 1.38, wheel_on_rail: 1.3, wheel_on_shoe: 1.2}
            retarder_types:
            """);
        if (positions > 1)
        {
            RetarderType("hump-beam", "30, 60, 90, 120", applyS: 0.8, releaseS: 0.7, entryMps: 8);
        }

        RetarderType("track-beam", "25, 50, 75, 100", applyS: 0.7, releaseS: 0.6, entryMps: 6);
        Line("sections:");
        Crest();
        fan.Leads.ForEach(Section);
        return text.ToString();
    }

    private static string Id(Lead lead) =>
        lead.After is null ? "crest" : lead.IsTrack ? $"track-{lead.FirstTrack}" : $"lead-{lead.Name}";

    private static string Word(Side side) => side == Side.Left ? "left" : "right";

    private void Line(string line) => text.Append(line).Append('\n');

    private void List(string key, IEnumerable<string> entries)
    {
        foreach ((int index, string entry) in entries.Index())
        {
            Line($"{(index == 0 ? $"  {key}:\n" : "")}  - {{{entry}}}");
        }
    }

    private void RetarderType(string name, string forcesKn, double applyS, double releaseS, double entryMps) => Line($"""
          {name}:
            length_m: {BeamM}
            shoe_height_m: 0.08
            shoe_friction: 0.135
            step_force_kn: [{forcesKn}]
            apply_s: {applyS}
            release_s: {releaseS}
            max_entry_speed_mps: {entryMps}
        """);

    private void Crest()
    {
        double toM = hump.Profile[^1].ToM;
        Line("\n- id: crest\n  from_m: -1000");
        Profile(hump.Profile);
        Line("  scale: {id: W1, at_m: 12}");
        double[] besideM = hump.RetardersM is [double firstM, .., double lastM] ? [firstM - 3, lastM + BeamM + 2.5] : [];
        Devices("crest", [.. hump.RetardersM.Select(atM => (1, atM))], [(8, toM - 6)], [4, 20, .. besideM, toM - 6]);
        Switch("crest", toM);
    }

    private void Section(Lead lead)
    {
        double toM = lead.IsTrack ? profile[^1].ToM : lead.ToM;
        Line($"\n- id: {Id(lead)}\n  after: {Id(lead.After!)}\n  branch: {Word(lead.Branch)}");
        text.Append(lead.IsTrack ? $"  track: {lead.FirstTrack}\n" : "");
        Profile([.. profile.Where(grade => grade.ToM > lead.FromM && grade.ToM < toM),
            profile.First(grade => grade.ToM >= toM) with { ToM = toM }]);
        List("curves", lead.Curves.Select(curve =>
            $"at_m: {curve.FromM}, length_m: {curve.LengthM}, radius_m: {curve.RadiusM}, turn: {Word(curve.Turn)}"));

        List<(int Position, double FromM, int Beams)> braking =
        [
            .. positions == 3 && lead.Depth == 1 ? [(2, lead.StraightFromM, 2)] : ((int, double, int)[])[],
            .. lead.IsTrack ? [(positions, trackRetardersM, hump.TrackRetarders)] : ((int, double, int)[])[],
        ];
        Devices(
            lead.Name,
            [.. braking.SelectMany(
                each => Enumerable.Range(0, each.Beams).Select(beam => (each.Position, each.FromM + beam * BeamPitchM)))],
            [.. braking.Select(each => (Math.Max(lead.FromM, each.FromM - 20), each.FromM + each.Beams * BeamPitchM + 3))],
            [
                .. braking.SelectMany(each => (double[])[each.FromM - 3, each.FromM + each.Beams * BeamPitchM + 1]),
                .. lead.IsTrack ? [] : (double[])[toM - 6],
            ]);
        if (!lead.IsTrack)
        {
            Switch(lead.Name, toM);
        }
    }

    private void Profile(Grade[] grades) =>
        List("profile", grades.Select(grade => $"to_m: {grade.ToM}, fall_permille: {grade.FallPermille}"));

    private void Devices(
        string name, (int Position, double AtM)[] retarders, (double FromM, double ToM)[] radars, double[] countersM)
    {
        List("retarders", retarders.Select((retarder, index) => $"id: R-{name}-{index + 1}, "
            + $"type: {(retarder.Position == positions ? "track" : "hump")}-beam, position: {retarder.Position}, at_m: "
            + $"{retarder.AtM}"));
        List("radars", radars.Select((radar, index) => $"id: V-{name}-{index + 1}, from_m: {radar.FromM}, to_m: {radar.ToM}"));
        List("counters", countersM.Select((atM, index) => $"id: A-{name}-{index + 1}, at_m: {atM}"));
    }

    private void Switch(string name, double pointsM) =>
        Line($"  switch: {{id: S-{name}, locked_from_m: {pointsM - 6}, locked_to_m: {pointsM + 6}}}");
}
