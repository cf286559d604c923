using System.CommandLine;
using HumpControl.Field.Links;
using HumpControl.Field.Sites;
using HumpControl.Recordings.Storage;
using HumpControl.Reporting;

namespace HumpControl.Cli.Options;

/// <summary>The rig's <c>--recording</c> and <c>--closed-loop</c>.</summary>
internal sealed class PlaybackOptions(Terminal terminal)
{
    private readonly Option<string> recording = new("--recording")
    {
        Description = "Play this recording's sensors, lists and orders, and compare the commands",
        HelpName = "file",
    };

    private readonly Option<bool> closedLoop =
        new("--closed-loop") { Description = "Fit the recording's cuts, and roll them under the new commands" };

    public Option[] All => [recording, closedLoop];

    public bool IsClosedLoop(ParseResult parsed) => parsed.GetValue(closedLoop);

    /// <param name="excluded">Options that make no sense with a recording.</param>
    /// <exception cref="InputException">It cannot be read, or cannot be played on this site.</exception>
    public RecordingReader? Open(ParseResult parsed, Site site, Option[] excluded)
    {
        if (parsed.GetValue(recording) is not { } path)
        {
            return IsClosedLoop(parsed) ? throw new InputException(closedLoop.Name, 0, $"needs {recording.Name}") : null;
        }

        if (excluded.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } clash)
        {
            throw new InputException(clash.Name, 0, $"cannot go with {recording.Name}, which brings its own trains and weather");
        }

        RecordingReader reader = RecordingReader.Open(path, terminal.Warn);
        if (!DevicesOf(reader.Yard).SequenceEqual(DevicesOf(site.Yard)))
        {
            reader.Dispose();
            throw new InputException(
                path, 0, "its yard has other devices or tracks than the site's, or has them in another order");
        }

        if (!IsClosedLoop(parsed) && (reader.Header.Pace, site.Pace) != (Pace.Lockstep, Pace.Lockstep))
        {
            terminal.Warn(new InputFault(
                path, 0,
                "only a recording made in lockstep, played in lockstep, can give the same commands: a wire carries no ages"));
        }

        return reader;
    }

    private static IEnumerable<string> DevicesOf(Yard yard) =>
        ((IEnumerable<Device>)[.. yard.Retarders, .. yard.Radars, .. yard.Counters, .. yard.Switches]).Select(device => device.Id)
            .Concat(yard.Routes.Select(route => $"{route.Track}"));
}
