using System.Text.RegularExpressions;

namespace HumpControl.Cli.Tests;

/// <summary>Reads the sources as text, so it knows a type only by its name and by the namespaces that a file can see.</summary>
public sealed partial class LayoutTests
{
    private const string Root = ".";

    private static readonly string[] Projects =
        [.. ((string[])["src", "hil"]).SelectMany(top => Directory.GetDirectories(Repository.PathOf(top), "HumpControl.*"))];

    [Fact]
    public void No_folder_of_a_project_depends_on_itself_by_way_of_another()
    {
        Assert.True(Projects.Length >= 10);
        Assert.Empty(Projects.SelectMany(project => UsesInCycles(
            Path.GetFileName(project),
            [
                .. Directory.GetFiles(project, "*.cs", SearchOption.AllDirectories)
                    .Select(file => (Path.GetRelativePath(project, file).Replace('\\', '/'), File.ReadAllText(file))),
            ])));
    }

    [Theory]
    [InlineData(
        "using Yard.Cuts;\ninternal class Rail { Cut cut; }", "Cuts -> Rails (Cut.cs: Rail)|Rails -> Cuts (Rail.cs: Cut)")]
    [InlineData("internal class Rail { Cuts.Cut cut; }", "Cuts -> Rails (Cut.cs: Rail)|Rails -> Cuts (Rail.cs: Cut)")]
    [InlineData("internal class Rail { Hump hump; }",
        ". -> Cuts (Hump.cs: Cut)|Cuts -> Rails (Cut.cs: Rail)|Rails -> . (Rail.cs: Hump)")]
    [InlineData("using Yard.Cuts;\n// A Cut\ninternal class Rail { string name = \"Hump\"; }", "")]
    [InlineData("internal class Rail { int Cut; }", "")]
    public void Cycle_is_found_through_a_using_a_full_name_or_the_root_but_not_in_words(string rail, string expected) =>
        Assert.Equal(expected, string.Join('|', UsesInCycles(
            "Yard",
            [
                ("Hump.cs", "using Yard.Cuts;\npublic class Hump { Cut cut; }"),
                ("Cuts/Cut.cs", "using Yard.Rails.Steel;\ninternal record Cut(Rail Rail);"),
                ("Rails/Steel/Rail.cs", rail),
            ])));

    [Fact]
    public void Only_the_command_line_references_the_rig() => Assert.Equal(
        ["HumpControl.Cli"],
        Directory.GetFiles(Repository.PathOf("src"), "*.csproj", SearchOption.AllDirectories)
            .Where(project => RigReference().IsMatch(File.ReadAllText(project)))
            .Select(Path.GetFileNameWithoutExtension));

    [Fact]
    public void Project_references_only_those_below_it_in_the_manuals_drawing()
    {
        string drawing = File.ReadAllText(Repository.PathOf("docs/developer/contributing.md")).Split("```")[1];
        Dictionary<string, int> rows = drawing.Split('\n').Skip(1)
            .SelectMany((line, row) => line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => (name, row)))
            .ToDictionary(each => $"HumpControl.{each.name}", each => each.row);

        Assert.Equal(Projects.Select(Path.GetFileName).Order(), rows.Keys.Order());
        Assert.All(Projects, project => Assert.All(
            ProjectReference().Matches(File.ReadAllText(Directory.GetFiles(project, "*.csproj").Single())),
            reference => Assert.True(rows[reference.Groups[1].Value] > rows[Path.GetFileName(project)])));
    }

    private static IEnumerable<string> UsesInCycles(string project, (string Path, string Text)[] files)
    {
        Source[] sources = [.. files.Select(file => new Source(file.Path, CommentOrString().Replace(file.Text, "")))];
        ILookup<string, string> homes = sources
            .SelectMany(source => Declaration().Matches(source.Code).Select(type => (type.Groups[1].Value, source.Folder)))
            .ToLookup(type => type.Value, type => type.Folder);
        Use[] uses = [.. sources.SelectMany(source => UsesOf(source, project, homes)).DistinctBy(use => (use.From, use.To))];
        bool Reaches(string from, string to, HashSet<string> passed) =>
            from == to || (passed.Add(from) && uses.Any(use => use.From == from && Reaches(use.To, to, passed)));
        return uses.Where(use => Reaches(use.To, use.From, []))
            .Select(use => $"{use.From} -> {use.To} ({use.Example})").Order(StringComparer.Ordinal);
    }

    private static IEnumerable<Use> UsesOf(Source source, string project, ILookup<string, string> homes) =>
        from parts in DottedName().Matches(source.Code).Select(name => name.Value).Distinct().Select(name => name.Split('.'))
        from place in Enumerable.Range(0, parts.Length)
        where !homes[parts[place]].Contains(source.Folder)
        from home in homes[parts[place]]
        where place > 0
            ? parts.Take(place).Contains(home)
            : home == Root || Regex.IsMatch(source.Code, $@"using {Regex.Escape(project)}\.{home}[.;]")
        select new Use(source.Folder, home, $"{Path.GetFileName(source.Path)}: {parts[place]}");

    [GeneratedRegex("""//.*|"(?:[^"\\\n]|\\.)*["]""")]
    private static partial Regex CommentOrString();

    [GeneratedRegex(
        @"^(?:public|internal)[\w ]*? (?:class|record struct|record|struct|enum|interface) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"(?<!\w|[^.]\.)[A-Z]\w*(?:\.\w+)*")]
    private static partial Regex DottedName();

    [GeneratedRegex(@"<ProjectReference[^>]*HumpControl\.Rig\.csproj")]
    private static partial Regex RigReference();

    [GeneratedRegex(@"<ProjectReference[^>]*(HumpControl\.\w+)\.csproj")]
    private static partial Regex ProjectReference();

    private sealed record Use(string From, string To, string Example);

    private sealed record Source(string Path, string Code)
    {
        public string Folder { get; } = Path.Split('/') is [var top, _, ..] ? top : Root;
    }
}
