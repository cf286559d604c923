using System.CommandLine;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Cli.Options;

/// <summary>How the simulated yard departs from its drawings, and how long a policy has to learn that.</summary>
internal sealed class ErrorOptions
{
    private readonly Option<string> groups = new("--errors")
    {
        Description = "How the simulated yard departs from its drawings and lists [default: "
            + $"{RigSettings.NamesOf(YardErrors.Usual)}; none on the ideal day]",
        HelpName = string.Join(',', RigSettings.ErrorNames.Keys),
    };

    private readonly NumberOption scale = new(
        "--error-scale", "Multiplies the errors of sensors, shoes and rolling [default: 1]", 0, RigSettings.MostErrorScale);
    private readonly CountOption warmUp = new(
        "--warm-up", "Hump this many trains before those that are scored [default: 0]", RigSettings.MostWarmUp, least: 0);

    public IEnumerable<Option> All => [groups, scale, warmUp];

    public RigSettings Read(ParseResult parsed, RigSettings usual) => usual with
    {
        Errors = parsed.GetValue(groups)?.Split(',', StringSplitOptions.TrimEntries)
            .Aggregate(YardErrors.None, (all, name) => all | Named(name)) ?? usual.Errors,
        ErrorScale = parsed.GetValue(scale) ?? usual.ErrorScale,
        WarmUp = parsed.GetValue(warmUp) ?? usual.WarmUp,
    };

    private YardErrors Named(string name) => RigSettings.ErrorNames.TryGetValue(name, out YardErrors one)
        ? one
        : throw new InputException(groups.Name, 0, Wording.Unknown("group of errors", name, RigSettings.ErrorNames.Keys));
}
