using System.Text;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Physics.Layout;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Formats.Tests;

/// <summary>The lists have English headings but for one, since a list whose own columns are garbled has no header.</summary>
public class GarbledMarkTests
{
    private static readonly Yard Yard = YardFile.Reference();

    private static readonly string[] Marks =
    [
        "ВМ", "вм", "не спускать", "НЕ РАСПУСКАТЬ", "С горки не спускать", "взрывчатка", "Взрывчатые материалы",
        "нельзя спускать", "роспуск запрещен", "осторожно", "ОСТОРОЖНО", "хрупкое", "без толчков",
    ];

    /// <summary>A file's code page; and the one in which some program then read it, to save it as UTF-8.</summary>
    public static TheoryData<int, int?> Mishaps => new()
    {
        { 20866, null }, { 866, null }, { 20127, null }, { 65001, 1251 }, { 65001, 1252 }, { 65001, 28591 }, { 65001, 866 },
        { 65001, 20866 }, { 1251, 1252 }, { 1251, 65001 },
    };

    [Theory]
    [MemberData(nameof(Mishaps))]
    public void Garbled_mark_holds_its_wagon_wherever_it_stands(int saved, int? misread) => Assert.All(
        from mark in Marks
        from text in (string[])
        [
            List("note", mark), List("cargo", mark), List("zone", mark), List("Примечание", mark), List("Груз", mark),
            List(mark, "1"), List(mark, "да"), $"{mark}\n{List("cargo", "")}", $"{List("cargo", "")}73519027 {mark}",
        ]
        select text,
        text => AssertHeldOrRefused(Garbled(text, saved, misread)));

    [Theory]
    [MemberData(nameof(Mishaps))]
    public void Any_text_under_a_garbled_heading_holds_its_wagon(int saved, int? misread) => Assert.All(
        [List("Примечание", "leak"), List("ОСОБЫЕ ОТМЕТКИ", "3"), List("Роспуск", "no"), List("Кол-во вагонов", "4")],
        text => AssertHeldOrRefused(Garbled(text, saved, misread)));

    [Fact]
    public void Mark_in_a_row_that_was_added_in_another_encoding_holds_its_wagon() => AssertHeldOrRefused(
        [.. TextFile.Windows1251.GetBytes("вагон;род;брутто;путь;груз\n1;ПВ;80;1;уголь\n"), .. "2;tank;70;2;ВМ\n"u8]);

    [Theory]
    [InlineData("Груз", "Сірчана кислота, їдка")]
    [InlineData("owner", "ТрансОйл®")]
    [InlineData("station", "Pääsküla, Šķirotava, Қарағанды")]
    [InlineData("cargo", "уголь?")]
    [InlineData("Собственник;Зона", "ПГК;южная")]
    public void Text_of_any_language_is_not_taken_for_garbled(string heading, string text) =>
        Assert.Equal(Handling.Normal, HumpListFile.Parse(List(heading, text), "list", Yard).Wagons[1].Handling);

    private static string List(string heading, string text) =>
        $"wagon;type;gross_t;track;{heading}\n61044277;gondola;85,9;1;\n73519027;tank;71,5;2;{text}\n";

    private static Encoding Page(int number) =>
        CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.GetEncoding(number);

    private static byte[] Garbled(string text, int saved, int? misread) => misread is { } page
        ? Encoding.UTF8.GetBytes(Page(page).GetString(Page(saved).GetBytes(text)))
        : Page(saved).GetBytes(text);

    private static void AssertHeldOrRefused(byte[] bytes)
    {
        Exception? thrown = Record.Exception(
            () => Assert.Equal(Handling.NoHump, HumpListFile.Parse(bytes, "list", Yard).Wagons[1].Handling));
        Assert.True(thrown is null or InputException, thrown?.Message);
    }
}
