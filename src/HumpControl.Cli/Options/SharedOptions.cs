using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using HumpControl.Field.Sites;
using HumpControl.Formats.Reading;
using HumpControl.Formats.Sites;
using HumpControl.Formats.Yards;
using HumpControl.Physics.Layout;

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

/// <summary>A finite number within a range; null if the option is not given.</summary>
internal sealed class NumberOption : Option<double?>
{
    public NumberOption(string name, string description, double least, double most)
        : base(name)
    {
        (Description, HelpName) = (description, "number");
        CustomParser = result => Parse(result, least, most);
    }

    private double? Parse(ArgumentResult result, double least, double most)
    {
        string text = result.Tokens[^1].Value;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && number >= least
            && number <= most)
        {
            return number;
        }

        result.AddError($"{Name} must be a number from {least} to {most}, not {Wording.Quote(text)}");
        return null;
    }
}
