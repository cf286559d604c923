using System.Text.Json;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Rig.Playback;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Rig.Tests;

public class RecordedStaffTests
{
    /// <summary>Each letter is a wagon for track 1, and each capital the same wagon for track 2.</summary>
    [Theory]
    [InlineData("abCDe", """{"revision":3,"amend":"retarget","first_wagon":3,"wagons":2,"track":2}""")]
    [InlineData("adcbe", """{"revision":3,"amend":"reverse","first_wagon":2,"wagons":3}""")]
    [InlineData("ade", """{"revision":3,"amend":"remove","first_wagon":2,"wagons":2}""")]
    [InlineData("abc", """{"revision":3,"amend":"remove","first_wagon":4,"wagons":2}""")]
    [InlineData("abcdex", """{"revision":3,"amend":"insert","first_wagon":6,"insert":[{"wagon":"x","type":"gondola",""")]
    [InlineData("xabcde", """{"revision":3,"amend":"insert","first_wagon":1,"insert":[{"wagon":"x","type":"gondola",""")]
    public void Amendment_is_found_again_from_the_list_that_came_of_it(string amended, string expected) => Assert.StartsWith(
        expected, JsonSerializer.Serialize(RecordedStaff.AmendmentTo(ListOf(amended), new Train(1, ListOf("abcde"), 3)), ApiJson.Options));

    private static HumpList ListOf(string wagons) => HumpListFile.Parse(
        "wagon,type,gross_t,track\n" + string.Concat(wagons.Select(name => $"{char.ToLowerInvariant(name)},gondola,80,{(char.IsUpper(name) ? 2 : 1)}\n")),
        "list", Bench.Reference);
}
