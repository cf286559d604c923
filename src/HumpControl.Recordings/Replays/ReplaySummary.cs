using HumpControl.Descriptions.Sites;
using HumpControl.Recordings.Storage;
using HumpControl.Reporting;

namespace HumpControl.Recordings.Replays;

/// <summary>What a recording says of itself.</summary>
/// <param name="LastWritten">When its last whole tick ran.</param>
public sealed record RecordingSummary(
    string Yard, RecordingSource Source, string Policy, bool Shadow, string Pace, string Version,
    DateTimeOffset StartedAt, DateTimeOffset? LastWritten, bool CutShort, string? EndCause)
{
    /// <summary>For one that has been read to its end.</summary>
    public static RecordingSummary Of(RecordingReader recording) => new(
        recording.Yard.Name, recording.Header.Source, recording.Header.Policy, recording.Header.Control.IsShadow,
        SiteFile.NameOf(recording.Header.Pace), recording.Header.Version, recording.Header.StartedAt, recording.LastWritten,
        recording.IsCutShort, recording.EndCause);
}

/// <summary>The result of <c>humpctl replay</c>.</summary>
/// <param name="Differences">The ticks in which any command differs.</param>
/// <param name="Failure">What the policy threw, if it did. Every tick from there on counts as a difference.</param>
public sealed record ReplaySummary(
    long Ticks, long Differences, Difference? FirstDifference, Difference? FirstStepDifference,
    ImmutableArray<DifferingCommand> Differing, string? Failure, double DurationS, string Policy, ImmutableArray<string> Changes,
    RecordingSummary Recording)
{
    private const int MostListed = 12;

    public string? Note => Differences == 0 ? null
        : "The recorded sensors do not answer to changed commands, so only the first difference is exact.";

    public void Print(Terminal terminal)
    {
        string source = Recording.Source switch
        {
            RecordingSource.Simulated => "simulated",
            RecordingSource.Imported => "imported from a log",
            _ => $"recorded by the service{(Recording.Shadow ? " in shadow mode" : "")} ({Recording.Pace})",
        };
        terminal.Line($"{Recording.Yard}, {source}, from {Recording.StartedAt.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC.");
        terminal.Line($"Commands by {Recording.Policy}, version {Recording.Version}.");
        terminal.Line($"It ends because {Recording.EndCause ?? "it was cut short"}.");
        terminal.Line($"Replayed through {Policy}{(Changes.IsEmpty ? "" : $" with {string.Join(", ", Changes)}")}: "
            + $"{Ticks} ticks, {DurationS:0.00} s, {Differences} {(Differences == 1 ? "difference" : "differences")}.");
        if (FirstDifference is { } first)
        {
            terminal.Line();
            terminal.Line($"The first is at {Text(first)}.");
            if (FirstStepDifference != first)
            {
                terminal.Line(FirstStepDifference is { } step
                    ? $"The first in a braking step is at {Text(step)}."
                    : "No braking step differs.");
            }

            terminal.Table(
                ["Device", "Command", "First differs at, s", "Ticks that differ"],
                Differing.Take(MostListed)
                    .Select(each => (string[])[each.Device, each.Signal, $"{each.FirstTimeS:0.00}", $"{each.Ticks}"]));
            if (Differing.Length > MostListed)
            {
                terminal.Line($"{Differing.Length - MostListed} more commands differ; --json lists them all.");
            }
        }

        foreach (string line in new[] { Failure, Note }.OfType<string>())
        {
            terminal.Line(line);
        }
    }

    private static string Text(Difference at) =>
        $"{at.TimeS:0.00} s (tick {at.Tick}){(at.Cut is null ? "" : $", for cut {at.Cut} of train {at.Train}")}: "
        + $"{at.Device} {at.Signal} was {Text(at.Recorded)}, and is now {Text(at.Replayed)}";

    private static string Text(object value) => value is bool isSet ? (isSet ? "on" : "off") : $"{value}";
}
