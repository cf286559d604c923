using HumpControl.Descriptions.Yaml;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Wagons;

namespace HumpControl.Descriptions.Yards;

/// <summary>Reads a yard file's <c>wagon_types</c>, which change the standard types and add to them.</summary>
internal static class WagonTypeReader
{
    private const int MaxTypes = 1000;

    private static readonly Dictionary<string, WagonType> Standard =
        WagonType.Standard.ToDictionary(type => type.Name, StringComparer.OrdinalIgnoreCase);

    public static ImmutableArray<WagonType> Read(YamlValue? given, double wheelRadiusM)
    {
        // Keyed as a hump list names them, so that no list can mean two types at once.
        OrderedDictionary<string, WagonType> types = [];
        foreach (WagonType type in WagonType.Standard)
        {
            types[Spelling.Key(type.Name)] = wheelRadiusM == type.WheelRadiusM
                ? type
                : Build(type.Name, null, type, wheelRadiusM);
        }

        HashSet<string> named = [];
        foreach ((string name, YamlValue value) in given?.Named(MaxTypes) ?? [])
        {
            string key = Spelling.Key(name);
            YamlMap keys = value.Map(
                "like", "length_m", "base_m", "bogies", "bogie_axles", "bogie_wheelbase_m", "tare_t", "payload_t",
                "axle_inertia_kg", "front_area_m2", "side_area_m2", "cx", "cxx");
            WagonType? like =
                keys.Optional("like") is { } other ? other.OneOf(Standard) ?? WagonType.Gondola : types.GetValueOrDefault(key);
            types[key] = Build(types.GetValueOrDefault(key)?.Name ?? name, keys, like, wheelRadiusM);
            if (!named.Add(key))
            {
                value.Refuse($"wagon type {Wording.Quote(name)} is given twice");
            }
        }

        return [.. types.Values];
    }

    /// <param name="like">Gives whatever <paramref name="keys"/> leave out; without it, the main dimensions are required.</param>
    private static WagonType Build(string name, YamlMap? keys, WagonType? like, double wheelRadiusM)
    {
        YamlValue? Main(string key) => like is null ? keys?[key] : keys?.Optional(key);

        WagonType usual = like ?? WagonType.Gondola;
        YamlValue? length = Main("length_m"), bogieBase = Main("base_m");
        YamlValue? bogies = keys?.Optional("bogies"), wheelbase = keys?.Optional("bogie_wheelbase_m");
        YamlValue? bogieAxles = keys?.Optional("bogie_axles");
        var geometry = new WagonGeometry(
            length?.Number(5, 40) ?? usual.Geometry.LengthM,
            bogieBase?.Number(2, 35) ?? usual.Geometry.BaseM,
            bogies?.Integer(2, WagonGeometry.MostBogies) ?? usual.Geometry.Bogies,
            bogieAxles?.Integer(2, WagonGeometry.MostAxlesPerBogie) ?? usual.Geometry.AxlesPerBogie,
            wheelbase?.Number(1, 3) ?? usual.Geometry.WheelbaseM);
        var type = new WagonType
        {
            Geometry = geometry,
            Name = name,
            TareKg = Main("tare_t")?.Number(8, 80) * 1000 ?? usual.TareKg,
            PayloadKg = keys?.Optional("payload_t")?.Number(5, 160) * 1000 ?? usual.PayloadKg,
            AxleInertiaKg = keys?.Optional("axle_inertia_kg")?.Number(0, 2000) ?? usual.AxleInertiaKg,
            FrontAreaM2 = Main("front_area_m2")?.Number(1, 20) ?? usual.FrontAreaM2,
            SideAreaM2 = Main("side_area_m2")?.Number(1, 200) ?? usual.SideAreaM2,
            Cx = DragCoefficients(keys?.Optional("cx")) ?? usual.Cx,
            Cxx = DragCoefficients(keys?.Optional("cxx")) ?? usual.Cxx,
            WheelRadiusM = wheelRadiusM,
        };
        YamlValue[] shape = [.. new[] { bogieBase, length, bogies, bogieAxles, wheelbase }.OfType<YamlValue>()];
        if (shape.Length > 0 && shape.All(value => value.IsSound) && !geometry.IsPossible)
        {
            shape[0].Refuse(geometry.Axles > WagonGeometry.MostAxles
                ? $"a wagon has at most {WagonGeometry.MostAxles} axles, not {geometry.Bogies} bogies of {geometry.AxlesPerBogie}"
                : $"{geometry.Bogies} bogies of {geometry.BogieLengthM:G6} m, {geometry.BaseM} m apart, "
                    + $"do not fit a wagon of {geometry.LengthM} m");
        }

        return type;
    }

    private static ImmutableArray<double>? DragCoefficients(YamlValue? list) =>
        list?.List(Air.AnglesDeg.Length, Air.AnglesDeg.Length).Select(value => value.Number(0, 5)).ToImmutableArray();
}
