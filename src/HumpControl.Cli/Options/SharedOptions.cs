using System.CommandLine;
using HumpControl.Descriptions.Sites;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Sites;

namespace HumpControl.Cli.Options;

/// <summary><c>--yard</c>, which defaults to the built-in yard.</summary>
internal sealed class YardOption : Option<string>
{
    public YardOption()
        : base("--yard") => (Description, HelpName) = ("The yard file [default: the built-in reference yard]", "file");

    public Yard Load(ParseResult parsed) => parsed.GetValue(this) is { } path ? YardFile.Load(path) : YardFile.Reference();
}

internal sealed class SiteOption : Option<string>
{
    public SiteOption()
        : base("--config") => (Description, HelpName) = ("The site file", "file");

    public Site Load(ParseResult parsed) => SiteFile.Load(parsed.GetRequiredValue(this));
}

internal sealed class JsonOption : Option<bool>
{
    public JsonOption()
        : base("--json") => Description = "Print one JSON document in place of the table";
}
