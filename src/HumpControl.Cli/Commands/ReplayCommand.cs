using System.CommandLine;
using HumpControl.Audit.Reports;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Recordings.Replays;
using HumpControl.Recordings.Storage;
using HumpControl.Reporting;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl replay</c>: a recording through the controller again, and where its commands now differ.</summary>
internal sealed class ReplayCommand(Terminal terminal)
{
    private readonly Argument<string> file = new("file") { Description = "A recording" };
    private readonly Option<string[]> changes = new("--set")
    {
        Description = "Replay with a key of the yard or site file changed, as in limits.wheel_on_shoe=2.5; may be repeated",
        HelpName = "key=value",
    };

    private readonly Option<string> policy =
        new("--policy") { Description = "Who works the retarders [default: as recorded]", HelpName = Policies.Names };
    private readonly Option<string> export =
        new("--export") { Description = "Write the readings and commands as CSV, which import reads back", HelpName = "file" };
    private readonly ReviewOptions review = new();
    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var replay = new ReplayCommand(terminal);
        var command = new Command(
            "replay",
            "Run a recording through the controller, and compare. Example: humpctl replay hil/recordings/winter.humprec")
        {
            replay.file, replay.changes, replay.policy, replay.export, replay.json,
        };
        replay.review.AddTo(command);
        command.SetAction((parsed, stopping) => Task.Run(() => replay.Run(parsed, stopping), CancellationToken.None));
        return command;
    }

    /// <summary>A policy that throws is what a replay may be looking for, so that is a result and not a crash.</summary>
    private static string? Play(Replay replay, Comparison comparison, CancellationToken stopping)
    {
        try
        {
            while (replay.Tick())
            {
                stopping.ThrowIfCancellationRequested();
                comparison.Compare();
            }

            return null;
        }
        catch (Exception thrown) when (thrown is not (InputException or OperationCanceledException))
        {
            string? where = thrown.TargetSite?.DeclaringType?.Name;
            return $"The policy failed at {comparison.TimeS:0.00} s, in {where}: {thrown.Message}";
        }
    }

    private int Run(ParseResult parsed, CancellationToken stopping)
    {
        bool plots = review.AsksForPlot(parsed);
        using RecordingReader recording =
            RecordingReader.Open(parsed.GetRequiredValue(file), terminal.Warn, parsed.GetValue(changes));
        try
        {
            if (parsed.GetValue(export) is { } table)
            {
                RecordingExport.Write(recording.FileName, table, stopping);
            }

            if (review.AsksForReview(parsed))
            {
                return Review(parsed, recording, stopping);
            }

            if (plots)
            {
                using RecordingReader again = RecordingReader.Open(recording.FileName, null, parsed.GetValue(changes));
                review.Run(parsed, again, stopping);
            }

            return Compare(parsed, recording, stopping);
        }
        catch (OperationCanceledException)
        {
            terminal.Problem($"humpctl replay: interrupted after {recording.Ticks} ticks");
            return ExitCode.Unsafe;
        }
    }

    private int Review(ParseResult parsed, RecordingReader recording, CancellationToken stopping)
    {
        ReviewSummary summary = parsed.GetValue(policy) is null
            ? review.Run(parsed, recording, stopping)
            : throw new InputException(policy.Name, 0, "a review judges the braking that was recorded, and runs no other policy");
        if (parsed.GetValue(json))
        {
            terminal.Json(summary);
        }
        else
        {
            summary.Print(terminal);
        }

        return summary is { Flagged: 0, UnreviewedAxles: 0 } ? ExitCode.Done : ExitCode.Unsafe;
    }

    private int Compare(ParseResult parsed, RecordingReader recording, CancellationToken stopping)
    {
        string name = parsed.GetValue(policy) ?? recording.Header.Policy;
        Replay replay =
            new(recording, Policies.For(recording, name, parsed.GetValue(policy) is null ? recording.FileName : policy.Name));
        Comparison comparison = new(recording, replay);
        string? failure = Play(replay, comparison, stopping);
        long unanswered = failure is null ? 0 : 1;
        while (recording.Read(replay.Field, replay.Recorded))
        {
            unanswered++;
        }

        ReplaySummary summary = new(
            recording.Ticks, comparison.Differences + unanswered, comparison.First, comparison.FirstStep,
            [.. comparison.Commands], failure, comparison.TimeS, name,
            [.. parsed.GetValue(changes) ?? []], RecordingSummary.Of(recording));
        if (parsed.GetValue(json))
        {
            terminal.Json(summary);
        }
        else
        {
            summary.Print(terminal);
        }

        return summary.Differences == 0 ? ExitCode.Done : ExitCode.Unsafe;
    }
}
