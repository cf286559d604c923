using System.Text.Json;

namespace HumpControl.Tests;

/// <summary>What a run ended with. A case leaves out what it does not check.</summary>
internal sealed record RollOutcome(
    double? EndM, double SpeedMps, double? TimeS, double? BuffKn, double?[]? WheelOnRail, double?[]? WheelOnShoe);

/// <summary>A run of gondolas on the reference yard, with the outcome that a separate implementation of the model gave.</summary>
internal sealed record RollCase(
    string Name, int Track, double[] Cut, double W0, double From, double Speed, double To, RollOutcome Expect,
    Dictionary<int, int>? Steps = null, double Wind = 0, double WindFrom = 0, double Temperature = 15, string Condition = "good")
{
    public static readonly JsonSerializerOptions SnakeCase = new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    private static readonly RollCase[] All =
    [
        .. Directory.GetFiles(Repository.PathOf("tests/cases"), "*.json")
            .Where(path => Path.GetFileName(path) is "roll.json" or "stability.json")
            .SelectMany(path => JsonSerializer.Deserialize<RollCase[]>(File.ReadAllText(path), SnakeCase)!),
    ];

    public static TheoryData<string> Names => [.. All.Select(each => each.Name)];

    public static RollCase Named(string name) => All.Single(each => each.Name == name);

    /// <summary>Holds an outcome to the tolerances of docs/developer/model.md.</summary>
    public void Check(RollOutcome actual)
    {
        Near(Expect.SpeedMps, actual.SpeedMps, within: 0.03);
        Near(Expect.EndM, actual.EndM, within: 1);
        Near(Expect.TimeS, actual.TimeS, share: 0.01);
        Near(Expect.BuffKn, actual.BuffKn, share: 0.15);
        NearCoefficients(Expect.WheelOnRail, actual.WheelOnRail);
        NearCoefficients(Expect.WheelOnShoe, actual.WheelOnShoe);
    }

    private static void NearCoefficients(double?[]? expected, double?[]? actual)
    {
        if (expected is not null)
        {
            Assert.Equal(expected.Select(value => value is null), actual!.Select(value => value is null));
            Assert.All(expected.Zip(actual!), pair => Near(pair.First, pair.Second, within: 0.05, share: 0.05));
        }
    }

    private static void Near(double? expected, double? actual, double within = 0, double share = 0)
    {
        if (expected is { } value)
        {
            Assert.Equal(value, Assert.NotNull(actual), Math.Max(within, share * value));
        }
    }
}
