using System.CommandLine;

namespace HumpControl.Cli.Options;

internal sealed class PlotOption : Option<string>
{
    public PlotOption(string subject)
        : base("--plot") => (Description, HelpName) = ($"Draw {subject} in an SVG file", "file.svg");

    /// <summary>Null if no plot is asked for.</summary>
    public string? PathIn(ParseResult parsed) =>
        parsed.GetValue(this) is { } path && !path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase)
            ? throw new InputException(path, 0, "plots are drawn as SVG, so the name must end in .svg")
            : parsed.GetValue(this);
}
