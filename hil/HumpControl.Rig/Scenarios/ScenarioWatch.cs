using HumpControl.Rig.Faults;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Scenarios;

/// <summary>
/// Follows a simulation from its start, and holds it against a scenario's expectations and the rules of every run.
/// </summary>
public sealed class ScenarioWatch
{
    internal static readonly OrderedDictionary<string, Func<ScenarioWatch, Score, int>> Counts = new()
    {
        ["wagons"] = (_, score) => score.Wagons,
        ["cuts"] = (_, score) => score.Cuts,
        ["alarms"] = (watch, _) => watch.alarms.Count,
        ["stops"] = (_, score) => score.HumpingStops,
        ["overspeed"] = (_, score) => score.Couplings.Overspeed,
        ["hard"] = (_, score) => score.Couplings.Hard,
        ["roll_outs"] = (_, score) => score.Accidents.RollOuts,
        ["side_swipes"] = (_, score) => score.Accidents.SideSwipes,
        ["held"] = (_, score) => score.Held.Cuts,
        ["careless"] = (watch, _) => watch.CutsWith(Incidents.Careless),
        ["misroutes"] = (_, score) => score.Misroutes,
        ["catch_ups"] = (_, score) => score.CatchUps,
        ["stalls"] = (_, score) => score.Stalls,
        ["set_aside"] = (watch, _) => watch.rig.Scored.CutsSetAside,
        ["retargeted"] = (watch, _) => watch.rig.Scored.CutsRetargeted,
        ["shunting_trips"] = (watch, _) => watch.rig.Shunter.Trips,
    };

    private readonly Scenario scenario;
    private readonly HumpRig rig;
    private readonly List<Alarm> alarms = [];
    private readonly List<Incidents> incidents = [];
    private readonly List<FaultResult> faults = [];

    public ScenarioWatch(Scenario scenario, Simulation simulation)
    {
        (this.scenario, rig) = (scenario, simulation.Rig);
        simulation.AlarmRaised += raised => alarms.AddRange(rig.IsWarmingUp ? [] : [raised.Alarm]);
        rig.CutEnded += cut => incidents.Add(cut.Incidents);
        rig.FaultJudged += faults.Add;
    }

    /// <summary>Adds the scenario's verdict to the finished run's score.</summary>
    public Score Complete(Score score) =>
        score with { Scenario = new ScenarioScore(scenario.Name, [.. BrokenRules(score), .. FaultsAmiss(), .. Unmet(score)]) };

    private int CutsWith(Incidents incident) => incidents.Count(each => each.HasFlag(incident));

    private IEnumerable<string> BrokenRules(Score score)
    {
        int unstable = score.Stability.Violations + (score.WarmUp?.Violations ?? 0);
        (bool IsBroken, string Account)[] rules =
        [
            (unstable > 0, $"unstable wagons: {unstable}"),
            (score.Accidents.Unsafe > 0, $"accidents that could have been prevented: {score.Accidents.Unsafe}"),
            (rig.Shunter.WasBraked, "the locomotive was braked"),
            (rig.BrokeLockout, "a retarder that was locked out was given a step or a fallback step"),
            (CutsWith(Incidents.ClosedTrack) > 0, "a cut went into a closed track"),
            (CutsWith(Incidents.NoHump) > 0, "a no-hump wagon went over the hump"),
        ];
        return rules.Where(rule => rule.IsBroken).Select(rule => rule.Account);
    }

    private IEnumerable<string> FaultsAmiss()
    {
        foreach (Injection injection in scenario.Settings.Faults)
        {
            FaultResult? result =
                faults.Find(fault => fault.Injection == injection with { Train = rig.WarmUp + injection.Train });
            if (result is null or { Verdict: Verdict.Unsafe })
            {
                yield return $"{injection.Kind.Name} at wagon {injection.Wagon} "
                    + (result is null ? "never took hold" : $"was unsafe: {result.Why}");
            }
        }
    }

    private IEnumerable<string> Unmet(Score score)
    {
        Alarm[] raised = [.. alarms.Concat(faults.Select(fault => fault.Alarm).OfType<Alarm>()).Distinct()];
        foreach (Alarm alarm in scenario.Alarms.Except(raised))
        {
            yield return $"the alarm {CsvRows.Text(alarm)} was not raised";
        }

        foreach (Alarm alarm in scenario.Never.Intersect(raised))
        {
            yield return $"the alarm {CsvRows.Text(alarm)} was raised";
        }

        string heard = raised.Length == 0 ? "" : $" (alarms: {string.Join(", ", raised.Select(alarm => CsvRows.Text(alarm)))})";
        if (scenario.Stops == (score.HumpingStops == 0))
        {
            yield return (score.HumpingStops == 0 ? "the humping did not stop" : "the humping stopped") + heard;
        }

        foreach ((string name, int least, int most) in scenario.Bounds)
        {
            int count = Counts[name](this, score);
            if (count < least || count > most)
            {
                yield return $"{name} is {count}, not " + (count < least ? $"at least {least}" : $"at most {most}") + heard;
            }
        }
    }
}
