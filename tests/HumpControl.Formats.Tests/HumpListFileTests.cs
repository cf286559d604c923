using System.Text;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Formats.Tests;

public class HumpListFileTests
{
    private const string Header = "wagon,type,gross_t,track\n";
    private const string Clean = Header + "69428142,gondola,85.9,3\n00123,long-flat,25,29\n";

    private static readonly Yard Yard = YardFile.Reference();

    private readonly List<string> warnings = [];

    [Theory]
    [InlineData(Clean)]
    [InlineData("\uFEFFwagon,type,gross_t,track\r\n69428142,gondola,85.9,3\r\n00123,long-flat,25,29")]
    [InlineData("wagon,type,gross_t,track\r69428142,gondola,85.9,3\r00123,long-flat,25,29\r\u001A")]
    [InlineData("sep=;\nwagon;type;gross_t;track\n69428142;gondola;85,9;3\n00123;long-flat;25,0;29\n")]
    [InlineData("wagon\ttype\tgross_t\ttrack\n69\u00A0428\u00A0142\tgondola\t85,9\t3\n'00123\tlong-flat\t25\t29\n")]
    [InlineData(
        " Track , Gross (t) , TYPE , Wagon \n 3 , \"85,9\" , Gondola , 69428142.0 \n\n,,,\n029,25,Long flat,=\"00123\"\n\n")]
    [InlineData("wagon,type,gross_t,track,\n69428142,gondola,85.9,3.0,\n00123,long-flat,25,29,\n")]
    [InlineData("wagon,type,gross_t,track,axles,handling\n69428142,gondola,85.9,3,4,normal\n00123,long-flat,25,29\n")]
    [InlineData("wagon;type;Gross, kg;track\n69428142;gondola;85 900;3\n00123;long-flat;25000;29\n")]
    [InlineData("wagon,type,gross_t,track\n69428142,gondola,\"85,900\",3\n00123,long-flat,2.5E+01,29\n")]
    [InlineData("№ вагона;Poд;Вес брутто (т);Путь\n69428142;ПB;85,9;3\n\u200B00123;long-flat;25;29\n")]
    [InlineData("wagon;type;gross_t;track;Вагонов\n69428142;gondola;85,9;3;1\n00123;long-flat;25;29;1\nИтого;;110,9;;2\n")]
    [InlineData(Clean + ",,110.9,\n")]
    [InlineData(Clean + "ИТОГО: 2 ваг.,,111,32\n")]
    [InlineData(Clean + "Total,gondola,110.9,3\n")]
    public void List_means_the_same_however_it_was_saved(string text)
    {
        Assert.Equal(
            [("69428142", "gondola", 85_900.0, 3), ("00123", "long-flat", 25_000, 29)],
            Parse(text).Wagons.Select(listed => (listed.Number, listed.Wagon.Type.Name, listed.Wagon.MassKg, listed.Route.Track)));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-8", false)]
    public void Unicode_is_decoded(string encoding, bool marked) =>
        Assert.Equal(Clean + "вагон", TextFile.Decode(
            Encoding.GetEncoding(encoding).GetBytes((marked ? "\uFEFF" : "") + Clean + "вагон"), "list"));

    [Theory]
    [InlineData(new byte[] { 0x61, 0, 0x62, 0 }, "list:1: this is not text in UTF-8, Windows-1251 or UTF-16 with a byte order")]
    [InlineData(new byte[] { 0x61, 0x0A, 0x62, 0xEF, 0xBF, 0xBF, 0x63 }, "list:2: this is not text")]
    [InlineData(new byte[] { 0xEF, 0xBB, 0xBF, 0xD0, 0x9F, 0x0D, 0xCF, 0xC2 }, "list: the text is damaged, or changes its")]
    [InlineData(new byte[] { 0x50, 0x4B, 3, 4, 0 }, "list: this is a workbook")]
    public void Other_bytes_are_refused(byte[] bytes, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => TextFile.Decode(bytes, "list")).Message);

