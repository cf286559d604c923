using HumpControl.Control.Tick;
using HumpControl.Descriptions.Sites;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Physics.Layout;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Formats.Tests;

public class MarkTests
{
    private const string Two = "wagon;type;gross_t;track\n61044277;ПВ;85,9;1\n73519027;ЦС;71,5;2\n";

    private static readonly Yard Yard = YardFile.Reference();

    private readonly List<string> warnings = [];

    [Theory]
    [InlineData("ВМ", Handling.NoHump)]
    [InlineData("BM", Handling.NoHump)]
    [InlineData("вм/206", Handling.NoHump)]
    [InlineData("ВМ. С горки не спускать", Handling.NoHump)]
    [InlineData("2 не спускать", Handling.NoHump)]
    [InlineData("НЕ РАСПУСКАТЬ!", Handling.NoHump)]
    [InlineData("роспуск с горки запрещён", Handling.NoHump)]
    [InlineData("не подлежит роспуску", Handling.NoHump)]
    [InlineData("осторожно, взрывчатые материалы", Handling.NoHump)]
    [InlineData("Do NOT hump", Handling.NoHump)]
    [InlineData("don't hump", Handling.NoHump)]
    [InlineData("not to be humped", Handling.NoHump)]
    [InlineData("no_hump", Handling.NoHump)]
    [InlineData("Explosives 1.1", Handling.NoHump)]
    [InlineData("Спускать с горки осторожно", Handling.Careful)]
    [InlineData("с горки спускать осторожно!", Handling.Careful)]
    [InlineData("hump with care", Handling.Careful)]
    public void Mark_is_acted_on_in_any_cell(string text, Handling handling) => Assert.All(
        ["Примечание", "Груз", "cut", "handling", "Зона", ""],
        heading => Assert.Equal((handling, null), (Second(heading, text).Handling, Second(heading, text).Notes)));

    [Theory]
    [InlineData("ВМЗ")]
    [InlineData("совместный")]
    [InlineData("Осторожнов и сын")]
    [InlineData("BMW parts")]
    [InlineData("non-explosive fertiliser")]
    [InlineData("Reno humpback")]
    public void Part_of_a_word_is_no_mark(string cargo) => Assert.Equal(Handling.Normal, Second("cargo", cargo).Handling);

    [Theory]
    [InlineData("no_hump", "yes", Handling.NoHump)]
    [InlineData("Do not hump", "X", Handling.NoHump)]
    [InlineData("ВМ", "1", Handling.NoHump)]
    [InlineData("Не спускать с горки", "да", Handling.NoHump)]
    [InlineData("Осторожно", "+", Handling.Careful)]
    [InlineData("no_hump", "FALSE", Handling.Normal)]
    [InlineData("ВМ", "нет", Handling.Normal)]
    [InlineData("ВМ", "0", Handling.Normal)]
    [InlineData("Роспуск", "-", Handling.Normal)]
    [InlineData("Примечание", "—", Handling.Normal)]
    [InlineData("Код прикрытия", "0", Handling.Normal)]
    [InlineData("Примечание", "Порожний, транзит", Handling.Normal)]
    [InlineData("Примечание", "осторожно, стекло", Handling.Careful)]
    public void Cell_is_read_by_its_heading(string heading, string text, Handling handling)
    {
        Assert.Equal(handling, Second(heading, text).Handling);
        Assert.Equal(handling != Handling.Normal, warnings.Count == 1);
    }

    [Theory]
    [InlineData("Примечание", "ОХР", "ОХР")]
    [InlineData("Особые отметки", "осторожно, хлор", "осторожно, хлор")]
    [InlineData("Restrictions", "empty, not cleaned", "empty, not cleaned")]
    [InlineData("", "acid", "acid")]
    [InlineData("Код прикрытия", "3", "Код прикрытия: 3")]
    [InlineData("Опасный груз", "да", "Опасный груз: да")]
    [InlineData("Роспуск с горки", "нет", "Роспуск с горки: нет")]
    [InlineData("careful", "see waybill", "careful: see waybill")]
    public void Other_note_holds_its_wagon(string heading, string text, string note)
    {
        ListedWagon wagon = Second(heading, text);

        Assert.Equal((Handling.NoHump, new WagonNote(note)), (wagon.Handling, Assert.Single(wagon.Notes.Items)));
        Assert.Equal($"list:3: the note '{note}' holds wagon '73519027' as no-hump until it is ruled on", warnings[^1]);
    }

