using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Physics.Layout;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Formats.Tests;

public class BuiltInFilesTests
{
    [Fact]
    public void Reference_yard_has_32_tracks_behind_three_positions()
    {
        Yard yard = YardFile.Reference();

        Assert.Equal(Enumerable.Range(1, 32), yard.Routes.Select(route => route.Track).Order());
        Assert.All(yard.Routes, route => Assert.Equal([1, 2, 3], route.Positions.Select(position => position.Number)));
        Assert.Equal([30e3, 60e3, 90e3, 120e3], yard.Retarders[0].Type.StepForceN.ToArray());
        Assert.Equal(new Limits(1.38, 1.3, 1.2), yard.Limits);
    }

    [Fact]
    public void Sample_train_has_60_wagons_and_reads_back_as_it_was_written()
    {
        HumpList list = HumpListFile.Sample(YardFile.Reference());

        Assert.Equal(("2401", 60), (list.Name, list.Wagons.Length));
        Assert.Equal(("69428142", 85_900, 3), (list.Wagons[0].Number, list.Wagons[0].Wagon.MassKg, list.Wagons[0].Route.Track));
        Assert.Equal(
            list.Wagons.ToArray(), HumpListFile.Parse(HumpListFile.ToCsv(list), "copy", YardFile.Reference()).Wagons.ToArray());
    }

    [Fact]
    public void Examples_in_the_manual_are_valid()
    {
        static string Examples(string page, string language) => string.Concat(
            File.ReadAllText(Repository.PathOf(page)).Split("```")
                .Where(block => block.StartsWith(language + "\n", StringComparison.Ordinal))
                .Select(block => block[language.Length..]));

        Yard yard = YardFile.Parse(Examples("docs/commissioning/yard.md", "yaml"), "yard.md");

        Assert.Equal((2, 11), (yard.Routes.Length, yard.WagonTypes.Length));
        Assert.Equal(2, HumpListFile.Parse(Examples("docs/operator/hump-lists.md", "csv"), "list", yard).Wagons.Length);
    }
}
