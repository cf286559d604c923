using HumpControl.Tables.Reading;

namespace HumpControl.Tables.Profiles;

/// <summary>A profile's columns: those of a table of segments, and those of a table of surveyed points.</summary>
internal static class ProfileColumns
{
    public const decimal LongestM = 20_000, SteepestPermille = 100;

    public static readonly Column Length = new(
        "length_m", "length", "segment length", "длина", "длина элемента", "длина участка", "длина отрезка", "протяжённость")
    { Unit = Unit.Metres, IsSummed = true, Largest = LongestM };

    public static readonly Column From = new("from_m", "from", "start", "от", "начало") { Unit = Unit.Metres };

    public static readonly Column To = new("to_m", "to", "end", "до", "конец") { Unit = Unit.Metres };

    public static readonly Column Rise = WithUnit("rise_permille", "rise", "подъём");

    public static readonly Column Fall = WithUnit("fall_permille", "fall", "спуск");

    /// <summary>
    /// A heading that leaves the sign or the unit unsaid. Traction tables count uphill as positive, hump plans downhill.
    /// </summary>
    public static readonly Column Grade =
        new("grade_permille", "grade", "gradient", "slope", "rise", "уклон", "уклон элемента", "крутизна", "подъём")
        { Unit = Unit.Permille, Largest = SteepestPermille };

    public static readonly Column Distance =
        new("distance_m", "distance", "chainage", "расстояние", "ордината", "координата") { Unit = Unit.Metres };

    public static readonly Column Elevation = new(
        "elevation_m", "elevation", "height", "отметка", "высота", "высотная отметка", "отметка головки рельса")
    { Unit = Unit.Metres, Largest = 9000 };

    public static readonly Column Number =
        new("segment", "point", "no", "номер", "№ п/п", "элемент", "№ элемента", "участок", "отрезок", "точка", "№ точки");

    public static readonly Column Track = new("track", "путь", "номер пути") { MayBeMerged = true };

    public static readonly Column[] Grades = [Rise, Fall, Grade];

    public static readonly Column[] Measures = [Length, Rise, Distance, Elevation, From, To, Fall, Grade];

    public static readonly TableForm Form = new([], [.. Measures, Number, Track]) { MaxRows = 5000, Name = "profile" };

    /// <summary>Known only by a heading that gives the unit, since a bare "rise" or "fall" may be in metres.</summary>
    private static Column WithUnit(string name, params string[] others)
    {
        IEnumerable<string> headings = new Column(name, others) { Unit = Unit.Permille }.Headings().Select(each => each.Key);
        return new Column(name, [.. headings.Except(others.Select(Spelling.Key))]) { Largest = SteepestPermille };
    }
}
