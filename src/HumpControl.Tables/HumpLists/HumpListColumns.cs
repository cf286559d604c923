using HumpControl.Tables.Reading;

namespace HumpControl.Tables.HumpLists;

/// <summary>A hump list's columns. A bare "weight" or "масса" is none of them, since it may be gross or net.</summary>
internal static class HumpListColumns
{
    public static readonly Column Wagon = new(
        "wagon", "wagon number", "wagon no", "wagon nr", "wagon id", "wagon #", "car", "car number", "car no", "номер вагона",
        "вагон", "номер ваг", "N вагона", "No вагона", "вагон номер", "инвентарный номер", "инв номер");

    public static readonly Column Type = new(
        "type", "wagon type", "car type", "kind", "род", "род вагона", "род ваг", "тип", "тип вагона", "код рода")
    { IsUsuallyFilled = true };

    public static readonly Column Gross = Mass("gross_t", "gross", "брутто");

    public static readonly Column Net = Mass("net_t", "net", "нетто", "масса груза", "вес груза", "cargo mass", "cargo weight");

    public static readonly Column Tare = Mass("tare_t", "tare", "тара", "масса тары", "вес тары", "тара вагона");

    public static readonly Column Track = new(
        "track", "track number", "track no", "track #", "destination track", "путь", "номер пути", "N пути", "путь назначения",
        "сортировочный путь")
    { MayBeMerged = true };

    public static readonly Column Axles = new("axles", "оси", "осей", "осность", "число осей", "количество осей", "кол-во осей");

    public static readonly Column Length = new(
        "length_m", "length", "wagon length", "car length", "length over couplers", "длина", "длина вагона",
        "длина по осям автосцепок", "длина по осям сцепления")
    { Unit = Unit.Metres, Largest = 40 };

    /// <summary>In conventional wagons of 14 m.</summary>
    public static readonly Column LengthInUnits = new(
        "length_units",
        [
            "conventional length", "length in units", "length 14 m", "length 14 m units", "условная длина",
            "условная длина вагона", "усл длина", "усл дл", "длина условная", "уд",
            .. from length in (string[])["длина", "длина в", "длина вагона", "длина вагона в", "условная длина", "усл длина"]
               from unit in (string[])
                   ["усл", "усл ваг", "усл вагонах", "условных вагонах", "усл ед", "условных единицах", "у в", "у е", "ув"]
               select $"{length} {unit}",
        ])
    { Largest = 3 };

    public static readonly Column Cut =
        new("cut", "cut number", "cut no", "отцеп", "номер отцепа", "N отцепа") { MayBeMerged = true };

    public static readonly Column Handling =
        new("handling", "роспуск", "режим роспуска", "условия роспуска") { MayBeMerged = true };

    public static readonly Column Wheels = new("wheels", "колёса", "состояние колёс") { MayBeMerged = true };

    public static readonly Column Place = new("no", "№", "n", "№ п/п", "N п/п", "п/п", "seq", "order", "порядковый номер")
    { IsOnlyChecked = true };

    public static readonly TableForm Form = new(
        [Wagon, Track], [Type, Gross, Net, Tare, Axles, Length, LengthInUnits, Cut, Handling, Wheels, Place])
    {
        MaxRows = HumpList.MaxWagons,
        Name = "list",
        RowName = "wagon",
        IsExpected = heading => OtherHeadings.KindOf(heading) != HeadingKind.Unknown,
    };

    public static string[] Written => [Wagon.Name, Type.Name, Gross.Name, Track.Name, Cut.Name, Handling.Name];

    public static string[] WrittenIfStated => [Axles.Name, Tare.Name, Length.Name];

    private static Column Mass(string name, string english, string russian, params string[] others) => new(
        name,
        [english, $"{english} mass", $"{english} weight", russian, $"масса {russian}", $"вес {russian}", .. others])
    {
        Unit = Unit.Tonnes,
        IsSummed = true,
        Largest = 500,
    };
}
