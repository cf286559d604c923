namespace HumpControl.Tables.HumpLists;

/// <summary>What a list's cells call the wagon types and the ways of handling, in English and in Russian.</summary>
public static class HumpListWords
{
    public const string Suspect = "suspect";

    private static readonly (string Name, string[] Others)[] Types =
    [
        ("gondola", ["ПВ", "полувагон", "60", "ДМ", "думпкар"]),
        ("covered", ["КР", "крытый", "крытый вагон", "20"]),
        ("flat", ["ПЛ", "платформа", "40", "ФИТ", "фитинговая", "фитинговая платформа"]),
        ("tank", ["ЦС", "цистерна", "70"]),
        ("hopper", ["ХП", "хоппер", "ЦМВ", "цементовоз", "ЗРВ", "зерновоз", "МВЗ", "минераловоз", "ОКТ", "окатышевоз"]),
        ("refrigerator", ["РФ", "рефрижератор", "рефрижераторный", "87"]),
        ("long-flat", ["длиннобазная платформа"]),
        ("articulated", ["сочленённый", "сочленённый полувагон"]),
    ];

    private static readonly string[] OtherKinds = [.. "90 ПР прочий прочие".Split(' ').Select(Spelling.Key)];
    private static readonly string[] Ordinary = [.. "normal обычный обычно".Split(' ').Select(Spelling.Key)];

    private static readonly string[] SuspectWheels =
        [.. "suspect oiled oily greasy замазучены замазученные замаслены загрязнены".Split(' ').Select(Spelling.Key)];

    private static readonly string[] CleanWheels = [.. "clean ok чистые норма".Split(' ').Select(Spelling.Key)];

    public static IEnumerable<string> HandlingNames => Enum.GetValues<Handling>().Select(NameOf);

    public static string NameOf(Handling handling) =>
        handling switch { Handling.Normal => "normal", Handling.Careful => "careful", _ => "no-hump" };

    /// <summary>An empty cell, a dash, or the kind "other".</summary>
    public static bool NamesNoType(string text) => text == "" || Spelling.IsDash(text) || OtherKinds.Contains(Spelling.Key(text));

    /// <summary>Null if the text is no handling, or may ask for more than the one that it names.</summary>
    public static Handling? HandlingNamed(string text) =>
        Marks.In(text) == Handling.NoHump ? Handling.NoHump
        : Marks.IsOnlyCare(text) ? Handling.Careful
        : Ordinary.Contains(Spelling.Key(text)) ? Handling.Normal
        : null;

    /// <summary>Null if the text says neither.</summary>
    public static bool? AreWheelsSuspect(string text) =>
        SuspectWheels.Contains(Spelling.Key(text)) ? true : CleanWheels.Contains(Spelling.Key(text)) ? false : null;

    /// <summary>By <see cref="Spelling.Key"/>. A type that the yard file itself calls ПВ comes before the standard one.</summary>
    public static Dictionary<string, WagonType> TypesOf(Yard yard)
    {
        Dictionary<string, WagonType> types = yard.WagonTypes.ToDictionary(type => Spelling.Key(type.Name));
        foreach ((string name, string[] others) in Types.Where(type => types.ContainsKey(Spelling.Key(type.Name))))
        {
            Array.ForEach(others, other => types.TryAdd(Spelling.Key(other), types[Spelling.Key(name)]));
        }

        return types;
    }
}
