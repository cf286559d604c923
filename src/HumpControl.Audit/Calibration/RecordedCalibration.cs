using HumpControl.Audit.Review;
using HumpControl.Control;
using HumpControl.Control.Estimation;
using HumpControl.Office.Cuts;
using HumpControl.Recordings.Storage;

namespace HumpControl.Audit.Calibration;

/// <summary>Learns a yard from recordings, whoever braked in them. It takes nothing over from their states.</summary>
public sealed class RecordedCalibration
{
    private readonly ReviewSeries series;
    private int recordings;
    private int simulated;
    private int cuts;

    public RecordedCalibration(Yard yard, ControlSettings settings)
    {
        series = new ReviewSeries(yard, settings, new Controller(yard, settings).Carry());
        series.Published += officeEvent => cuts += officeEvent is CutBraked { Report.WasLost: false } ? 1 : 0;
    }

    public DateTimeOffset? LastWritten { get; private set; }

    public string Source =>
        $"Learnt from {recordings} {(simulated == recordings ? "simulated " : "")}recording{(recordings == 1 ? "" : "s")}"
        + (simulated > 0 && simulated < recordings ? $" ({simulated} simulated)" : "")
        + $", in which {cuts} {(cuts == 1 ? "cut was" : "cuts were")} followed.";

    /// <inheritdoc cref="ReviewSeries.Follow"/>
    public void Follow(RecordingReader recording, CancellationToken stopping)
    {
        series.Follow(recording, stopping);
        (recordings, LastWritten) = (recordings + 1, recording.LastWritten ?? LastWritten);
        simulated += recording.Header.Source == RecordingSource.Simulated ? 1 : 0;
    }

    public ImmutableArray<Figure> Figures() => CalibrationRecord.Of(series.Yard, series.Settings, series.Reviewer.Carry());
}
