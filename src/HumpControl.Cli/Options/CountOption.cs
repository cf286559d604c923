using System.CommandLine;

namespace HumpControl.Cli.Options;

/// <summary>A whole number within a range; null if the option is not given.</summary>
internal sealed class CountOption : Option<int?>
{
    public CountOption(string name, string description, int most, int least = 1)
        : base(name)
    {
        (Description, HelpName) = (description, "number");
        CustomParser = result =>
        {
            string text = result.Tokens[^1].Value;
            if (int.TryParse(text, out int count) && count >= least && count <= most)
            {
                return count;
            }

            result.AddError($"{Name} must be a whole number from {least} to {most}, not {Wording.Quote(text)}");
            return null;
        };
    }
}
