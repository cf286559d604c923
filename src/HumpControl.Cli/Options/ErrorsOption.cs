using System.CommandLine;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Cli.Options;

internal sealed class ErrorsOption : Option<string>
{
    public ErrorsOption()
        : base("--errors")
    {
        Description = "How the simulated yard departs from its drawings and lists [default: stock; none on the ideal day]";
        HelpName = string.Join(',', RigSettings.ErrorNames.Keys);
    }

    public YardErrors? Read(ParseResult parsed) =>
        parsed.GetValue(this)?.Split(',', StringSplitOptions.TrimEntries).Aggregate(YardErrors.None, (all, name) =>
            RigSettings.ErrorNames.TryGetValue(name, out YardErrors one)
                ? all | one
                : throw new InputException(Name, 0, Wording.Unknown("group of errors", name, RigSettings.ErrorNames.Keys)));
}
