using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Figures;
using HumpControl.Journal.Storage;
using HumpControl.Office.Alarms;
using HumpControl.Office.Events;
using HumpControl.Office.Orders;
using HumpControl.Office.Trains;
using HumpControl.Physics.Layout;

namespace HumpControl.Journal.Writing;

public enum RunKind
{
    Live,
    Shadow,
    Simulated,
}

/// <summary>One start of the service, or one simulation.</summary>
/// <param name="LastRecalledTrain">It has taken over the trains up to this number from the journal.</param>
public sealed record JournalRun(
    JournalSettings Settings, Yard Yard, RunKind Kind, DateTimeOffset Started, int LastRecalledTrain = 0)
{
    /// <summary>Finds the run's row again after the journal was reopened, and misses it in a journal that is new.</summary>
    public string Token { get; } = Guid.NewGuid().ToString("N");
}

/// <summary>What a restart takes up, as it is stored.</summary>
public sealed record StoredState(byte[]? Controller, byte[]? Office)
{
    public bool Equals(StoredState? other) =>
        other is not null && Controller.AsSpan().SequenceEqual(other.Controller) && Office.AsSpan().SequenceEqual(other.Office);

    public override int GetHashCode() => HashCode.Combine(Controller?.Length, Office?.Length);
}

/// <summary>
/// Writes one run's entries into an open journal. After any failure it must be disposed of, which undoes the batch.
/// </summary>
internal sealed class JournalWriter : IDisposable
{
    private readonly Database journal;
    private readonly Yard yard;
    private readonly long run;
    private readonly TrainRows trains;

    public JournalWriter(string path, JournalRun run)
    {
        (Path, yard, journal) = (path, run.Yard, JournalFile.OpenToWrite(path, JournalFormat.Current));
        try
        {
            this.run = journal.Number($"SELECT run FROM runs WHERE token = {run.Token}") ?? Begin(run);
            trains = new TrainRows(journal, this.run, run.LastRecalledTrain);
        }
        catch
        {
            journal.Dispose();
            throw;
        }
    }

    public string Path { get; }

    /// <summary>One transaction, which is on the disk when this returns.</summary>
    /// <param name="upTo">Nothing from before this time is left to write.</param>
    public void Write(IEnumerable<Entry> entries, StoredState? state, DateTimeOffset upTo)
    {
        journal.Script("BEGIN IMMEDIATE");
        foreach ((DateTimeOffset at, OfficeEvent officeEvent) in entries)
        {
            Write(at, officeEvent);
        }

        if (state is not null)
        {
            journal.Run($"""
                INSERT INTO state (id, at_ms, controller, office) VALUES (1, {upTo}, {state.Controller}, {state.Office})
                ON CONFLICT DO UPDATE SET at_ms = excluded.at_ms, controller = excluded.controller, office = excluded.office
                """);
        }

        journal.Run($"UPDATE runs SET last_written_ms = {upTo} WHERE run = {run}");
        journal.Script("COMMIT");
    }

    /// <summary>Moves the log into the file itself, wherever that has been moved to.</summary>
    public void Checkpoint() => journal.Script("PRAGMA wal_checkpoint(TRUNCATE)");

    public void Dispose() => journal.Dispose();

    private static int? Named(int number) => number == 0 ? null : number;

    private long Begin(JournalRun begun)
    {
        journal.Script("BEGIN IMMEDIATE");
        journal.Run($"""
            UPDATE alarms
            SET outlasted_run = 1, ended_ms = max(raised_ms, (SELECT last_written_ms FROM runs WHERE run = alarms.run))
            WHERE ended_ms IS NULL
            """);
        long? added = journal.Number($"""
            INSERT INTO runs (
              token, kind, version, yard, time_zone, shifts, wheel_on_rail_limit, wheel_on_shoe_limit, started_ms,
              last_written_ms)
            VALUES (
              {begun.Token}, {begun.Kind}, {typeof(JournalWriter).Assembly.GetName().Version?.ToString(3) ?? ""}, {yard.Name},
              {begun.Settings.TimeZone.Id}, {string.Join(',', begun.Settings.ShiftStarts.Select(start => $"{start:HH:mm:ss}"))},
              {yard.Limits.WheelOnRail}, {yard.Limits.WheelOnShoe}, {begun.Started}, {begun.Started})
            RETURNING run
            """);
        foreach (Retarder retarder in yard.Retarders)
        {
            string design = YardDigest.OfForces(retarder) + YardDigest.OfLags(retarder);
            string? before = journal.First(
                $"SELECT design FROM retarder_designs WHERE retarder = {retarder.Id} ORDER BY since_ms DESC LIMIT 1",
                row => row.Text());
            journal.Run($"""
                INSERT OR REPLACE INTO retarder_designs (retarder, since_ms, design)
                SELECT {retarder.Id}, {(before is null ? DateTimeOffset.UnixEpoch : begun.Started)}, {design}
                WHERE {before != design}
                """);
        }

        journal.Script("COMMIT");
        return added!.Value;
    }