    [Theory]
    [InlineData("", 1, "the file is empty")]
    [InlineData(Header, 1, "the list has no wagons")]
    [InlineData("1,gondola,85,3\n", 1, "no header row was found")]
    [InlineData("wagon,type,gross_lb,track\n1,gondola,85000,3\n", 1, "missing column 'gross_t'")]
    [InlineData("wagon,type,gross_t,track,Gross_T\n1,gondola,85,3,22\n", 1, "the column 'gross_t' is there twice")]
    [InlineData("wagon,type,gross_t,track,handeling\n1,gondola,85,3,no-hump\n", 1, "did you mean 'handling'?")]
    [InlineData("1,gondola,85,3\n" + Clean, 1, "a wagon stands above the header")]
    [InlineData(Header + "\n\n1,gondola,85,33\n", 4, "has no track '33'")]
    [InlineData(Header + "1,gondola,85,3.5\n", 2, "has no track '3.5'")]
    [InlineData(Header + "1,gondloa,85,3\n", 2, "did you mean 'gondola'?")]
    [InlineData(Header + "1,gondola,8.5,3\n", 2, "8.5 t is well below the 22 t tare")]
    [InlineData(Header + "1,gondola,-85,3\n", 2, "well below")]
    [InlineData(Header + "1,gondola,121,3\n", 2, "more than 30 t on each of 4 axles")]
    [InlineData(Header + "1,gondola,85900,3\n", 2, "is it in kilograms?")]
    [InlineData(Header + "1,gondola,NaN,3\n", 2, "gross_t must be a number of tonnes, not 'NaN'")]
    [InlineData(Header + "1,gondola,,3\n", 2, "nothing is given for gross_t")]
    [InlineData(Header + "1,gondola,85,9,3\n", 2, "is a decimal comma splitting a number?")]
    [InlineData(Header + "6.94E+07,gondola,85,3\n", 2, "has lost digits")]
    [InlineData(Header + "\u001B[2J,gondola,85,3\n", 2, "not '?[2J'")]
    [InlineData("wagon,type,gross_t,track,cut\n1,gondola,85,9,3,\n", 2, "is a decimal comma splitting a number?")]
    [InlineData("wagon,type,gross_t,track,note\n1,gondola,85,3,\"wet\n2,tank,70,4,\n", 2, "a quote is left open")]
    [InlineData("wagon,type,gross_t,track,axles\n1,gondola,85,3,5\n", 2, "a wagon has 4, 6 or 8 axles, not '5'")]
    [InlineData("wagon,type,gross_t,track,axles\n1,tank,25,3,8\n", 2, "25 t is well below the 46.4 t tare")]
    [InlineData("wagon,type,gross_t,track,axles,length_m\n1,tank,85,3,8,12\n", 2, "no wagon of 8 axles is 12 m long")]
    [InlineData("вагон;род;брутто;путь;Длина\n1;ПВ;85;3;1,05\n", 2, "if that is in units of 14 m")]
    [InlineData("вагон;род;брутто;путь;Усл. длина\n1;ПВ;85;3;13,92\n", 2, "no wagon of 4 axles is 194.88 m long")]
    [InlineData("wagon,type,gross_t,tare_t,track\n1,hopper,80,12,3\n", 2, "tare_t is 12, far from the 22 t")]
    [InlineData("wagon,type,gross_t,track,handling\n1,gondola,85,3,gentle\n", 2, "unknown handling 'gentle'")]
    [InlineData("wagon,type,gross_t,track,handling\n1,gondola,85,3,!\n", 2, "unknown handling '!'")]
    [InlineData("wagon,type,gross_t,track,cut\n1,gondola,85,9,3\n2,tank,70.5,4\n", 2, "decimal comma splitting '85,9'?")]
    [InlineData("wagon,type,weight,track\n1,gondola,60,3\n", 1, "missing column 'gross_t'")]
    [InlineData("wagon,type,gross_kg,track\n1,gondola,85.9,3\n", 2, "well below")]
    [InlineData("вагон;род;брутто;путь\n1;ПВ;85 900;3\n", 2, "is it in kilograms?")]
    [InlineData("вагон;род;брутто;путь\n1;ПВ;24.май;3\n", 2, "not '24.май'")]
    [InlineData("вагон;род;брутто;путь\n1;ПЖ;85;3\n", 2, "unknown wagon type 'ПЖ'")]
    [InlineData("вагон;род;брутто;путь;роспук\n1;ПВ;85;3;нельзя\n", 1, "did you mean 'handling'?")]
    [InlineData("вагон;род;брутто;путь;роспуск\n1;ПВ;85;3;осторожно, хлор\n", 2, "unknown handling")]
    [InlineData("вагон;род;брутто;путь;Кол-во вагонов\n1;ПВ;85;3;1\n2;ПВ;71;4;3\n", 3, "'Кол-во вагонов' is '3'")]
    [InlineData("wagon,type,gross_t,track,wagons\n1,tank,70,3,2\n2,tank,70,4,\n", 2, "'wagons' is '2', but a row is one wagon")]
    [InlineData("вагон;род;брутто;путь;Кол-во, шт.\n1;ПВ;85;3;0\n", 2, "is '0', but a row is one wagon")]
    [InlineData(Header + "61044277 73519027,tank,70,3\n", 2, "names more than one wagon")]
    [InlineData("wagon;type;gross_t;track;;;;\n61044277;tank;70;3;73519027;tank;70;4\n", 2, "look like another row")]
    [InlineData("wagon,type,net_t,track\n1,gondola,,3\n", 2, "nothing is given for net_t")]
    [InlineData("wagon,type,net_t,track\n1,gondola,-6,3\n", 2, "16 t is well below")]
    [InlineData("wagon,type,net_t,track\n1,gondola,63900,3\n", 2, "impossible sum of net_t and tare")]
    [InlineData("wagon,type,net_t,tare_lb,track\n1,gondola,60,48000,3\n", 1, "did you mean 'tare_t'")]
    [InlineData("wagon,type,net_t,tare_t,track\n1,gondola,60,,3\n", 2, "nothing is given for tare_t")]
    [InlineData("wagon,type,net_t,tare_t,track\n1,gondola,22,64,3\n", 2, "tare_t is 64, far from the 22 t")]
    [InlineData("wagon,type,gross_t,net_t,tare_t,track\n1,gondola,85,53,22,3\n", 2, "net_t and tare_t add up to 75")]
    [InlineData("wagon,type,gross_t,net_t,track\n1,gondola,85,0,3\n", 2, "gross_t less net_t is 85")]
    [InlineData("wagon,type,gross_t,tare_t,track\n1,gondola,21,26,3\n", 2, "well below the tare_t of 26")]
    [InlineData(Clean + "Total,,196.8,\n", 4, "the total of gross_t is 196.8, but the wagons above add up to 110.9")]
    [InlineData(Clean + "Всего 3 вагона,,,\n", 4, "counts 3 wagons, but 2 stand above it")]
    [InlineData(Clean + "Total,gondola,85,3\n", 4, "may be a totals row or one of the wagons")]
    [InlineData(Clean + "Total,,110.9,\n3,tank,70,1\n", 4, "stands among the wagons, which go on at line 5")]
    [InlineData("owner,wagon,type,gross_t,track\nX,1,tank,70,1\nTotal,2,tank,,1\n", 3, "may be a totals row")]
    [InlineData(Clean + ",,85,\n", 4, "nothing is given for wagon, track")]
    [InlineData(Clean + "W3; tank; 70; 1\n", 4, "nothing is given for gross_t, track")]
    [InlineData(Clean + Header + "3,tank,70,1\n", 4, "the header of line 1 is here again")]
    [InlineData("wagon,type,gross_t,track,handling\n1,tank,70,1,\n,,,,no hump\n", 3, "nothing is given for")]
    [InlineData("№;вагон;род;брутто;путь\n2;A;ПВ;85;3\n1;B;ПВ;22;4\n", 3, "put the rows in humping order")]
    [InlineData(Header + "########,gondola,85,3\n", 2, "has lost digits")]
    [InlineData("<html><table><tr><td>wagon</td></tr></table></html>", 1, "this is HTML or XML")]
    public void Broken_list_is_refused_with_its_line_and_cause(string text, int line, string cause)
    {
        InputFault fault = Assert.Single(Assert.Throws<InputException>(() => Parse(text)).Faults);

        Assert.Equal(("list.csv", line), (fault.File, fault.Line));
        Assert.Contains(cause, fault.Cause);
    }

