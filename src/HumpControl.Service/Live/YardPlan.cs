using System.IO.Hashing;
using System.Text.Json;

namespace HumpControl.Service.Live;

/// <summary>Between two knots, metres from the crest map evenly to a share of the plan's width.</summary>
internal readonly record struct ScaleKnot(double AtM, double Share);

/// <param name="After">The index of the section before it; null for the crest's.</param>
/// <param name="Switch">The index of the switch at its end.</param>
/// <param name="Row">Each track has one, from 0 for the leftmost. Any other section lies midway between its branches.</param>
/// <param name="OnRowFromM">Until here it slants over from the row of the section before it.</param>
internal sealed record PlanSection(
    string Id, int? After, Side? Branch, int? Switch, double FromM, double ToM, double Row, double OnRowFromM);

/// <param name="Tracks">Those behind it, in order.</param>
internal sealed record PlanRetarder(
    string Id, int Section, int Position, double FromM, double ToM, int TopStep, ImmutableArray<int> Tracks);

/// <param name="Sections">Its route, from the crest.</param>
internal sealed record PlanTrack(int Track, ImmutableArray<int> Sections, double BowlFromM, double EndM);

/// <summary>
/// The yard as a schematic. Its true plan is a thin fan a kilometre long, so the tracks are spread over even rows, and the
/// hump, where the braking happens, gets more of the width than the far longer bowl.
/// </summary>
internal sealed record YardPlan(
    string Name, Limits Limits, ImmutableArray<ScaleKnot> Scale, ImmutableArray<PlanSection> Sections,
    ImmutableArray<string> Switches, ImmutableArray<PlanRetarder> Retarders, ImmutableArray<PlanTrack> Tracks,
    ImmutableArray<string> WagonTypes)
{
    private const double ApproachM = 80;
    private const double CrestShare = 0.07;
    private const double HumpEndShare = 0.7;

    /// <summary>Of a section, so that the switch at its end stands on a level piece.</summary>
    private const double LongestSlantShare = 0.7;

    private const double LongestSlantM = 30;

    /// <summary>Differs between plans, so that a console notices a service that has come back with another yard.</summary>
    public string Stamp { get; private init; } = "";

    public static YardPlan Of(Yard yard)
    {
        Dictionary<Section, int> indexes = yard.Sections.Index().ToDictionary(each => each.Item, each => each.Index);
        Dictionary<Section, double> rows = RowsOf(yard);
        var plan = new YardPlan(
            yard.Name, yard.Limits, ScaleOf(yard),
            [
                .. yard.Sections.Select(section => new PlanSection(
                    section.Id, section.After is { } before ? indexes[before] : null, section.Branch, section.Switch?.Index,
                    section.FromM, section.ToM, rows[section], section.Branch is null ? section.FromM : SlantEndM(section))),
            ],
            [.. yard.Switches.Select(each => each.Id)],
            [.. yard.Sections.SelectMany(section => section.Retarders.Select(each => Drawn(each, indexes[section], yard)))],
            [
                .. yard.Routes.Select(route => new PlanTrack(
                    route.Track, [.. route.Sections.Select(section => indexes[section])], route.BowlFromM, route.EndM)),
            ],
            [.. yard.WagonTypes.Select(type => type.Name)]);
        return plan with { Stamp = Convert.ToHexStringLower(XxHash32.Hash(JsonSerializer.SerializeToUtf8Bytes(plan))) };
    }

    private static PlanRetarder Drawn(Retarder retarder, int section, Yard yard) => new(
        retarder.Id, section, retarder.Position, retarder.FromM, retarder.ToM, retarder.Type.TopStep,
        [.. yard.Routes.Where(route => route.Retarders.Contains(retarder)).Select(route => route.Track).Order()]);

    private static ImmutableArray<ScaleKnot> ScaleOf(Yard yard)
    {
        (double humpEndM, double endM) = (yard.Routes.Max(route => route.BowlFromM), yard.Routes.Max(route => route.EndM));
        return [new(-ApproachM, 0), new(0, CrestShare), new(humpEndM, HumpEndShare), new(Math.Max(endM, humpEndM + 1), 1)];
    }

    /// <summary>A retarder is drawn level, so the slant ends before the first.</summary>
    private static double SlantEndM(Section section) => section.Retarders.Select(retarder => retarder.FromM - 2)
        .Append(section.FromM + Math.Min(LongestSlantM, LongestSlantShare * (section.ToM - section.FromM)))
        .Min(atM => Math.Max(atM, section.FromM));

    /// <summary>Left before right, so that no two lines cross.</summary>
    private static Dictionary<Section, double> RowsOf(Yard yard)
    {
        ILookup<Section?, Section> branches = yard.Sections.OrderBy(section => section.Branch).ToLookup(section => section.After);
        Dictionary<Section, double> rows = [];
        int tracks = 0;
        double Place(Section section) => rows[section] = branches.Contains(section) ? branches[section].Average(Place) : tracks++;

        Place(branches[null].Single());
        return rows;
    }
}
