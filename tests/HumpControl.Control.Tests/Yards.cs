using System.Text.RegularExpressions;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Control.Tests;

/// <summary>The two yards of <c>config</c>, edits of their text, and lists to hump on them.</summary>
internal static class Yards
{
    public static string[] Names { get; } = ["reference", "two-position"];

    public static Yard Reference => YardFile.Reference();

    public static string TextOf(string name) => File.ReadAllText(Repository.PathOf($"config/yards/{name}.yaml"));

    public static Yard Parse(string text) => YardFile.Parse(text, "yard.yaml");

    /// <summary>Replaces every match of a pattern, and fails if there is none.</summary>
    public static string Edited(this string text, string pattern, string replacement)
    {
        string edited = Regex.Replace(text, pattern, replacement, RegexOptions.Multiline);
        Assert.NotEqual(text, edited);
        return edited;
    }

    public static Wagon[] Gondolas(params double[] grossT) => [.. grossT.Select(tonnes => new Wagon(WagonType.Gondola, tonnes * 1000))];

    public static double[] Loaded(int wagons) => [.. Enumerable.Repeat(92.0, wagons)];

    /// <summary>A list of gondolas, a group at a time.</summary>
    public static HumpList List(this Yard yard, params (int Track, double[] GrossT)[] groups) => new(
        "list",
        [
            .. groups.SelectMany(group => Gondolas(group.GrossT).Select(wagon => (wagon, group.Track)))
                .Select((each, index) => new ListedWagon($"{index + 1}", each.wagon, yard.RouteTo(each.Track))),
        ]);
}
