using System.Text.Json;
using HumpControl.Journal.Storage;
using HumpControl.Office.Cuts;
using HumpControl.Office.Trains;

namespace HumpControl.Journal.Writing;

/// <summary>Writes one run's trains, with their wagons, cuts and positions.</summary>
/// <param name="lastRecalled">The run has taken over the trains up to this number from the journal.</param>
internal sealed class TrainRows(Database journal, long run, int lastRecalled)
{
    public void Write(DateTimeOffset at, TrainListed listed)
    {
        long train = listed.Revision == 1 && listed.Train > lastRecalled ? Add(at, listed.Train) : NumberOf(at, listed.Train);
        journal.Run($"UPDATE trains SET name = {listed.List.Name}, revision = {listed.Revision} WHERE train = {train}");
        journal.Run($"DELETE FROM wagons WHERE train = {train}");
        AddWagons(train, 1, listed.List.Wagons);
    }

    public void Write(DateTimeOffset at, TrainStarted started) =>
        journal.Run($"UPDATE trains SET started_ms = coalesce(started_ms, {at}) WHERE train = {NumberOf(at, started.Train)}");

    public void Write(DateTimeOffset at, TrainHumped humped) =>
        journal.Run($"UPDATE trains SET humped_ms = {at} WHERE train = {NumberOf(at, humped.Train)}");

    public void Write(DateTimeOffset at, CutEntry cut)
    {
        (long train, int first, int last) = (NumberOf(at, cut.Train), cut.FirstWagon, cut.FirstWagon + cut.Wagons.Length - 1);

        // Wagons that seemed to have left on their own may turn out to be coupled to this cut.
        journal.Run($"DELETE FROM cuts WHERE train = {train} AND first_wagon > {first} AND first_wagon <= {last}");
        journal.Run($"DELETE FROM positions WHERE train = {train} AND first_wagon >= {first} AND first_wagon <= {last}");
        AddWagons(train, first, cut.Wagons);
        journal.Run($"""
            INSERT INTO cuts (
              left_ms, train, first_wagon, wagons, gross_t, pushed_s, exit_error_mps, wheel_on_rail, wheel_on_shoe, below_limit_s,
              too_fast, limited_by_stability, track, listed_track, cut, lost, coupling_mps, gap_m, mass_t, resistance_n_per_kn,
              ended_ms, braked_by)
            VALUES (
              {at}, {train}, {first}, {cut.Wagons.Length}, {cut.Wagons.Sum(each => each.Wagon.MassKg) / 1000}, {cut.PushedS},
              {cut.ExitErrorMps}, {cut.Lowest.WheelOnRail}, {cut.Lowest.WheelOnShoe}, {cut.Lowest.BelowLimitS}, {cut.IsTooFast},
              {cut.Passages.Any(passage => passage.WasLimitedByStability)}, {cut.Track}, {cut.ListedTrack}, {cut.Cut},
              {cut.WasLost}, {cut.CouplingMps}, {cut.GapM}, {cut.Record.MassKg?.Mean / 1000},
              {cut.Record.ResistanceNPerKn?.Mean}, {(cut.HasEnded ? at : null)}, {cut.BrakedBy})
            ON CONFLICT (train, first_wagon) DO UPDATE SET
              wagons = excluded.wagons, gross_t = excluded.gross_t, exit_error_mps = excluded.exit_error_mps,
              wheel_on_rail = coalesce(excluded.wheel_on_rail, wheel_on_rail),
              wheel_on_shoe = coalesce(excluded.wheel_on_shoe, wheel_on_shoe),
              below_limit_s = coalesce(excluded.below_limit_s, below_limit_s),
              too_fast = excluded.too_fast, limited_by_stability = excluded.limited_by_stability, track = excluded.track,
              listed_track = excluded.listed_track, cut = excluded.cut, lost = excluded.lost,
              coupling_mps = excluded.coupling_mps, gap_m = excluded.gap_m, mass_t = excluded.mass_t,
              resistance_n_per_kn = excluded.resistance_n_per_kn, ended_ms = excluded.ended_ms, braked_by = excluded.braked_by
            """);
        foreach (int position in cut.Record.Positions.Select(each => each.Position)
            .Union(cut.Passages.Select(each => each.Position)))
        {
            AddPosition(train, cut, position);
        }
    }

    /// <summary>The journal's number for a train. One whose listing was lost gets a row with no name.</summary>
    public long NumberOf(DateTimeOffset at, int liveTrain) =>
        journal.Number(
            $"SELECT max(train) FROM trains WHERE live_train = {liveTrain} AND (run = {run} OR {liveTrain <= lastRecalled})")
        ?? Add(at, liveTrain);

    /// <summary>A train keeps its own number, unless the journal has got that far already.</summary>
    private long Add(DateTimeOffset at, int liveTrain)
    {
        long train = Math.Max(liveTrain, (journal.Number($"SELECT max(train) FROM trains") ?? 0) + 1);
        journal.Run($"""
            INSERT INTO trains (train, run, live_train, name, revision, listed_ms)
            VALUES ({train}, {run}, {liveTrain}, '', 1, {at})
            """);
        return train;
    }

    private void AddWagons(long train, int firstPlace, IEnumerable<ListedWagon> wagons)
    {
        foreach ((int index, ListedWagon listed) in wagons.Index())
        {
            journal.Run($"""
                INSERT OR IGNORE INTO wagons (train, place, wagon, type, axles, gross_t, listed_track, handling, length_m, tare_t)
                VALUES (
                  {train}, {firstPlace + index}, {listed.Number}, {listed.Wagon.Type.Name}, {listed.Wagon.Axles},
                  {listed.Wagon.MassKg / 1000}, {listed.Route.Track}, {listed.Handling}, {listed.Stated.LengthM},
                  {listed.Stated.TareKg / 1000})
                """);
        }
    }

    private void AddPosition(long train, CutEntry cut, int position)
    {
        PositionRecord? plan = cut.Record.Positions.FirstOrDefault(each => each.Position == position);
        Passage? passage = cut.Passages.FirstOrDefault(each => each.Position == position);
        string? spans = plan is { Spans.IsDefaultOrEmpty: false }
            ? JsonSerializer.Serialize(plan.Spans.Select(span => new[] { span.FirstWagon, span.LastWagon, span.Step }))
            : null;
        journal.Run($"""
            INSERT INTO positions (
              train, first_wagon, position, ceiling, limiting_wagon, limiting_mode, spans, target_mps, entry_mps, exit_mps,
              highest_step, limited_by_stability)
            VALUES (
              {train}, {cut.FirstWagon}, {position}, {plan?.Step}, {plan?.LimitedBy?.Wagon}, {plan?.LimitedBy?.Mode}, {spans},
              {passage?.TargetMps ?? plan?.TargetMps}, {passage?.EntryMps}, {passage?.ExitMps}, {passage?.HighestStep},
              {passage?.WasLimitedByStability ?? false})
            """);
    }
}
