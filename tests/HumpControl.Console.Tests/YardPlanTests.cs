using HumpControl.Descriptions.Yards;
using HumpControl.Service.Live;

namespace HumpControl.Console.Tests;

public sealed class YardPlanTests
{
    public static TheoryData<string> Yards =>
        [.. Directory.GetFiles(Repository.PathOf("config/yards"), "*.yaml").Select(Path.GetFileName)];

    [Fact]
    public void A_section_lies_midway_between_its_branches_with_the_left_one_above()
    {
        Dictionary<string, double> rows =
            PlanOf("small.yaml").Sections.ToDictionary(section => section.Id, section => section.Row);
        Assert.Equal([0, 1, 2, 0.5, 1.25], [rows["track-1"], rows["track-2"], rows["track-3"], rows["lead-1-2"], rows["crest"]]);
    }

    [Theory]
    [MemberData(nameof(Yards))]
    public void Each_track_has_a_row_of_its_own_and_no_two_routes_cross(string yard)
    {
        YardPlan plan = PlanOf(yard);
        PlanTrack[] fromTheTop = [.. plan.Tracks.OrderBy(track => plan.Sections[track.Sections[^1]].Row)];
        Assert.Equal(Enumerable.Range(0, fromTheTop.Length).Select(row => (double)row),
            fromTheTop.Select(track => RowAt(plan, track, track.EndM)));
        foreach ((PlanTrack upper, PlanTrack lower) in fromTheTop.Zip(fromTheTop.Skip(1)))
        {
            Assert.All(Enumerable.Range(0, (int)plan.Scale[2].AtM), atM =>
                Assert.True(RowAt(plan, upper, atM) <= RowAt(plan, lower, atM)));
        }
    }

    [Theory]
    [MemberData(nameof(Yards))]
    public void Every_retarder_is_level_and_wide_enough_for_its_step_on_the_smallest_screen(string yard)
    {
        const double planPx = 750, digitPx = 12;
        YardPlan plan = PlanOf(yard);
        double pxPerM = planPx * (plan.Scale[2].Share - plan.Scale[1].Share) / plan.Scale[2].AtM;
        Assert.All(plan.Retarders, retarder =>
        {
            Assert.InRange(retarder.FromM, plan.Sections[retarder.Section].OnRowFromM, plan.Sections[retarder.Section].ToM);
            Assert.True((retarder.ToM - retarder.FromM) * pxPerM >= digitPx);
        });
    }

    [Fact]
    public void The_stamp_tells_one_yard_from_another()
    {
        Assert.Equal(PlanOf("small.yaml").Stamp, PlanOf("small.yaml").Stamp);
        Assert.NotEqual(PlanOf("small.yaml").Stamp, PlanOf("two-position.yaml").Stamp);
    }

    private static YardPlan PlanOf(string file) => YardPlan.Of(YardFile.Load(Repository.PathOf($"config/yards/{file}")));

    private static double RowAt(YardPlan plan, PlanTrack track, double atM)
    {
        PlanSection section = track.Sections.Select(index => plan.Sections[index]).Last(each => each.FromM <= atM);
        return atM >= section.OnRowFromM ? section.Row
            : double.Lerp(plan.Sections[section.After.Value].Row, section.Row,
                (atM - section.FromM) / (section.OnRowFromM - section.FromM));
    }
}
