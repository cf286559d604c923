using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;
using static HumpControl.Securing.Profiles.TrackEnd;
using static HumpControl.Securing.Tests.Tracks;

namespace HumpControl.Securing.Tests;

/// <summary>The worked figures of the 1996 recommendations.</summary>
public class PaperNormsTests
{
    [Theory]
    [InlineData(0.5, 114, 399)]
    [InlineData(1.0, 80, 280)]
    [InlineData(1.5, 60, 210)]
    [InlineData(2.0, 50, 175)]
    [InlineData(2.5, 42, 147)]
    [InlineData(3.0, 36, 126)]
    [InlineData(3.5, 32, 112)]
    [InlineData(4.0, 28, 98)]
    [InlineData(4.5, 24, 84)]
    [InlineData(5.0, 22, 77)]
    [InlineData(5.5, 20, 70)]
    [InlineData(6.0, 20, 70)]
    [InlineData(6.5, 18, 63)]
    [InlineData(7.0, 16, 56)]
    [InlineData(7.5, 16, 56)]
    [InlineData(8.0, 14, 49)]
    [InlineData(8.5, 14, 49)]
    [InlineData(9.0, 12, 42)]
    [InlineData(9.5, 12, 42)]
    [InlineData(10.0, 12, 42)]
    [InlineData(10.5, 10, 35)]
    [InlineData(11.0, 10, 35)]
    [InlineData(11.5, 10, 35)]
    [InlineData(12.0, 10, 35)]
    public void One_shoe_holds_the_axles_of_table_1(double gradePermille, int axles, double lengthM)
    {
        var table = new NormTable(Of((1000, gradePermille)));

        NormRow first = table.From(A, Norm.Optimal).Rows[0];
        Assert.Equal((A, 1, axles, lengthM), (first.Side, first.Shoes, first.MaxAxles, table.ReachM(A, first.MaxAxles)));
    }

    [Fact]
    public void Even_grades_hold_the_axles_of_section_2_3()
    {
        Assert.StartsWith("A1:50 A2:100 A3:150", Of((1000, 2)).Optimal(A).Brief());
        Assert.StartsWith("A1:44 ", Of((1000, 2.3)).Optimal(A).Brief());
    }

    [Fact]
    public void Mean_grades_are_weighted_by_length()
    {
        TrackProfile scheme2 = Of((100, 4.6), (150, -3.8), (100, 4), (300, 1.5), (150, 0), (200, 2.3));
        TrackProfile scheme3 = new([.. Even(3.7, 3.5, -3.8, 3.8, 0, -2.5, 3.6, 3.4, -3.6).Segments, new Segment(50, 6)]);

        Assert.Equal(1.2, scheme2.MeanPermille, 9);
        Assert.Equal(1.17, scheme3.MeanPermille, 2);
        Assert.Equal(2.13, Monotone.MeanPermille, 2);
        Assert.Equal(2.0, Sawtooth.MeanPermille, 1);
        Assert.Equal(1.0, Hill.MeanPermille, 9);
    }

    [Fact]
    public void Shapes_and_capacities_are_the_papers() => Assert.Equal(
        [(ProfileShape.Monotone, 170), (ProfileShape.Sawtooth, 170), (ProfileShape.Hill, 284), (ProfileShape.Pit, 342)],
        ((TrackProfile[])[Monotone, Sawtooth, Hill, Pit])
            .Select(profile => (profile.Shape, new NormTable(profile).CapacityAxles)));

    [Fact]
    public void Monotone_track_has_other_rows_from_each_end()
    {
        Assert.Equal("A1:36 A2:56 A3:148 A4:170", Monotone.Optimal(A).Brief());
        Assert.Equal("A1:92 A2:124 A3:148 A4:170", Monotone.Optimal(B).Brief());
    }

    [Fact]
    public void Working_has_the_papers_need_for_each_segment()
    {
        // The paper rounds a segment to 28.6 axles, which shows in the third decimal.
        static void AssertAdds(TrackProfile profile, params double[] printed) => Assert.Equal(
            printed, new NormTable(profile).From(A, Norm.Optimal).Slopes.Single().Steps.Select(step => step.Adds),
            (one, other) => Math.Abs(one - other) < 0.0025);

        AssertAdds(Monotone, 0.572, 1.430, 0.615, 0, 0.272, 0.572);
        AssertAdds(Sawtooth, 0.915, 1.430, -1.216, 0.830, -0.680, 1.602);
    }

    [Fact]
    public void Rows_have_the_papers_equivalent_grades()
    {
        static double[] Grades(NormRow[] rows) => [.. rows.Select(row => Math.Round(row.GradePermille, 1))];

        Assert.Equal([3.0, 4.1, 2.0, 2.1], Grades(Monotone.Optimal(A)));
        Assert.Equal([0.8, 1.5, 2.0, 2.1], Grades(Monotone.Optimal(B)));
        Assert.Equal([3.8, 4.7, 2.0], Grades(Sawtooth.Optimal(A)));
        Assert.Equal([4.0, 1.0, 1.0, 1.0], Grades(Hill.Optimal(A))[3..]);
    }

    [Fact]
    public void Opposing_grades_of_a_sawtooth_take_from_the_need() =>
        Assert.Equal("A1:30 A2:50 A3:170", Sawtooth.Optimal(A).Brief());

    /// <summary>For the far sides the paper prints 196, 278 and 202, 232, 262, which are more than its formula allows.</summary>
    [Fact]
    public void Hill_is_secured_on_both_sides_of_its_summit()
    {
        Assert.Equal("A1:28 A2:56 A3:84 A4:114 B1:194 B2:274 B3:284", Hill.Optimal(A).Brief());
        Assert.Equal("B1:80 B2:160 B3:170 A1:200 A2:228 A3:256 A4:284", Hill.Optimal(B).Brief());
    }

    [Fact]
    public void Pit_shares_its_far_slope_among_the_difference_in_shoes()
    {
        Assert.Equal("B1:50 B2:100 B3:114 A1:190 A2:266 A3:342", Pit.Optimal(A).Brief());
        Assert.Equal("A1:42 A2:84 A3:126 A4:168 A5:210 A6:228 B1:342", Pit.Optimal(B).Brief());
    }

    [Theory]
    [InlineData(700, 1.0, 200, 3, 1)]
    [InlineData(196, 2.6, 56, 2, 0)]
    [InlineData(196, 5.5, 56, 3, 0)]
    [InlineData(196, 1.5, 56, 1, 0)]
    public void Groups_of_schemes_4_and_9_take_the_papers_shoes(
        double lengthM, double fallPermille, int axles, int shoes, int uphill) =>
        Assert.Equal(
            new StandingShoes(axles, shoes, B, uphill),
            StandingShoes.For(Of((lengthM, -fallPermille)), axles, new NormRule(Norm.Optimal)));
}