    [Fact]
    public void Row_of_other_units_than_the_headings_is_refused() => Assert.Contains(
        "list.csv:2: net_t must be a number of tonnes, not 'кг'",
        Assert.Throws<InputException>(() => Parse("вагон;род;нетто;путь\n;;кг;\n1;ЦС;50;1")).Message);

    [Fact]
    public void Count_of_wagons_is_a_cuts_if_they_all_have_their_rows() => Assert.Equal(
        5,
        Parse("вагон;род;брутто;путь;Вагонов в отцепе\n1;ЦС;70;1;2\n2;ЦС;70;1;2\n3;ЦС;70;2;2\n4;ЦС;70;2;\n5;ЦС;70;3;1")
            .Wagons.Length);

    [Fact]
    public void Faults_are_reported_together() => Assert.Equal(
        [2, 2, 4],
        Assert.Throws<InputException>(() => Parse(Header + "1,barge,85,0\n2,tank,70,1\n3,tank,7,1\n"))
            .Faults.Select(fault => fault.Line));

    [Fact]
    public void List_may_hold_250_wagons_and_no_more()
    {
        static string Train(int wagons) =>
            Header + string.Concat(Enumerable.Range(1, wagons).Select(number => $"{number},tank,70,1\n"));

        Assert.Equal(250, Parse(Train(250)).Wagons.Length);
        Assert.Equal(
            "list.csv:252: the list has more than 250 wagons", Assert.Throws<InputException>(() => Parse(Train(251))).Message);
    }

