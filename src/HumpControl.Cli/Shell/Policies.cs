using HumpControl.Control;
using HumpControl.Recordings.Replays;
using HumpControl.Recordings.Storage;
using HumpControl.Rig.Classic;
using HumpControl.Rig.Classic.Measured;

namespace HumpControl.Cli.Shell;

/// <summary>The ways of braking, by the names that <c>--policy</c> and recordings give them.</summary>
internal static class Policies
{
    private static readonly OrderedDictionary<string, Func<Yard, ControlSettings, IPolicy>> All = new()
    {
        [RecordingHeader.OwnPolicy] = (yard, settings) => new Controller(yard, settings),
        ["classic"] = (yard, _) => new ClassicPolicy(yard, StepRule.MeanAxleLoad),
        ["classic-lightest"] = (yard, _) => new ClassicPolicy(yard, StepRule.LightestWagon),
        ["classic-measured"] = (yard, settings) => new MeasuredPolicy(yard, settings),
    };

    public static string Names => string.Join('|', All.Keys);

    /// <summary>For a <see cref="Replay"/>: makes the named policy for the recording's yard, from a header's state.</summary>
    public static Func<byte[]?, IPolicy> For(RecordingReader recording, string name, string source) => state =>
    {
        IPolicy policy = Named(name, source)(recording.Yard, recording.Control);
        try
        {
            if (state is not null)
            {
                (policy as Controller)?.Restore(StateJson.Read(state, recording.FileName));
            }

            return policy;
        }
        catch (Exception misfit) when (misfit is ArgumentException or IndexOutOfRangeException or InvalidOperationException)
        {
            throw new InputException(recording.FileName, 0, $"its carried state does not fit the yard: {misfit.Message}");
        }
    };

    /// <param name="source">The option or file that gave the name.</param>
    public static Func<Yard, ControlSettings, IPolicy> Named(string name, string source) =>
        All.GetValueOrDefault(name) ?? throw new InputException(source, 0, Wording.Unknown("policy", name, All.Keys));
}
