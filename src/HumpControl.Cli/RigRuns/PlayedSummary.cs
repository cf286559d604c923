using HumpControl.Cli.Shell;
using HumpControl.Reporting;
using HumpControl.Rig.Playback;

namespace HumpControl.Cli.RigRuns;

/// <summary>What came of playing a recording to a running service.</summary>
internal static class PlayedSummary
{
    /// <summary>Returns the exit code that it calls for.</summary>
    public static int Print(Played played, bool asJson, Terminal terminal)
    {
        if (asJson)
        {
            terminal.Json(played);
        }
        else if (played.First is { } first)
        {
            terminal.Line($"The commands differ in {played.Differences} of {played.Ticks} ticks.");
            terminal.Line($"First in tick {first.Tick}, at {first.ClockMs / 1000.0:0.00} s by the PLC's clock: "
                + $"{first.Device} {first.Signal} was {first.Recorded}, and is now {first.Commanded}.");
            terminal.Line(
                "The recorded sensors do not answer to other commands. To see what would have come of them, use --closed-loop.");
        }
        else
        {
            terminal.Line($"The commands are the same in all {played.Ticks} ticks.");
        }

        if (!played.IsWhole)
        {
            terminal.Problem("humpctl rig: interrupted before the recording's end");
        }

        return played is { Differences: 0, IsWhole: true } ? ExitCode.Done : ExitCode.Unsafe;
    }

    public static string Describe(ExitAgreement exits) =>
        $"Exit speeds within {ExitAgreement.ToleranceMps} m/s of the recorded ones: {exits.Agreeing} of {exits.Cuts} cuts"
        + (exits.Compared < exits.Cuts ? $"; {exits.Cuts - exits.Compared} were cut otherwise, or did not get through." : ".");
}