    [Fact]
    public void What_is_ignored_or_doubtful_is_named_in_a_warning()
    {
        HumpList list =
            Parse("Train 2401, track 5\nwagon,type,gross_t,track,colour,note\n1,gondola,21.4,3,X,\"two\nlines\"\n1,tank,70,4,,\n");

        Assert.Equal(2, list.Wagons.Length);
        Assert.Equal(
            [
                "list.csv:1: ignored above the header: 'Train 2401 track 5'",
                "list.csv:2: ignored column 'colour'",
                "list.csv:3: the note 'two lines' holds wagon '1' as no-hump until it is ruled on",
                "list.csv:5: wagon '1' is also on line 3",
            ],
            warnings);
    }

    [Theory]
    [InlineData(Header + "62439642,gondola,70,1", "2: wagon 62439642 fails its check digit, which would be 1")]
    [InlineData(Header + "1,gondola,16.5,1", "2: 16.5 t gross is below the 18 t tare")]
    [InlineData(Header + "24188302,ЦС,70,1", "2: wagon 24188302 is listed as tank, but its number says covered")]
    [InlineData("wagon,gross_t,track,axles\n79102364,84,1,4", "2: wagon 79102364 is listed with 4 axles, but its number says 8")]
    [InlineData(Header + "1,tank,70,1\nTotal,,,", "3: ignored the totals row 'Total', which gives no sum")]
    [InlineData("вагон;род;брутто;путь\n-;-;т;-\n1;ЦС;70;1", "2: ignored the lower row of the header")]
    [InlineData(Header + "1,tank,70,1\nSigned by the clerk", "3: ignored under the table")]
    [InlineData("wagon,type,net_t,track\n1,tank,50,1", "1: the list gives net masses without tare")]
    [InlineData("no,wagon,type,gross_t,track\n1,A,tank,70,1\n3,B,tank,70,1", "3: the row numbered 3 follows 1")]
    public void Doubt_is_a_warning_with_its_line(string text, string warning)
    {
        Parse(text);

        Assert.StartsWith($"list.csv:{warning}", warnings[^1]);
    }

    [Theory]
    [InlineData("62439641")]
    [InlineData("00000000")]
    [InlineData("0012345")]
    [InlineData("318066500281")]
    [InlineData("GATX1234")]
    public void Sound_number_and_other_schemes_pass_as_text(string number)
    {
        Assert.Equal(number, Parse($"{Header}{number},gondola,70,1").Wagons[0].Number);
        Assert.Empty(warnings);
    }

