using HumpControl.Control.Tick;
using HumpControl.Formats.Reading;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Formats.Trains;

/// <summary>What a list's cells call the wagon types and the ways of handling, in English and in Russian.</summary>
internal static class HumpListWords
{
    private static readonly (string Name, string[] Others)[] Types =
    [
        ("gondola", ["ПВ", "полувагон"]),
        ("covered", ["КР", "крытый", "крытый вагон"]),
        ("flat", ["ПЛ", "платформа"]),
        ("tank", ["ЦС", "цистерна"]),
        ("hopper", ["ХП", "хоппер"]),
        ("long-flat", ["длиннобазная платформа"]),
        ("articulated", ["сочленённый", "сочленённый полувагон"]),
    ];

    private static readonly (Handling Handling, string[] Names)[] Handlings =
    [
        (Handling.Normal, ["normal", "обычный", "обычно"]),
        (Handling.Careful, ["careful", "осторожно", "с осторожностью", "спускать с горки осторожно"]),
        (Handling.NoHump, ["no-hump", "не спускать", "не спускать с горки", "с горки не спускать", "не распускать"]),
    ];

    public static IEnumerable<string> HandlingNames => Handlings.Select(named => named.Names[0]);

    public static string NameOf(Handling handling) => Handlings.First(named => named.Handling == handling).Names[0];

    /// <summary>By <see cref="Spelling.Key"/>.</summary>
    public static Dictionary<string, Handling> HandlingsByKey { get; } =
        Handlings.SelectMany(named => named.Names.Select(name => (Spelling.Key(name), named.Handling))).ToDictionary();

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