    private void Write(DateTimeOffset at, OfficeEvent officeEvent)
    {
        switch (officeEvent)
        {
            case TrainListed listed:
                trains.Write(at, listed);
                break;
            case TrainStarted started:
                trains.Write(at, started);
                break;
            case TrainHumped humped:
                trains.Write(at, humped);
                break;
            case CutEntry cut:
                trains.Write(at, cut);
                break;
            case AlarmChanged alarm:
                Write(at, alarm.Raised, alarm.Stands);
                break;
            case RetarderLearnt learnt:
                Write(at, learnt.Retarder, learnt.Condition);
                break;
            case OrderGiven order:
                journal.Run($"""
                    INSERT INTO orders (run, at_ms, name, detail, given_by, reason, outcome, cause)
                    VALUES (
                      {run}, {at}, {order.Order}, {order.Detail}, {order.By}, {order.Reason}, {order.Outcome}, {order.Cause})
                    """);
                break;
            case ModeChanged changed:
                journal.Run($"INSERT INTO modes (run, at_ms, mode) VALUES ({run}, {at}, {changed.Mode})");
                break;
            case Gap gap:
                journal.Run($"INSERT INTO gaps (from_ms, to_ms, entries) VALUES ({gap.From}, {gap.To}, {gap.Entries})");
                break;
        }
    }

    private void Write(DateTimeOffset at, in ControlEvent raised, bool stands)
    {
        (string? device, long? train) =
            (AlarmText.DeviceOf(raised, yard), raised.Train > 0 ? trains.NumberOf(at, raised.Train) : null);
        if (stands)
        {
            journal.Run($"""
                INSERT INTO alarms (run, raised_ms, alarm, stops, device, train, cut, wagon, track, value)
                VALUES (
                  {run}, {at}, {raised.Alarm}, {FaultTable.Stops(raised.Alarm)}, {device}, {train}, {Named(raised.Cut)},
                  {Named(raised.Wagon)}, {Named(raised.Track)}, {(raised.Value == 0 ? null : raised.Value)})
                """);
            return;
        }

        // An alarm ends with the latest event that raised it, which may name another cut than the first did.
        journal.Run($"""
            UPDATE alarms SET ended_ms = max(raised_ms, {at}) WHERE id = (
              SELECT id FROM alarms
              WHERE ended_ms IS NULL AND alarm = {raised.Alarm} AND device IS {device} AND track IS {Named(raised.Track)}
              ORDER BY train IS {train} AND cut IS {Named(raised.Cut)} DESC, id LIMIT 1)
            """);
    }

    private void Write(DateTimeOffset at, Retarder retarder, RetarderCondition now) => journal.Run($"""
        INSERT OR REPLACE INTO retarders (
          retarder, quarter, at_ms, strength, strength_sd, apply_s, release_s, nominal_apply_s, nominal_release_s)
        SELECT
          {retarder.Id}, {at.ToUnixTimeMilliseconds() / JournalFormat.QuarterMs}, {at}, {now.Strength}, {now.StrengthSd},
          {now.ApplyS}, {now.ReleaseS}, {retarder.Type.ApplyS}, {retarder.Type.ReleaseS}
        WHERE {double.IsFinite(now.Strength + now.StrengthSd + now.ApplyS + now.ReleaseS)}
        """);
}
