using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace HumpControl.Cli.Tests;

/// <summary>The README or a page of docs/, with its headings' anchors as GitHub makes them.</summary>
internal sealed partial class ManualPage(string path)
{
    private static readonly MarkdownPipeline Pipeline =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument document = Markdown.Parse(File.ReadAllText(path), Pipeline);

    public static ManualPage Readme { get; } = new(Repository.PathOf("README.md"));

    public static ManualPage[] All { get; } =
    [
        Readme,
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Select(file => new ManualPage(file)),
    ];

    public string FullPath { get; } = Path.GetFullPath(path);

    public string Name => Path.GetFileName(FullPath);

    public IEnumerable<string> Anchors => document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id);

    /// <summary>The links and images that lead into the checkout. An anchor is empty for a whole file.</summary>
    public IEnumerable<(string File, string Anchor)> Links =>
        from link in document.Descendants<LinkInline>()
        where !link.Url.Contains("://", StringComparison.Ordinal)
        let parts = link.Url.Split('#')
        let file = parts[0] == "" ? FullPath : Path.GetFullPath(parts[0], Path.GetDirectoryName(FullPath))
        select (file, parts.ElementAtOrDefault(1) ?? "");

    public IEnumerable<string> CodeLines => document.Descendants<CodeBlock>()
        .SelectMany(block => block.Lines.ToString().Split('\n', StringSplitOptions.TrimEntries))
        .Where(line => line != "");

    /// <summary>The code within sentences and tables.</summary>
    public IEnumerable<string> CodeSpans => document.Descendants<CodeInline>().Select(span => span.Content);

    /// <summary>What a shell would pass to the program; null if the line runs another.</summary>
    public static string[] ArgumentsOf(string line) =>
        Call().Match(line) is { Success: true } call ? [.. CommandLineParser.SplitCommandLine(call.Groups[1].Value)] : null;

    [GeneratedRegex(@"^(?:\w+=\S* |sudo )*(?:humpctl|dotnet run --project src/HumpControl\.Cli --) (.+?)(?: +[#>|&].*)?$")]
    private static partial Regex Call();
}
