using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using HumpControl.Reporting;

namespace HumpControl.Cli.Tests;

public sealed class HelpTests
{
    private const string Lead = "Example: humpctl ";

    private static readonly RootCommand Root = Program.Root(new Terminal(TextWriter.Null, TextWriter.Null));

    private static readonly Dictionary<string, Command> Commands = Below("", Root).ToDictionary();

    public static TheoryData<string> Names => [.. Commands.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Help_shows_an_example_of_the_command_that_parses(string name)
    {
        Command command = Commands[name];
        Assert.Contains(Lead, command.Description);
        string example = command.Description.Split(Lead)[1];

        Humpctl help = await Humpctl.RunAsync([.. CommandLineParser.SplitCommandLine(name), "--help"]);
        ParseResult parsed = Root.Parse(example);

        Assert.Contains(Lead + example, Regex.Replace(help.Output, @"\s+", " "));
        Assert.Empty(parsed.Errors.Select(error => error.Message));
        Assert.Contains(parsed.CommandResult.Command, Below(name, command).Select(each => each.Value));

        // A list of files would swallow a mistyped option.
        Assert.DoesNotContain(parsed.Tokens, token => token is { Type: TokenType.Argument, Value: ['-', '-', ..] });
    }

    [Fact]
    public void Files_that_examples_take_from_the_checkout_are_there()
    {
        string[] named =
        [
            .. Commands.Values.SelectMany(command => Regex.Matches(command.Description ?? "", @"\b(config|hil)/\S+"))
                .Select(path => Repository.PathOf(path.Value)),
        ];

        Assert.NotEmpty(named);
        Assert.All(named, path => Assert.True(Path.Exists(path), path));
    }

    [SkippableFact]
    public void Version_is_the_one_that_the_build_declares()
    {
        string declared = XDocument.Load(Repository.PathOf("Directory.Build.props")).Descendants("Version").Single().Value;

        // In this process, the program would give the test host's version.
        (int exitCode, string printed) = Peer.Run("dotnet", typeof(Program).Assembly.Location, "--version");

        Assert.Equal(0, exitCode);
        Assert.Matches($@"^{Regex.Escape(declared)}(\+[0-9a-f]{{40}})?$", printed.Trim());
    }

    private static IEnumerable<KeyValuePair<string, Command>> Below(string name, Command command) =>
        command.Subcommands.SelectMany(each => Below($"{name} {each.Name}".TrimStart(), each)).Prepend(new(name, command));
}
