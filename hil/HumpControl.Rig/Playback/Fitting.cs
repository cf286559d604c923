using HumpControl.Audit.Review;
using HumpControl.Office.Cuts;
using HumpControl.Office.Events;
using HumpControl.Office.Stability;
using HumpControl.Office.Trains;
using HumpControl.Recordings.Storage;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Playback;

/// <summary>
/// Fits each recorded cut's mass, resistance and friction. The estimator is the review's: the controller's filter in shadow,
/// under the steps that were in force, so it serves whoever did the braking.
/// </summary>
public sealed class Fitting
{
    private readonly Yard yard;
    private readonly ReviewSeries review;
    private readonly List<Seen> trains = [];
    private readonly List<FittedTrain> fitted = [];

    /// <summary>It fits the trains of every recording that the review follows from now on.</summary>
    public Fitting(ReviewSeries review)
    {
        (yard, this.review) = (review.Yard, review);
        review.Published += Hear;
        review.Ticked += field => trains.LastOrDefault()?.See(field, review.Status);
        review.Ended += FitTrains;
    }

    /// <summary>
    /// The rig's settings for humping the recorded trains again; null if no cut rolled. There is no fresh noise: the
    /// recordings' is in the fit.
    /// </summary>
    public RigSettings? Settings => fitted.Count == 0 ? null : new RigSettings
    {
        Fitted = new FittedHump(
            [.. fitted],
            [.. review.Status.Retarders.Select(learnt => new TrueRetarder(learnt.ApplyS, learnt.ReleaseS, Wear: 1))]),
        Trains = fitted.Count,
        Day = Day.Exact(yard.Condition),
    };

    /// <exception cref="InputException">The recording is damaged, or no cut rolls in it.</exception>
    public static RigSettings SettingsFor(RecordingReader recording)
    {
        ReviewSeries review = new(recording.Yard, recording.Control);
        Fitting fitting = new(review);
        review.Follow(recording, CancellationToken.None);
        return fitting.Settings ?? throw new InputException(
            recording.FileName, 0, "no listed cut rolls in this recording, so there is nothing to roll again");
    }

    private static double[] Padded(ImmutableArray<double> factors, int length) =>
        [.. factors.Select(factor => Math.Max(0, factor)), .. Enumerable.Repeat(1.0, Math.Max(0, length - factors.Length))];

    private static TrueWagon Unseen(Wagon wagon) => new(wagon, WeightClass.Of(wagon).MeanResistanceNPerKn, 0, false, false);

    private void FitTrains()
    {
        foreach (Seen train in trains)
        {
            train.Reviewer.Office.Runs.OfTrain(train.Id).ToList()
                .ForEach(report => train.Reports[report.FirstWagon] = report);
        }

        fitted.AddRange(trains.Where(train => train.Reports.Count > 0).Select(Fit));
        trains.Clear();
    }

    private void Hear(OfficeEvent officeEvent)
    {
        if (officeEvent is TrainStarted started)
        {
            trains.Add(new Seen(review.Reviewer, started.Train, officeEvent.ClockMs, [.. yard.Routes.Select(FreeLengthM)]));
        }
        else if (officeEvent is CutEnded ended)
        {
            trains.FindLast(train => train.Id == ended.Report.Train)?.Reports[ended.Report.FirstWagon] = ended.Report;
        }
    }

    /// <summary>
    /// The rig humps one train at a time, so an earlier train's cuts that still roll are taken to have arrived.
    /// </summary>
    private double FreeLengthM(Route route)
    {
        YardStatus status = review.Status;
        double freeM = double.IsNaN(status.FreeLengthM[route.Index])
            ? route.EndM - route.BowlFromM
            : status.FreeLengthM[route.Index];
        return freeM - status.Cuts.ToArray().Where(cut => cut.Track == route.Track && cut.Stage != CutStage.Pushed)
            .Sum(cut => cut.LengthM);
    }

    /// <summary>The train is the wagons that went over the hump, each for the track that it was sent to.</summary>
    private FittedTrain Fit(Seen train)
    {
        (List<ListedWagon> listed, List<TrueWagon> wagons, List<FittedCut> cuts) = ([], [], []);
        int mostSections = yard.Routes.Max(route => route.Sections.Length);
        foreach (CutReport report in train.Reports.Values)
        {
            CutRun run = report.Run;
            double? exitMps =
                report.Passages.FirstOrDefault(passage => passage.Position == run.Route.Positions[^1].Number)?.ExitMps;
            cuts.Add(
                new FittedCut(
                    listed.Count + 1, run.Wagons.Length, Padded(run.PlanFactors, mostSections), [.. run.Frictions], exitMps));
            listed.AddRange(train.Reviewer.AsListed(report));
            wagons.AddRange(run.Wagons.Select((each, index) => run.ResistanceNPerKn is { } resistance
                ? new TrueWagon(each, resistance, run.BowlShiftNPerKn, Greasy: false, Mislisted: false)
                { Grip = run.Grips[index] }
                : Unseen(each)));
        }

        string name = train.Reviewer.Office.ListOf(train.Id)?.List.Name ?? "recorded";
        return new FittedTrain(new HumpList(name, [.. listed]), [.. wagons], [.. cuts], train.FreeLengthM, [.. train.Seconds]);
    }

    private sealed record Seen(ReviewController Reviewer, int Id, long StartedMs, ImmutableArray<double> FreeLengthM)
    {
        private long lastMs = StartedMs;
        private double pushedM;

        public List<FittedSecond> Seconds { get; } = [];

        public SortedDictionary<int, CutReport> Reports { get; } = [];

        public void See(FieldInputs field, YardStatus status)
        {
            double pushingMps = field.PushingSpeedMps > 0 ? field.PushingSpeedMps : 0;
            (pushedM, lastMs) = (pushedM + pushingMps * (field.ClockMs - lastMs) / 1000, field.ClockMs);
            if (field.ClockMs >= StartedMs + 1000L * Seconds.Count)
            {
                Seconds.Add(
                    new FittedSecond(
                        field.WeatherIsStale ? status.Weather : field.Weather, status.Weather, pushingMps, pushedM));
            }
        }
    }
}
