using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Physics.Layout;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Formats.Tests;

/// <summary>What a yard file says of its tracks' ends and its fouling points, and a list of its wheels.</summary>
public sealed class FarEndTests
{
    private static readonly string Reference = YardFile.Reference().FileText;

    /// <summary>
    /// Each branch turns through 16.5 m of 200 m radius: 2 x 200 x (1 - cos 0.0825) = 1.36 m apart. They then part by
    /// 2 sin 0.0825 = 0.165 m for each metre, and need 16.6 m more to be 4.1 m apart.
    /// </summary>
    [Fact]
    public void Fouling_point_is_worked_out_from_the_plan() => Assert.Equal(38 + 16.5 + 16.6, Parse().Switches[0].FoulingM, 0.3);

    [Fact]
    public void Fouling_point_may_be_given() =>
        Assert.Equal(80, Parse("locked_to_m: 44}", "locked_to_m: 44, fouling_m: 80}").Switches[0].FoulingM);

    [Theory]
    [InlineData("", "", FarEnd.CounterSlope)]
    [InlineData("fall_permille: -2}", "fall_permille: 0}", FarEnd.Nothing)]
    [InlineData("track: 1\n", "track: 1\n  far_end: Shoes\n", FarEnd.Shoes)]
    public void Track_ends_as_its_file_says_or_else_as_its_profile_shows(string old, string text, FarEnd end) =>
        Assert.Equal(end, Parse(old, text).RouteTo(1).FarEnd);

    [Theory]
    [InlineData("locked_to_m: 44}", "locked_to_m: 44, fouling_m: 40}", "fouling_m")]
    [InlineData("- id: L\n", "- id: L\n  far_end: stop\n", "has a far_end, but is no track")]
    [InlineData("track: 1\n", "track: 1\n  far_end: buffer\n", "counter-slope")]
    [InlineData("{to_m: 1235, fall_permille: -2}", "{to_m: 1235, fall_permille: 1}\n  far_end: counter-slope", "does not rise")]
    public void Impossible_end_or_fouling_point_is_refused(string old, string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Parse(old, text)).Message);

    [Fact]
    public void List_marks_suspect_wheels_and_is_written_back_with_them()
    {
        HumpList list = List("Suspect", "", "замазучены", "чистые", "-");

        Assert.Equal([true, false, true, false, false], list.Wagons.Select(wagon => wagon.HasSuspectWheels));
        Assert.Equal<ListedWagon>(list.Wagons, HumpListFile.Parse(HumpListFile.ToCsv(list), "list.csv", YardFile.Reference()).Wagons);
    }

    [Fact]
    public void Unknown_state_of_the_wheels_is_refused_with_its_line() =>
        Assert.Equal(3, Assert.Throws<InputException>(() => List("clean", "suspekt")).Faults.Single().Line);

    private static Yard Parse(string old = "", string text = "") =>
        YardFile.Parse(old == "" ? Reference : Reference.Replace(old, text), "yard.yaml");

    private static HumpList List(params string[] wheels) => HumpListFile.Parse(
        "wagon,type,gross_t,track,wheels\n" + string.Concat(wheels.Select((each, index) => $"w{index},tank,80,5,{each}\n")),
        "list.csv", YardFile.Reference());
}
