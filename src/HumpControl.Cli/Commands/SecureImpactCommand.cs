using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Reporting;
using HumpControl.Securing.Shunting;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl secure impact</c>: a group of wagons rolls into one that stands on shoes.</summary>
internal sealed class SecureImpactCommand(Terminal terminal)
{
    private const int MostWagons = 200;

    private static readonly Impact Usual = new();

    private readonly CountOption moving =
        new("--wagons", $"Wagons in the rolling group [default: {Usual.MovingWagons}]", MostWagons);
    private readonly CountOption standing =
        new("--standing", $"Wagons in the standing group [default: {Usual.StandingWagons}]", MostWagons);
    private readonly NumberOption mass = Figure("--mass", "Each wagon's gross mass, t", Usual.WagonKg / 1000, 10, 200);
    private readonly NumberOption speed = Figure("--speed", "The speed at the start, m/s", Usual.StartMps, 0, 20);
    private readonly NumberOption fall =
        Figure("--grade", "The fall towards the standing group, ‰", Usual.FallPermille, -60, 60);
    private readonly NumberOption distance = Figure("--distance", "The run before the impact, m", Usual.DistanceM, 0, 5000);
    private readonly NumberOption resistance = Figure("--w0", "Rolling resistance, N/kN", Usual.ResistanceNPerKn, 0, 50);
    private readonly NumberOption wind = WeatherOptions.Wind($"Wind speed, m/s [default: {Usual.WindMps}]");
    private readonly NumberOption windAngle =
        Figure("--wind-angle", "The wind's angle: 0 from behind, 180 from ahead", Usual.WindAngleDeg, -360, 360);
    private readonly NumberOption temperature = WeatherOptions.Temperature(Usual.TemperatureC);
    private readonly NumberOption dragArea = Figure("--drag-area", "Each wagon's Cx·S, m²", Usual.DragAreaM2, 0, 50);
    private readonly NumberOption gear = Figure("--draft-gear-kj", "What one draft gear absorbs, kJ", Usual.DraftGearKj, 1, 500);
    private readonly SecureShoeOptions shoes = new(Usual);
    private readonly JsonOption json = new();

    private Option[] Options =>
    [
        moving, standing, mass, speed, fall, distance, resistance, wind, windAngle, temperature, dragArea, gear,
        .. shoes.All, json,
    ];

    public static Command Create(Terminal terminal)
    {
        var impact = new SecureImpactCommand(terminal);
        var command = new Command(
            "impact",
            "Roll a group into one that stands on shoes. Example: humpctl secure impact --wagons 25 --standing 41 --speed 1.5");
        Array.ForEach(impact.Options, command.Add);
        command.SetAction(impact.Run);
        return command;
    }

    private static NumberOption Figure(string name, string description, double usual, double least, double most) =>
        new(name, $"{description} [default: {usual:G6}]", least, most);

    private int Run(ParseResult parsed)
    {
        Impact impact = Read(parsed);
        ImpactResult result = impact.Result();
        if (parsed.GetValue(json))
        {
            terminal.Json(result);
        }
        else
        {
            Print(impact, result);
        }

        return result.JumpPossible || !result.EntryLimitHolds ? ExitCode.Unsafe : ExitCode.Done;
    }

    private Impact Read(ParseResult parsed)
    {
        (int count, BrakeShoe shoe) = shoes.Read(parsed);
        var impact = new Impact
        {
            MovingWagons = parsed.GetValue(moving) ?? Usual.MovingWagons,
            StandingWagons = parsed.GetValue(standing) ?? Usual.StandingWagons,
            WagonKg = parsed.GetValue(mass) * 1000 ?? Usual.WagonKg,
            StartMps = parsed.GetValue(speed) ?? Usual.StartMps,
            FallPermille = parsed.GetValue(fall) ?? Usual.FallPermille,
            DistanceM = parsed.GetValue(distance) ?? Usual.DistanceM,
            ResistanceNPerKn = parsed.GetValue(resistance) ?? Usual.ResistanceNPerKn,
            WindMps = parsed.GetValue(wind) ?? Usual.WindMps,
            WindAngleDeg = parsed.GetValue(windAngle) ?? Usual.WindAngleDeg,
            TemperatureC = parsed.GetValue(temperature) ?? Usual.TemperatureC,
            DragAreaM2 = parsed.GetValue(dragArea) ?? Usual.DragAreaM2,
            DraftGearKj = parsed.GetValue(gear) ?? Usual.DraftGearKj,
            Shoes = count,
            Shoe = shoe,
        };
        return impact.WagonsOnShoes <= impact.StandingWagons
            ? impact
            : throw new InputException(
                standing.Name, 0,
                $"{count} shoes lie under {impact.WagonsOnShoes} wagons, two to a wagon; give fewer with --shoes");
    }

    private void Print(Impact impact, ImpactResult result)
    {
        terminal.Table(
            ["Quantity", "Value", "Unit"],
            [
                ["Speed at impact", $"{result.ImpactSpeedMps:F3}", "m/s"],
                ["Energy of the blow", $"{result.EnergyMj:F2}", "MJ"],
                [$"Capacity of {result.DraftGears} draft gears", $"{result.GearCapacityMj:F2}", "MJ"],
                ["Energy that moves the standing group", $"{result.MovingEnergyMj:F2}", "MJ"],
                ["Speed that moves the standing group", $"{result.MovingSpeedMps:F3}", "m/s"],
                ["Common speed, if it moves", $"{result.CommonSpeedMps:F3}", "m/s"],
                [$"Common speed that jumps {impact.Shoes} shoes", $"{result.JumpSpeedMps:F3}", "m/s"],
                ["Force to lift one wheel over", $"{result.LiftForceKn:F2}", "kN"],
            ]);
        terminal.Line(
            result.StopsAfterM is { } stopM ? $"The group stops after {stopM:F1} m, short of the standing one."
            : result.GearsAbsorb ? "The draft gears absorb the blow."
            : "The draft gears do not absorb the blow: the standing group moves.");
        terminal.Line(result.JumpPossible ? "THE WHEELS COULD JUMP THE SHOES." : "The wheels do not jump the shoes.");
        terminal.Line($"The limit of {result.EntryLimitMps} m/s for running onto a shoe "
            + (result.EntryLimitHolds ? "holds." : "IS BROKEN."));
    }
}
