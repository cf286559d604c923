using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text;
using HumpControl.Cli.Commands;
using HumpControl.Cli.Shell;
using HumpControl.Reporting;

namespace HumpControl.Cli;

internal static class Program
{
    /// <summary>How long a command may take to end after Ctrl+C or SIGTERM.</summary>
    private static readonly TimeSpan StoppingTime = TimeSpan.FromSeconds(10);

    public static Task<int> Main(string[] args)
    {
        // The machine's locale changes nothing: neither a decimal mark, nor the encoding of what is printed.
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        if (Environment.UserInteractive)
        {
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        }

        return RunAsync(
            args, new Terminal(Console.Out, Console.Error) { IsInteractive = !Console.IsOutputRedirected, Input = Console.In });
    }

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken stopping = default)
    {
        var invocation = new InvocationConfiguration
        {
            Output = terminal.Output,
            Error = terminal.Error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = StoppingTime,
        };
        ParseResult parsed = Root(terminal).Parse(
            args is [] ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            int code = parsed.Errors.Count > 0 ? RefuseUsage(parsed, terminal) : await parsed.InvokeAsync(invocation, stopping);
            return args is [] ? ExitCode.BadInput : code;
        }
        catch (InputException refused)
        {
            terminal.Report(refused);
            return ExitCode.BadInput;
        }
    }

    public static RootCommand Root(Terminal terminal) =>
        new("Retarder control for railway hump yards, within each wagon's stability. Example: humpctl demo --once")
        {
            DemoCommand.Create(terminal),
            RunCommand.Create(terminal),
            RigCommand.Create(terminal),
            InitCommand.Create(terminal),
            CheckCommand.Create(terminal),
            PlcCommand.Create(terminal),
            RollCommand.Create(terminal),
            CeilingCommand.Create(terminal),
            AuditCommand.Create(terminal),
            SimulateCommand.Create(terminal),
            ReplayCommand.Create(terminal),
            ReportCommand.Create(terminal),
            CalibrateCommand.Create(terminal),
            ImportCommand.Create(terminal),
            ProbeCommand.Create(terminal),
            ExerciseCommand.Create(terminal),
            ShadowCommand.Create(terminal),
            TokenCommand.Create(terminal),
            BackupCommand.CreateBackup(terminal),
            BackupCommand.CreateRestore(terminal),
            SecureCommand.Create(terminal),
        };

    private static string NameOf(CommandResult command) =>
        command.Parent is CommandResult above ? $"{NameOf(above)} {command.Command.Name}" : "humpctl";

    private static int RefuseUsage(ParseResult parsed, Terminal terminal)
    {
        string command = NameOf(parsed.CommandResult);
        foreach (ParseError error in parsed.Errors)
        {
            terminal.Problem($"{command}: {error.Message}");
        }

        terminal.Problem($"See '{command} --help'.");
        return ExitCode.BadInput;
    }
}
