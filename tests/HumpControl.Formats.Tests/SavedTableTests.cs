using System.Globalization;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Physics.Layout;
using HumpControl.Securing.Profiles;
using HumpControl.Tables.HumpLists;
using HumpControl.Tables.Profiles;

namespace HumpControl.Formats.Tests;

/// <summary>The expected values are the clean files' own cells, split at their commas.</summary>
public class SavedTableTests
{
    private static readonly Yard Yard = YardFile.Reference();
    private static readonly string[][] Train = Cells("config/trains/2401.csv");
    private static readonly string[][] Profile = Cells("config/profiles/sawtooth.csv");

    private static readonly Dictionary<string, string> Codes =
        new() { ["gondola"] = "ПВ", ["covered"] = "КР", ["flat"] = "ПЛ", ["tank"] = "ЦС", ["hopper"] = "ХП" };

    [Fact]
    public void Sample_train_means_the_same_in_any_mixture_of_the_ways_to_save_it()
    {
        for (int seed = 0; seed < Damage.Runs(150); seed++)
        {
            AssertIsTheSample(HumpListFile.Parse(SavedTrain(new Saving(seed)), $"seed {seed}", Yard));
        }
    }

    [Fact]
    public void Profile_means_the_same_in_any_mixture_of_the_ways_to_save_it()
    {
        for (int seed = 0; seed < Damage.Runs(150); seed++)
        {
            var saving = new Saving(seed);
            byte[] bytes = saving.Bytes(
                [saving.InAnyCase("length_m", "Length (m)", "Длина, м"), saving.InAnyCase("rise_permille", "Rise, ‰", "Подъем, ‰")],
                [.. Profile.Select(row => new object[] { Number(row[0]), Number(row[1]) })],
                summed: 0);

            AssertIsTheSawtooth(ProfileFile.Parse(bytes, $"seed {seed}"));
        }
    }

    [Theory]
    [InlineData("train-form.xlsx")]
    [InlineData("train-form.xls")]
    [InlineData("train-text.xlsx")]
    [InlineData("train-numbers.xls")]
    public void Sample_train_means_the_same_in_a_workbook_of_any_name(string name) =>
        AssertIsTheSample(HumpListFile.Parse(WorkbookTests.Bytes(name), "list.csv", Yard));

    [Theory]
    [InlineData("profile.xlsx")]
    [InlineData("profile.xls")]
    public void Profile_means_the_same_in_a_workbook(string name) =>
        AssertIsTheSawtooth(ProfileFile.Parse(WorkbookTests.Bytes(name), name));

    [Fact]
    public void Text_that_is_named_as_a_workbook_is_read_as_text() =>
        AssertIsTheSample(HumpListFile.Parse(File.ReadAllBytes(Repository.PathOf("config/trains/2401.csv")), "2401.xls", Yard));

    [Theory]
    [InlineData("length_m;rise_permille\n1 200,5;1", 1200.5)]
    [InlineData("length_m;rise_permille\n1.200,5;1", 1200.5)]
    [InlineData("length_m,rise_permille\n\"1,200.5\",1", 1200.5)]
    [InlineData("length_m;rise_permille\n1'200;−1", 1200)]
    [InlineData("length_m;rise_permille\n12,500;1,5", 12.5)]
    [InlineData("length_m,rise_permille\n12.500,1", 12.5)]
    public void Grouped_thousands_are_read_where_they_have_one_meaning(string text, double lengthM) =>
        Assert.Equal(lengthM, ProfileFile.Parse(System.Text.Encoding.UTF8.GetBytes(text), "profile").LengthM);

    [Theory]
    [InlineData("length_m,rise_permille\n\"1,200\",1\n300,2", "profile:2: length_m '1,200' may be 1200 or 1.200")]
    [InlineData("length_m\trise_permille\n1,200\t1.5\n300\t2", "profile:2: length_m '1,200' may be 1200 or 1.200")]
    [InlineData("length_m;rise_permille\n300;2\n1,200;1", "profile:3: length_m '1,200' may be 1200 or 1.200")]
    [InlineData("length_m;rise_permille\n1.200;1,5\n300;2", "profile:2: length_m '1.200' may be 1200 or 1.200")]
    [InlineData("length_m;rise_permille\n12 00;1", "profile:2: length_m must be a number")]
    [InlineData("length_m;rise_permille\n300;1\n200;2\n501;Total", "profile:4: the total of length_m is 501")]
    [InlineData("length_m;rise, %\n300;0,2", "profile:1: missing column 'rise_permille'")]
    public void Number_with_two_meanings_is_refused(string text, string fault) => Assert.StartsWith(
        fault, Assert.Throws<InputException>(() => ProfileFile.Parse(System.Text.Encoding.UTF8.GetBytes(text), "profile")).Message);

    /// <summary>With its gross mass, with net and tare, or with net alone, which is below zero for one light empty wagon.</summary>
    private static byte[] SavedTrain(Saving saving)
    {
        int masses = saving.Any(0, 1, 2);
        string[] header =
        [
            saving.InAnyCase("wagon", "Номер вагона"), saving.InAnyCase("type", "Род"), saving.InAnyCase("track", "Путь"),
            masses == 0 ? saving.InAnyCase("gross_t", "Брутто", "Масса брутто, т") : saving.InAnyCase("net_t", "Нетто"),
            .. masses == 1 ? [saving.InAnyCase("tare_t", "Тара")] : (string[])[],
        ];
        object[] Row(string[] cells)
        {
            decimal tareT = masses switch
            {
                0 => 0,
                1 => 21.5m,
                _ => (decimal)Yard.WagonTypes.Single(type => type.Name == cells[1]).TareKg / 1000
            };
            return [cells[0], saving.InAnyCase(cells[1], Codes.GetValueOrDefault(cells[1], cells[1])), cells[3],
                Number(cells[2]) - tareT, tareT];
        }

        return saving.Bytes(header, [.. Train.Select(Row)], summed: 3);
    }

    private static string[][] Cells(string path) =>
        [.. File.ReadLines(Repository.PathOf(path)).Skip(1).Select(line => line.Split(','))];

    private static decimal Number(string cell) => decimal.Parse(cell, CultureInfo.InvariantCulture);

    private static void AssertIsTheSample(HumpList list) => Assert.Equal(
        Train.Select(row => (row[0], row[1], (double)(Number(row[2]) * 1000), row[3])),
        list.Wagons.Select(listed => (listed.Number, listed.Wagon.Type.Name, listed.Wagon.MassKg, $"{listed.Route.Track}")));

    private static void AssertIsTheSawtooth(TrackProfile profile) =>
        Assert.Equal(Profile.Select(row => new Segment((double)Number(row[0]), (double)Number(row[1]))), profile.Segments);
}
