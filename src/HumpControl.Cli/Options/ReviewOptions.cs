using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using HumpControl.Audit.Reports;
using HumpControl.Audit.Review;
using HumpControl.Cli.Shell;
using HumpControl.Recordings.Replays;
using HumpControl.Recordings.Storage;

namespace HumpControl.Cli.Options;

/// <summary><c>replay --review</c> and <c>--plot</c>: what the recorded braking did to each cut.</summary>
internal sealed class ReviewOptions
{
    private readonly Option<bool> review = new("--review")
    {
        Description = "Judge each cut's stability under the steps that were in force, in place of comparing commands",
    };

    private readonly PlotOption plot = new("one cut's speed, steps and coefficients");
    private readonly Option<(int Train, int Cut)?> cut = new("--cut")
    {
        Description = "The cut to plot, as --review numbers it [default: the least stable]",
        HelpName = "train:cut",
        CustomParser = ParseCut,
    };

    public void AddTo(Command command)
    {
        foreach (Option option in (Option[])[review, plot, cut])
        {
            command.Add(option);
        }
    }

    public bool AsksForReview(ParseResult parsed) => parsed.GetValue(review);

    public bool AsksForPlot(ParseResult parsed) => plot.PathIn(parsed) is not null
        || (parsed.GetValue(cut) is null ? false : throw new InputException(cut.Name, 0, $"it chooses the cut for {plot.Name}"));

    /// <summary>Reads the recording to its end, and draws the plot if one is asked for.</summary>
    public ReviewSummary Run(ParseResult parsed, RecordingReader recording, CancellationToken stopping)
    {
        OutputFile.KeepApart([plot.PathIn(parsed)], [recording.FileName]);
        BrakingReview braking = new(recording.Yard, recording.Control, ReadAhead(recording, stopping));
        Replay replay = new(recording, state => braking.Watch(state is null ? null : StateJson.Read(state, recording.FileName)));
        while (replay.Tick())
        {
            stopping.ThrowIfCancellationRequested();
        }

        braking.Finish();
        if (plot.PathIn(parsed) is { } path)
        {
            OutputFile.Write(path, Draw(recording, braking.Drawing(Chosen(parsed, braking))));
        }

        return new ReviewSummary(
            recording.Ticks, recording.Yard.Limits, recording.Yard.Condition.Name, braking.UnreviewedAxles, braking.Cuts,
            RecordingSummary.Of(recording));
    }

    private static FirstPass ReadAhead(RecordingReader recording, CancellationToken stopping)
    {
        FirstPass known = new(recording.Yard);
        recording.ReadAhead(known.Read, stopping);
        return known;
    }

    private static (int, int)? ParseCut(ArgumentResult result)
    {
        static int Number(string text) =>
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0;

        string text = result.Tokens[^1].Value;
        if (text.Split(':').Select(Number).ToArray() is [> 0 and var train, > 0 and var number])
        {
            return (train, number);
        }

        result.AddError($"--cut must be a train and a cut, as in 1:12, not {Wording.Quote(text)}");
        return null;
    }

    private static string Draw(RecordingReader recording, CutDrawing drawing)
    {
        string source = recording.Header.Source == RecordingSource.Simulated ? "simulated, " : "";
        string title = $"{recording.Yard.Name}, train {drawing.Cut.Train}, cut {drawing.Cut.Cut} to track {drawing.Cut.Track}: "
            + $"{source}coefficients estimated in {recording.Yard.Condition.Name} condition";
        return new RollPlot(title, recording.Yard.Limits, drawing.Route, drawing.Wagons, drawing.Samples)
        {
            Ceilings = drawing.Ceilings,
        }.ToSvg();
    }

    private ReviewedCut Chosen(ParseResult parsed, BrakingReview braking)
    {
        ReviewedCut[] followed = [.. braking.Cuts.Where(each => each.WheelOnRail is not null)];
        if (followed.Length == 0)
        {
            throw new InputException(plot.Name, 0, "no cut rolls in this recording");
        }

        return parsed.GetValue(cut) is not var (train, number)
            ? followed.MinBy(each => (braking.Share(each), -each.BelowLimitS))!
            : followed.FirstOrDefault(each => (each.Train, each.Cut) == (train, number)) ?? throw new InputException(
                cut.Name, 0,
                $"cut {train}:{number} was not followed; this recording runs from {followed[0].Train}:{followed[0].Cut} "
                + $"to {followed[^1].Train}:{followed[^1].Cut}");
    }
}
