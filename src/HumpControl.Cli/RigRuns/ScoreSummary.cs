using HumpControl.Cli.Shell;
using HumpControl.Reporting;
using HumpControl.Rig.Faults;
using HumpControl.Rig.Scoring;

namespace HumpControl.Cli.RigRuns;

/// <summary>A rig's score, as a table or as JSON.</summary>
internal static class ScoreSummary
{
    /// <summary>Returns the exit code that the score calls for.</summary>
    public static int Print(Score score, bool asJson, Terminal terminal)
    {
        if (asJson)
        {
            terminal.Json(score);
        }
        else
        {
            terminal.Table(["Simulated", "Result"], Rows(score));
            PrintFaults(score, terminal);
        }

        return score is
        {
            Stability.Violations: 0, Accidents.Unsafe: 0, Faults: null or { Unsafe: 0 },
            Scenario: null or { Failures: [] }
        }
            and { WarmUp: null or { Violations: 0 } }
            ? ExitCode.Done
            : ExitCode.Unsafe;
    }

    private static void PrintFaults(Score score, Terminal terminal)
    {
        if (score.Faults is { } faults)
        {
            terminal.Table(
                ["Fault", "Injected", "Detected", "Unsafe", "Unavoidable"],
                faults.Rows.Append(new RowScore("all", faults.Injected, faults.Detected, faults.Unsafe, faults.Unavoidable))
                    .Select(
                        row => (string[])[row.Row, $"{row.Injected}", $"{row.Detected}", $"{row.Unsafe}", $"{row.Unavoidable}"]));
        }

        if (score.Scenario is { } scenario)
        {
            terminal.Line($"{scenario.Name}: {(scenario.Failures is [] ? "passed" : "failed")}");
            foreach (string failure in scenario.Failures)
            {
                terminal.Line($"  {failure}");
            }
        }
    }

    private static string[][] Rows(Score score) =>
    [
        ["Trains; cuts; wagons", $"{score.Trains}; {score.Cuts}; {score.Wagons}"],
        .. score.WarmUp is { } warmUp
            ? [["Warm-up: trains; violations", $"{warmUp.Trains}; {warmUp.Violations}"]]
            : Array.Empty<string[]>(),
        ["Stability violations", $"{score.Stability.Violations}"],
        ["Lowest wheel-on-rail; wheel-on-shoe",
            $"{Figure(score.Stability.LowestWheelOnRail)}; {Figure(score.Stability.LowestWheelOnShoe)}"],
        ["Couplings; too fast; hard", $"{score.Couplings.Count}; {score.Couplings.Overspeed}; {score.Couplings.Hard}"],
        ["Roll-outs; roll-backs", $"{score.Accidents.RollOuts}; {score.Accidents.RollBacks}"],
        ["Collisions; side-swipes", $"{score.Accidents.Collisions}; {score.Accidents.SideSwipes}"],
        ["Accidents that could have been prevented", $"{score.Accidents.Unsafe}"],
        ["Cuts held; let go; needlessly", $"{score.Held.Cuts}; {score.Held.LetGo}; {score.Held.Needless}"],
        ["Overspeed rate", $"{100 * score.OverspeedRate:F1}%"],
        ["Fastest coupling, m/s", Figure(score.Couplings.FastestMps)],
        ["Gap, m a wagon", Figure(score.GapMPerWagon)],
        ["Cuts stopped short", $"{score.StoppedShort}"],
        ["Exit error, m/s: mean; σ", $"{Figure(score.ExitErrorMeanMps, 3)}; {Figure(score.ExitErrorSdMps, 3)}"],
        ["Resistance error, N/kN: mean; σ",
            $"{Figure(score.ResistanceErrorMeanNPerKn, 3)}; {Figure(score.ResistanceErrorSdNPerKn, 3)}"],
        ["Bogies measured within 0.1 m; device alarms", $"{100 * score.WellMeasuredShare:F1}%; {Figure(score.DeviceAlarms, 0)}"],
        ["Misroutes; catch-ups; entry overspeeds", $"{score.Misroutes}; {score.CatchUps}; {score.EntryOverspeeds}"],
        ["Stalls; in a retarder; humping stops", $"{score.Stalls}; {score.StopsInRetarder}; {score.HumpingStops}"],
        ["Step changes a cut; most for one wagon", $"{score.StepChangesPerCut:F1}; {score.MostStepChanges}"],
        ["Reversals within 0.5 s", $"{score.QuickReversals}"],
        ["Wagons an hour", $"{score.WagonsPerHour:F0}"],
        ["Tick p99; decision p99, ms", $"{score.TickP99Ms:F3}; {score.DecisionP99Ms:F3}"],
        ["Time, s: simulated; on the clock", $"{score.SimulatedS:F0}; {score.WallS:F1}"],
    ];

    private static string Figure(double? value, int decimals = 2) => value?.ToString($"F{decimals}", provider: null) ?? "-";
}
