using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using HumpControl.Reporting;

namespace HumpControl.Cli.Tests;

public sealed class ManualTests
{
    private static readonly RootCommand Root = Program.Root(new Terminal(TextWriter.Null, TextWriter.Null));

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_are_there()
    {
        (string Page, string File, string Anchor)[] links =
            [.. ManualPage.All.SelectMany(page => page.Links.Select(link => (page.Name, link.File, link.Anchor)))];

        Assert.Contains(links, link => link.Anchor != "");
        Assert.All(links, link => Assert.True(
            Path.Exists(link.File) && (link.Anchor == "" || PageAt(link.File).Anchors.Contains(link.Anchor)), $"{link}"));
    }

    [Fact]
    public void Readme_leads_to_every_page() => Assert.Empty(
        ManualPage.All.Except([ManualPage.Readme]).Select(page => page.FullPath)
            .Except(ManualPage.Readme.Links.Select(link => link.File)));

    [Fact]
    public void Pages_that_code_and_settings_name_are_there()
    {
        string[] folders = ["config", "hil", "packaging", "scripts", "src"];
        string[] named =
        [
            .. folders.SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*", SearchOption.AllDirectories))
                .SelectMany(file => Regex.Matches(File.ReadAllText(file), @"docs/[\w/-]+\.md")).Select(page => page.Value),
        ];

        Assert.NotEmpty(named);
        Assert.All(named, page => Assert.True(File.Exists(Repository.PathOf(page)), page));
    }

    [Fact]
    public void Every_command_in_a_code_block_parses() => Assert.All(Calls(page => page.CodeLines), call =>
    {
        ParseResult parsed = ParseKnownWords(call);

        // A word in capitals, or a range of seeds, stands for a value.
        string[] blanks = [.. ManualPage.ArgumentsOf(call).Where(word => Regex.IsMatch(word, @"^[A-Z]+$|^\d+\.\.\d+$"))];
        Assert.All(parsed.Errors, error => Assert.Contains(blanks, blank => error.Message.Contains($"'{blank}'")));
    });

    /// <summary>A sentence may leave out what the command requires.</summary>
    [Fact]
    public void Every_command_in_a_sentence_has_only_words_that_the_program_knows() =>
        Assert.All(Calls(page => page.CodeSpans), call => ParseKnownWords(call));

    [Fact]
    public void Page_of_commands_has_an_example_of_each()
    {
        static IEnumerable<Command> Leaves(Command command) =>
            command.Subcommands.Count == 0 ? [command] : command.Subcommands.SelectMany(Leaves);

        IEnumerable<Command> shown = PageAt(Repository.PathOf("docs/commissioning/commands.md")).CodeLines
            .Select(ManualPage.ArgumentsOf).OfType<string[]>().Select(arguments => Root.Parse(arguments).CommandResult.Command);

        Assert.Empty(Leaves(Root).Except(shown).Select(command => command.Name));
    }

    private static ManualPage PageAt(string path) => ManualPage.All.Single(page => page.FullPath == Path.GetFullPath(path));

    private static string[] Calls(Func<ManualPage, IEnumerable<string>> code)
    {
        string[] calls = [.. ManualPage.All.SelectMany(code).Where(line => ManualPage.ArgumentsOf(line) is not null)];
        Assert.NotEmpty(calls);
        return calls;
    }

    private static ParseResult ParseKnownWords(string call)
    {
        ParseResult parsed = Root.Parse(ManualPage.ArgumentsOf(call));
        Assert.Empty(parsed.UnmatchedTokens);

        // A list of files would swallow a mistyped option.
        Assert.DoesNotContain(parsed.Tokens, token => token is { Type: TokenType.Argument, Value: ['-', '-', ..] });
        return parsed;
    }
}
