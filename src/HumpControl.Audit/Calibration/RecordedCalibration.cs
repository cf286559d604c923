using HumpControl.Audit.Review;
using HumpControl.Control;
using HumpControl.Control.Estimation;
using HumpControl.Office.Cuts;
using HumpControl.Recordings.Storage;

namespace HumpControl.Audit.Calibration;

/// <summary>
/// A yard as learnt from recordings, whoever braked in them. It takes nothing over from their states.
/// <para>
/// A lever is known only by its read-back. One that follows the shoes says when they arrived, and nothing of their lags. One that
/// echoes the lever says when they were told, and makes every retarder seem twice as slow if it is taken for the other kind.
/// </para>
/// </summary>
public sealed class RecordedCalibration
{
    /// <summary>Midway between the lag that each kind of read-back makes a sound retarder seem to have.</summary>
    private const double EchoedLagRatio = 1.5;

    private const int CutsToTellEchoes = 20;

    /// <summary>Less braking by hand than this hardly moves a lag.</summary>
    private const double LeastShareByHand = 0.1;

    private readonly ReviewSeries series;
    private readonly (long ByHand, long All)[] brakingTicks;
    private int recordings;
    private int simulated;
    private int cuts;

    private RecordedCalibration(Yard yard, ControlSettings settings, bool readBacksEcho)
    {
        series = new ReviewSeries(yard, settings, new Controller(yard, settings).Carry()) { ReadBacksEcho = readBacksEcho };
        brakingTicks = new (long, long)[yard.Retarders.Length];
        series.Published += officeEvent => cuts += officeEvent is CutBraked { Report.WasLost: false } ? 1 : 0;
        series.Ticked += CountBraking;
    }

    public DateTimeOffset? LastWritten { get; private set; }

    /// <summary>Sentences that say what it was learnt from.</summary>
    public string Source =>
        $"Learnt from {recordings} {(simulated == recordings ? "simulated " : "")}recording{(recordings == 1 ? "" : "s")}"
        + (simulated > 0 && simulated < recordings ? $" ({simulated} simulated)" : "")
        + $", in which {cuts} {(cuts == 1 ? "cut was" : "cuts were")} followed."
        + (series.ReadBacksEcho ? " The retarders' read-backs seem only to echo their levers."
            : Learnt().Any(IsUntimed) ? " Braking by hand does not show the retarders' lags." : "");

    /// <param name="open">Opens a recording for this yard, by its place in the order of time. It may be asked twice.</param>
    /// <exception cref="Files.InputException">A recording is damaged, or is of another yard.</exception>
    public static RecordedCalibration Of(
        Yard yard, ControlSettings settings, int recordings, Func<int, RecordingReader> open, CancellationToken stopping)
    {
        RecordedCalibration learning = new(yard, settings, readBacksEcho: false);
        bool isTold = false;
        while (learning.recordings < recordings)
        {
            learning.Follow(open, stopping);
            Figure[] releases = isTold ? []
                : [.. learning.Learnt().Where(lag => lag.Kind == FigureKind.RetarderReleaseS && learning.IsUntimed(lag))];
            int timed = releases.Sum(lag => lag.Cuts);
            if (timed >= CutsToTellEchoes)
            {
                bool areEchoes = releases.Sum(lag => lag.Cuts * lag.Value / lag.Drawn) / timed > EchoedLagRatio;
                (learning, isTold) = (areEchoes ? new(yard, settings, readBacksEcho: true) : learning, true);
            }
        }

        return learning;
    }

    /// <summary>Lags that could not be timed are left as they started.</summary>
    public ImmutableArray<Figure> Figures() =>
    [
        .. Learnt().Zip(
            CalibrationRecord.Of(series.Yard, series.Settings, null), (learnt, start) => IsUntimed(learnt) ? start : learnt),
    ];

    private ImmutableArray<Figure> Learnt() => CalibrationRecord.Of(series.Yard, series.Settings, series.Reviewer.Carry());

    private bool IsUntimed(Figure figure) =>
        figure.Kind is FigureKind.RetarderApplyS or FigureKind.RetarderReleaseS && !series.ReadBacksEcho
        && brakingTicks[series.Yard.Retarders.First(retarder => retarder.Id == figure.Device).Index] is var ticks
        && ticks.ByHand > LeastShareByHand * ticks.All;

    private void Follow(Func<int, RecordingReader> open, CancellationToken stopping)
    {
        using RecordingReader recording = open(recordings);
        series.Follow(recording, stopping);
        (recordings, LastWritten) = (recordings + 1, recording.LastWritten ?? LastWritten);
        simulated += recording.Header.Source == RecordingSource.Simulated ? 1 : 0;
    }

    private void CountBraking(FieldInputs field)
    {
        for (int index = 0; index < brakingTicks.Length; index++)
        {
            if (field.Retarders[index] is { Step: > 0, Manual: var isByHand })
            {
                brakingTicks[index] = (brakingTicks[index].ByHand + (isByHand ? 1 : 0), brakingTicks[index].All + 1);
            }
        }
    }
}