    [Fact]
    public void Ruling_lifts_neither_a_mark_for_care_nor_another_note()
    {
        HumpList list = Parse(
            "wagon;type;gross_t;track;handling;note;remarks\n1;ПВ;80;1;careful;охр;\n2;ПВ;80;1;;ОХР.;течь\n3;ПВ;80;1;;OXP;\n",
            new WagonNote("ОХР", Handling.Normal));

        Assert.Equal([Handling.Careful, Handling.NoHump, Handling.Normal], list.Wagons.Select(wagon => wagon.Handling));
    }

    [Theory]
    [InlineData(Two + "Вагон 73519027 с горки не спускать", Handling.Normal, false)]
    [InlineData("ВМ в вагоне №73519027\n" + Two, Handling.Normal, false)]
    [InlineData(Two + "У вагона 73519027 течь", Handling.Normal, true)]
    [InlineData("Поезд с ВМ\n" + Two, Handling.NoHump, true)]
    public void Line_outside_the_table_counts_for_the_wagons_that_it_may_mean(string text, Handling first, bool isNote)
    {
        HumpList list = Parse(text);

        Assert.Equal(
            (first, Handling.NoHump, isNote),
            (list.Wagons[0].Handling, list.Wagons[1].Handling, list.Wagons[1].Notes is not null));
    }

    [Fact]
    public void Plain_columns_and_dashes_raise_no_warning()
    {
        HumpList list = Parse(
            "№ п/п;Вагон;Род;Оси;Нетто;Тара;Путь;Отцеп;Роспуск;Наименование груза;Ст. назначения;Собственник;Примечание\n"
            + "1;61044277;ПВ;-;-;23;1;-;–;-;Лужская;ПГК;-\n");

        Assert.Equal((23_000, Handling.Normal, null), (list.Wagons[0].Wagon.MassKg, list.Wagons[0].Handling, list.Wagons[0].Cut));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Site_settles_a_note() =>
        Assert.Equal(
            [new("ОХР", Handling.Normal), new WagonNote("хлор", Handling.NoHump)], Marks("{ОХР: normal, хлор: no-hump}"));

    [Theory]
    [InlineData("{ВМ: normal}", "'ВМ' always means no-hump")]
    [InlineData("{'??': normal}", "'??' is garbled")]
    [InlineData("{ОХР: fine}", "unknown handling 'fine'")]
    [InlineData("{ОХР: normal, охр: careful}", "'охр' is the same note as 'ОХР'")]
    public void Site_that_would_lift_a_mark_or_is_unclear_is_refused(string marks, string cause) =>
        Assert.Contains($":4: {cause}", Assert.Throws<InputException>(() => Marks(marks)).Message);

    private static WagonNote[] Marks(string marks) =>
    [
        .. SiteFile.Parse(
            $"format: 1\nyard: small.yaml\nlinks: {{plc: {{tcp: 127.0.0.1}}}}\nmarks: {marks}",
            Repository.PathOf("config/yards/site.yaml")).Marks,
    ];

    private ListedWagon Second(string heading, string text)
    {
        HumpList list = Parse($"wagon;type;gross_t;track;{heading}\n61044277;ПВ;85,9;1;\n73519027;ЦС;71,5;2;{text}\n");
        Assert.Equal(Handling.Normal, list.Wagons[0].Handling);
        return list.Wagons[1];
    }

    private HumpList Parse(string text, params WagonNote[] marks) =>
        HumpListFile.Parse(text, "list", Yard, warning => warnings.Add(warning.ToString()), marks);
}
