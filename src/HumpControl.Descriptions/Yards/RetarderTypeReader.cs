using HumpControl.Descriptions.Yaml;

namespace HumpControl.Descriptions.Yards;

/// <summary>Reads a yard file's <c>retarder_types</c>.</summary>
internal static class RetarderTypeReader
{
    private const int MaxTypes = 1000;
    private const int MaxSteps = 100;

    public static Dictionary<string, RetarderType> Read(YamlValue types, double wheelRadiusM) =>
        types.Named(MaxTypes).ToDictionary(type => type.Name, type => Read(type.Name, type.Value, wheelRadiusM));

    private static RetarderType Read(string name, YamlValue value, double wheelRadiusM)
    {
        YamlMap type =
            value.Map(
                "length_m", "shoe_height_m", "shoe_friction", "step_force_kn", "apply_s", "release_s", "max_entry_speed_mps");

        // The shoe must reach above the middle of the 70 mm rim, and stay well below the axle.
        double shoeHeightM = type["shoe_height_m"].Number(0.04, 0.2);
        return new RetarderType(shoeHeightM, type["shoe_friction"].Number(0.02, 0.6), wheelRadiusM)
        {
            Name = name,
            LengthM = type["length_m"].Number(0.5, 100),
            StepForceN = StepForcesN(type["step_force_kn"]),
            ApplyS = type["apply_s"].Number(0, 10),
            ReleaseS = type["release_s"].Number(0, 10),
            MaxEntrySpeedMps = type["max_entry_speed_mps"].Number(1, 20),
        };
    }

    private static ImmutableArray<double> StepForcesN(YamlValue steps)
    {
        List<double> forcesKn = [];
        foreach (YamlValue step in steps.List(1, MaxSteps))
        {
            double forceKn = step.Number(1, 500);
            if (forcesKn is [.., double belowKn] && forceKn <= belowKn)
            {
                step.Refuse($"step_force_kn must rise from step to step, but {forceKn} follows {belowKn}");
            }

            forcesKn.Add(forceKn);
        }

        return [.. forcesKn.Select(forceKn => forceKn * 1000)];
    }
}
