using System.CommandLine;
using HumpControl.Securing.Shunting;

namespace HumpControl.Cli.Options;

/// <summary>
/// The options that give the shoes under a standing group. Without <paramref name="usual"/>, all are required.
/// </summary>
internal sealed class SecureShoeOptions(Impact? usual)
{
    private readonly CountOption shoes =
        new("--shoes", $"The number of shoes{Default(usual?.Shoes)}", 200) { Required = usual is null };
    private readonly NumberOption radius =
        new("--wheel-radius", $"The wheel's radius, m{Default(usual?.Shoe.WheelRadiusM)}", 0.2, 1) { Required = usual is null };
    private readonly NumberOption height =
        new("--shoe-height", $"The shoe's height, m{Default(usual?.Shoe.HeightM)}", 0.005, 0.4) { Required = usual is null };

    public Option[] All => [shoes, radius, height];

    public (int Shoes, BrakeShoe Shoe) Read(ParseResult parsed)
    {
        double radiusM = parsed.GetValue(radius) ?? usual!.Shoe.WheelRadiusM,
            heightM = parsed.GetValue(height) ?? usual!.Shoe.HeightM;
        return heightM < radiusM
            ? (parsed.GetValue(shoes) ?? usual!.Shoes, new BrakeShoe(radiusM, heightM))
            : throw new InputException(height.Name, 0, $"{heightM} m must be less than the wheel's radius, {radiusM} m");
    }

    private static string Default(double? value) => value is null ? "" : $" [default: {value}]";
}
