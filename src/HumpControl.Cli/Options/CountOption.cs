using System.CommandLine;

namespace HumpControl.Cli.Options;

/// <summary>A whole number from 1 up; null if the option is not given.</summary>
internal sealed class CountOption : Option<int?>
{
    public CountOption(string name, string description, int most)
        : base(name)
    {
        (Description, HelpName) = (description, "number");
        CustomParser = result =>
        {
            string text = result.Tokens[^1].Value;
            if (int.TryParse(text, out int count) && count >= 1 && count <= most)
            {
                return count;
            }

            result.AddError($"{Name} must be a whole number from 1 to {most}, not {Wording.Quote(text)}");
            return null;
        };
    }
}
