using System.Text;
using HumpControl.Files;
using HumpControl.Securing.Profiles;
using HumpControl.Tables.Profiles;

namespace HumpControl.Securing.Tests;

public class ProfileFileTests
{
    private readonly List<InputFault> warnings = [];

    [Theory]
    [InlineData("length_m,rise_permille\n400,4\n600,-1.5\n")]
    [InlineData("length_m,fall_permille\n400,-4\n600,1.5\n")]
    [InlineData("Rise (‰)\tLength (km)\n4\t0.4\n-1.5\t0.6\n")]
    [InlineData("from_m,to_m,rise_permille\n50,450,4\n450,1050,-1.5\n")]
    [InlineData("distance_m,elevation_m\n0,100\n400,101.6\n1000,100.7\n")]
    [InlineData("distance_m,elevation_m\n52300,-1\n52700,0.6\n53300,-0.3\n")]
    [InlineData("№;Длина, м;Подъём, ‰\n1;400;4\n2;600;−1,5\nИтого;1000;\n")]
    [InlineData("Расстояние, м;Отметка, м\n0;100,000\n400;101,600\n1 000;100,700\n")]
    public void Every_form_gives_the_same_segments(string text)
    {
        Assert.Equal([new Segment(400, 4), new Segment(600, -1.5)], Parse(text).Segments.ToArray());
        Assert.Empty(warnings);
        Assert.True(ProfileFile.IsOne(Encoding.UTF8.GetBytes(text)));
    }

    [Fact]
    public void Elevations_give_exact_grades_at_the_thresholds() =>
        Assert.Equal([0.5, 0, 1], Parse("distance_m,elevation_m\n0,133.3\n100,133.35\n200,133.35\n300,133.45")
            .Segments.Select(each => each.RisePermille));

    [Theory]
    [InlineData("length_m,rise_permille\n100,2\n100,\n100,2", 3, "nothing is given for rise_permille")]
    [InlineData("length_m,rise_permille\n100,2\n,3\n100,2", 3, "nothing is given for length_m")]
    [InlineData("length_m,rise_permille\n100,2\n100,2\n100", 4, "nothing is given for rise_permille")]
    [InlineData("distance_m,elevation_m\n0,10\n100,\n200,10.2", 3, "nothing is given for elevation_m")]
    [InlineData("from_m,to_m,rise_permille\n0,100,2\n150,250,2", 3, "a gap of 50 m")]
    [InlineData("from_m,to_m,rise_permille\n0,100,2\n90,250,2", 3, "overlap")]
    [InlineData("from_m,to_m,length_m,rise_permille\n0,100,100,2\n100,250,100,2", 3, "runs from 100 to 250")]
    [InlineData("segment,length_m,rise_permille\n1,100,2\n2,100,2\n4,100,2", 4, "there is a gap")]
    [InlineData("length_m,rise_permille\n100,2\n-100,2\n100,2", 3, "above zero, not -100")]
    [InlineData("length_m,rise_permille\n100,2\n0,2", 3, "above zero, not 0")]
    [InlineData("distance_m,elevation_m\n0,10\n300,10.5\n200,10.2\n400,10", 4, "out of order: 200 follows 300")]
    [InlineData("distance_m,elevation_m\n0,10\n100,10.5\n100,10.6", 4, "out of order")]
    [InlineData("distance_m,elevation_m\n0,10", 1, "two points")]
    [InlineData("length_m,rise_permille\n", 1, "no rows")]
    [InlineData("length_m,rise_permille\n100,NaN", 2, "must be a number")]
    [InlineData("length_m,rise_permille\n100,2,5", 2, "decimal comma")]
    [InlineData("length_m,rise_permille\n0.4,4\n0.6,-1", 3, "kilometres")]
    [InlineData("length_m,rise_permille\n40000,4", 2, "in metres?")]
    [InlineData("distance_m,elevation_m\n0,10000\n100,10020", 3, "steeper than any track")]
    [InlineData("length_m,rise %\n100,0.2", 1, "missing column 'rise_permille'")]
    [InlineData("length_m,rise_m\n100,0.2", 1, "missing column 'rise_permille'")]
    [InlineData("length_m,fall\n100,0.2", 1, "missing column 'rise_permille'")]
    [InlineData("length_ft,rise_permille\n100,2", 1, "missing column 'length_m'")]
    [InlineData("length_m,rise_permille,fall_permille\n100,2,2", 1, "given twice")]
    [InlineData("track,length_m,rise_permille\n1,100,2\n2,100,2", 3, "one track")]
    [InlineData("Длина, м;Уклон, ‰\n100;2", 1, "sign and unit")]
    [InlineData("length,rise\n100,2", 1, "sign and unit")]
    [InlineData("length_m,rise_permille\n100,0.002\n100,0.006", 3, "ratios")]
    public void Bad_profile_is_refused_with_its_line(string text, int line, string cause)
    {
        InputFault fault = Assert.Single(Assert.Throws<InputException>(() => Parse(text)).Faults);

        Assert.Equal(("track.csv", line), (fault.File, fault.Line));
        Assert.Contains(cause, fault.Cause);
    }

    [Theory]
    [InlineData("length_m,rise_permille\n100,2\n,\n100,2", 4, "the row above is empty")]
    [InlineData("length_m,rise_permille\n100,2\n100,26", 3, "very steep")]
    [InlineData("distance_m,elevation_m\n0,0\n50,0\n100,0\n200,0\n250,0\n300,0", 5, "is one missing?")]
    [InlineData("length_m,rise_permille,elevation_m\n100,2,50", 1, "ignored column 'elevation_m'")]
    public void Doubtful_profile_is_read_with_a_warning(string text, int line, string cause)
    {
        Parse(text);

        Assert.Equal(line, Assert.Single(warnings).Line);
        Assert.Contains(cause, warnings[0].Cause);
    }

    [Fact]
    public void Hump_list_with_lengths_is_no_profile() =>
        Assert.False(ProfileFile.IsOne("wagon,type,gross_t,track,length,height\n1,tank,80,1,12,4"u8.ToArray()));

    [Theory]
    [InlineData("monotone")]
    [InlineData("sawtooth")]
    [InlineData("hill")]
    [InlineData("pit")]
    public void Sample_is_the_papers_profile_of_its_name(string name) => Assert.Equal(
        ((TrackProfile[])[Tracks.Monotone, Tracks.Sawtooth, Tracks.Hill, Tracks.Pit])
            .Single(each => each.Shape == Enum.Parse<ProfileShape>(name, ignoreCase: true)).Segments.ToArray(),
        ProfileFile.Load(Repository.PathOf($"config/profiles/{name}.csv")).Segments.ToArray());

    private TrackProfile Parse(string text) => ProfileFile.Parse(Encoding.UTF8.GetBytes(text), "track.csv", warnings.Add);
}
