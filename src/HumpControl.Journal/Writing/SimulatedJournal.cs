using System.Diagnostics;
using HumpControl.Journal.Storage;
using HumpControl.Office;
using HumpControl.Office.Events;
using HumpControl.Physics.Layout;

namespace HumpControl.Journal.Writing;

/// <summary>The journal of a simulation in one process. It waits for the disk, and its times are the simulated clock's.</summary>
public sealed class SimulatedJournal : IDisposable
{
    private const int LargestBacklog = 4000;

    private static readonly TimeSpan WriteEvery = TimeSpan.FromSeconds(0.5);

    private readonly string path;
    private readonly DateTimeOffset start;
    private readonly BacklogWriter output;
    private HumpOffice? followed;
    private long clockMs, writtenAt;

    /// <param name="start">Null for now or, if that is later, for where the journal ends.</param>
    /// <exception cref="InputException">The file is not a journal of simulations, or cannot be written.</exception>
    public SimulatedJournal(JournalSettings settings, Yard yard, DateTimeOffset? start)
    {
        long nextFreeS =
            Math.Max(DateTimeOffset.UtcNow.ToUnixTimeSeconds(), (Admit(settings.Path)?.ToUnixTimeSeconds() ?? 0) + 1);
        (path, this.start) = (settings.Path, start ?? DateTimeOffset.FromUnixTimeSeconds(nextFreeS));
        output = new BacklogWriter(new JournalRun(settings, yard, RunKind.Simulated, this.start));
        try
        {
            Write();
        }
        catch (InputException)
        {
            output.Dispose();
            throw;
        }
    }

    /// <summary>Returns where the journal ends, or null if there is none yet.</summary>
    /// <exception cref="InputException">The file is damaged, foreign or newer, or is a real yard's journal.</exception>
    public static DateTimeOffset? Admit(string path) => !File.Exists(path) || new FileInfo(path).Length == 0
        ? null
        : JournalFile.Read(path, journal => journal.Number($"SELECT count(*) FROM runs WHERE kind <> {RunKind.Simulated}") > 0
            ? throw new InputException(
                path, 0, "a service keeps this journal, so simulated trains are not added to it; name another file")
            : journal.First($"SELECT max(last_written_ms) FROM runs", row => row.TimeOrNull()));

    /// <summary>Takes an office's events from now on. A simulated restart brings a new office.</summary>
    public void Follow(HumpOffice office)
    {
        if (office != followed)
        {
            followed = office;
            office.Published += Add;
        }
    }

    /// <summary>After each tick.</summary>
    /// <exception cref="InputException">The journal cannot be written.</exception>
    public void Advance(long toClockMs)
    {
        clockMs = Math.Max(clockMs, toClockMs);
        if (output.Backlog.Count >= LargestBacklog || Stopwatch.GetElapsedTime(writtenAt) >= WriteEvery)
        {
            Write();
        }
    }

    /// <summary>Writes all that has been published so far.</summary>
    /// <exception cref="InputException">The journal cannot be written.</exception>
    public void Write()
    {
        try
        {
            output.Write(start.AddMilliseconds(clockMs));
            writtenAt = Stopwatch.GetTimestamp();
        }
        catch (Exception failed) when (JournalFile.IsFailure(failed))
        {
            throw new InputException(path, 0, JournalFile.CauseOf(failed, "written"));
        }
    }

    public void Dispose() => output.Dispose();

    private void Add(OfficeEvent officeEvent)
    {
        clockMs = Math.Max(clockMs, officeEvent.ClockMs);
        output.Backlog.Add(start.AddMilliseconds(clockMs), officeEvent);
    }
}
