using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace HumpControl.Cli.Options;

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
