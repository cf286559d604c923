using HumpControl.Control;
using HumpControl.Control.Carrying;
using HumpControl.Office.Cuts;
using HumpControl.Office.Events;
using HumpControl.Recordings.Replays;
using HumpControl.Recordings.Storage;

namespace HumpControl.Audit.Review;

/// <summary>
/// Follows recordings one after another with a <see cref="ReviewController"/>, which keeps what it has learnt of the yard.
/// </summary>
/// <param name="start">What is learnt at first. By default it is what the first recording's controller knew.</param>
public sealed class ReviewSeries(Yard yard, ControlSettings settings, CarriedState? start = null)
{
    private ReviewController? reviewer;

    public event Action<OfficeEvent>? Published;

    /// <summary>After each tick, with its readings.</summary>
    public event Action<FieldInputs>? Ticked;

    /// <summary>After a recording's last tick.</summary>
    public event Action? Ended;

    /// <summary>Steps are known only by their read-backs, as in shadow, even where a simulation recorded the commands.</summary>
    public bool IgnoresCommands { get; init; }

    /// <summary>A read-back repeats its lever at once, and does not wait for the shoes.</summary>
    public bool ReadBacksEcho { get; init; }

    public Yard Yard => yard;

    public ControlSettings Settings => settings;

    /// <summary>Each recording, and each restart within one, brings another.</summary>
    public ReviewController Reviewer => reviewer ?? throw new InvalidOperationException("No recording has been followed.");

    public YardStatus Status { get; private set; } = new(yard);

    /// <summary>Counted over the crest in the last recording, whether or not a cut explains them.</summary>
    public int Axles { get; private set; }

    /// <summary>The cuts that were still moving as the last recording ended.</summary>
    public IEnumerable<CutReport> Unended =>
        Reviewer.Office.Trains.SelectMany(filed => Reviewer.Office.Runs.OfTrain(filed.Train.Id)).Where(cut => !cut.HasEnded);

    /// <param name="recording">Opened with <see cref="Yard"/>, and not read yet.</param>
    /// <exception cref="Files.InputException">It is damaged.</exception>
    public void Follow(RecordingReader recording, CancellationToken stopping)
    {
        FirstPass known = new(yard, ReadBacksEcho);
        recording.ReadAhead(known.Read, stopping);
        Replay replay = new(recording, state => Begin(known, state is null ? null : StateJson.Read(state, recording.FileName)));
        (Status, Axles) = (replay.Commands.YardStatus, known.Uncouplings.Axles);
        replay.Reading += _ => Reviewer.Commanded = IgnoresCommands ? null : replay.Recorded;
        while (replay.Tick())
        {
            stopping.ThrowIfCancellationRequested();
            Ticked?.Invoke(replay.Field);
        }

        Ended?.Invoke();
    }

    /// <summary>Any time may have passed, so the trains, orders and free lengths are the recording's.</summary>
    private static CarriedState Taught(CarriedState recorded, CarriedState learnt) => learnt with
    {
        IsSeamless = recorded.IsSeamless,
        HadCutsOnHump = recorded.HadCutsOnHump,
        Mode = recorded.Mode,
        LastTrain = recorded.LastTrain,
        Trains = recorded.Trains,
        Humping = recorded.Humping,
        Tracks =
        [
            .. from track in learnt.Tracks
               let then = recorded.Tracks.FirstOrDefault(each => each.Track == track.Track)
               select track with { FreeLengthM = then?.FreeLengthM, EndsWithCareful = then?.EndsWithCareful ?? false },
        ],
        Wind = recorded.Wind,
        Lockouts = recorded.Lockouts,
        ClosedTracks = recorded.ClosedTracks,
    };

    private ReviewController Begin(FirstPass known, CarriedState? recorded)
    {
        CarriedState? state = (reviewer?.Carry() ?? start) is { } learnt
            ? Taught(recorded ?? new Controller(yard, settings).Carry().AfterRestart(), learnt)
            : recorded;
        reviewer = new ReviewController(yard, settings, known, state, (_, _) => { });
        reviewer.Office.Published += officeEvent => Published?.Invoke(officeEvent);
        return reviewer;
    }
}