    [Fact]
    public void Check_digit_catches_any_one_wrong_digit()
    {
        const string Sound = "62439641";
        Parse(Header + string.Concat(
            from place in Enumerable.Range(0, 8)
            from digit in "0123456789"
            where digit != Sound[place]
            select $"{Sound[..place]}{digit}{Sound[(place + 1)..]},tank,70,1\n"));

        Assert.Equal(8 * 9, warnings.Count(warning => warning.Contains("fails its check digit", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("KP", "covered")]
    [InlineData("кP", "covered")]
    [InlineData("ЦC", "tank")]
    [InlineData("XП", "hopper")]
    [InlineData("пл", "flat")]
    [InlineData("Сочлененный", "articulated")]
    public void Russian_type_is_read_even_with_Latin_look_alikes(string code, string type) =>
        Assert.Equal(type, Parse($"{Header}1,{code},70,1").Wagons[0].Wagon.Type.Name);

    [Fact]
    public void Every_row_of_a_full_list_has_its_faults_reported_with_those_of_the_header() => Assert.Equal(
        1 + 2 * 250,
        Assert.Throws<InputException>(() => Parse("wagon,type,gross_t\n" + string.Concat(Enumerable.Repeat("1,barge,x\n", 250))))
            .Faults.Length);

    [Fact]
    public void Handling_and_cut_labels_are_read() => Assert.Equal(
        [(Handling.Careful, "a"), (Handling.NoHump, null), (Handling.Normal, "b")],
        Parse("wagon,type,gross_t,track,cut,handling\n1,tank,70,1,a,Careful\n2,tank,70,1,,no-hump\n3,tank,70,1,b,\n")
            .Wagons.Select(listed => (listed.Handling, listed.Cut)));

    [Fact]
    public void Written_list_reads_back_exactly()
    {
        var random = new Random(1);
        string[] labels = ["007", "a,b", "a;b", "say \"hi\"", "=1+1", "'quoted", "-5", "вагон"];
        T Any<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
        ListedWagon Listed(WagonType type) => new(
            Any(labels), new Wagon(type, type.TareKg + 70e3 * random.NextDouble()), Any(Yard.Routes),
                Any(Enum.GetValues<Handling>()),
            Any<string?>([null, .. labels]));

        ListedWagon[] wagons = [.. Enumerable.Range(0, HumpList.MaxWagons).Select(_ => Listed(Any(Yard.WagonTypes)))];

        Assert.Equal(wagons, Parse(HumpListFile.ToCsv(new HumpList("train", [.. wagons]))).Wagons.ToArray());
    }

    [Fact]
    public void Stated_figures_count_and_are_written_again()
    {
        HumpList list = Parse("""
            wagon,type,axles,gross_t,tare_t,length_m,track
            93501278,ЦМВ,4,18.2,18.2,12.0,7
            94614583,ФИТ,,44,23,19.62,7
            79102364,ЦС,8,168,49,21.1,12
            55204184,,4,84,,,20
            """);

        Assert.Equal(
            [("hopper", 4, 18_200, 12), ("flat", 4, 23_000, 19.62), ("tank", 8, 49_000, 21.1), ("unknown", 4, 22_000, 13.92)],
            list.Wagons.Select(each => (each.Wagon.Type.Name, each.Wagon.Axles, each.Wagon.TareKg, each.Wagon.LengthM)));
        Assert.Empty(warnings);
        Assert.Equal(list.Wagons.ToArray(), Parse(HumpListFile.ToCsv(list)).Wagons.ToArray());
    }

    [Theory]
    [InlineData("Длина", "19,6")]
    [InlineData("Длина вагона, мм", "19 600")]
    [InlineData("Условная длина", "1,4")]
    [InlineData("Длина, усл. ваг.", "1,40")]
    [InlineData("Усл. длина;Длина, м", "1;19,6")]
    public void Length_is_in_the_unit_of_its_heading(string heading, string length) =>
        Assert.Equal(19.6, Parse($"вагон;род;брутто;путь;{heading}\n1;ПЛ;40;3;{length}").Wagons[0].Stated.LengthM);

    [Theory]
    [InlineData("24188302", "", 26, "covered", 4)]
    [InlineData("42000000", "-", 18, "flat", 4)]
    [InlineData("61044277", "90", 18, "gondola", 4)]
    [InlineData("73519027", "", 70, "tank", 4)]
    [InlineData("83000000", "", 60, "refrigerator", 4)]
    [InlineData("55204184", "90", 60, "unknown", 4)]
    [InlineData("7351902", "", 60, "unknown", 4)]
    [InlineData("79102364", "", 168, "tank", 8)]
    [InlineData("79102364", "70", 49, "tank", 8)]
    [InlineData("69428142", "", 85, "gondola", 8)]
    [InlineData("69428142", "ПВ", 170, "gondola", 8)]
    [InlineData("69428142", "ПВ", 85, "gondola", 4)]
    [InlineData("69756336", "", 26, "gondola", 4)]
    [InlineData("55204184", "ЗРВ", 18, "hopper", 4)]
    [InlineData("55204184", "87", 60, "refrigerator", 4)]
    public void Kind_and_axles_come_from_the_code_or_the_number(string number, string kind, int grossT, string type, int axles)
    {
        Wagon wagon = Parse($"{Header}{number},{kind},{grossT},1").Wagons[0].Wagon;

        Assert.Equal((type, axles), (wagon.Type.Name, wagon.Axles));
        Assert.DoesNotContain(warnings, warning => !warning.Contains("check digit", StringComparison.Ordinal));
    }

    [Fact]
    public void Written_list_holds_no_formula() =>
        Assert.Contains(
            "\n'=1+1,tank,70.0,1,'@x,\n", HumpListFile.ToCsv(Parse("wagon,type,gross_t,track,cut\n=1+1,tank,70,1,@x\n")));

    [Fact]
    public void Damaged_list_is_read_or_refused_but_never_crashes_the_reader() => Damage.IsSurvivedBy(text => Parse(text), Clean);

    private HumpList Parse(string text) => HumpListFile.Parse(text, "list.csv", Yard, warning => warnings.Add(warning.ToString()));
}
