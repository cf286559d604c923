using System.CommandLine;
using HumpControl.Reporting;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl secure</c>: the calculations for brake shoes under standing wagons.</summary>
internal static class SecureCommand
{
    public static Command Create(Terminal terminal) =>
        new("secure", "Work out the brake shoes for standing wagons. Example: humpctl secure norms config/profiles/hill.csv")
        {
            SecureNormsCommand.Create(terminal),
            SecureConsistCommand.Create(terminal),
            SecureRolloverCommand.Create(terminal),
            SecureImpactCommand.Create(terminal),
        };
}
