namespace HumpControl.Audit.Design;

/// <summary>
/// Whether the best runners can be held on every route, from the highest humping speed and with the wind behind them.
/// </summary>
internal sealed class BrakingCheck(Yard yard, Runners runners, Weather summer)
{
    public IEnumerable<Finding> Judge()
    {
        Run[] runs =
            [.. yard.Routes.SelectMany(route => runners.Modern.Prepend(runners.VeryGood).Select(each => Roll(route, each)))];
        return runs.GroupBy(run => run.Route).Select(Power)
            .Concat(yard.Retarders.Select(
                retarder => Entry(retarder, runs.Where(run => run.Route.Retarders.Contains(retarder)))));
    }

    private Run Roll(Route route, Runner runner)
    {
        var descent = new RunnerRoll(yard, route, runner, summer);
        return new Run(route, descent, descent.BrakedHard(yard.MaxHumpingSpeedMps));
    }

    /// <summary>Of runners that can all be held, the one with the least power to hold it is named.</summary>
    private Finding Power(IEnumerable<Run> runs)
    {
        double limitMps = yard.Limits.CouplingSpeedMps;
        (Route route, RunnerRoll descent, Trace trace) =
            runs.MaxBy(run => (Math.Max(limitMps, run.Trace.End.SpeedMps), -run.RunnerRoll.PowerM))!;
        double exitMps = trace.End.SpeedMps, lackingM = descent.Runner.HeadM(exitMps) - descent.Runner.HeadM(limitMps);
        string detail = $"The {descent.Runner.Name} is the hardest to hold. Its ceilings, steps "
            + $"{string.Join(", ", descent.Ceilings.Select(ceiling => ceiling.Step))}, give {descent.PowerM:F2} m of head."
            + (lackingM > 0 ? $" It leaves with {lackingM:F2} m too much." : "");
        return Finding.AtMost(Check.BrakingPower, exitMps, limitMps, "m/s", $"track {route.Track}", detail);
    }

    private static Finding Entry(Retarder retarder, IEnumerable<Run> runs)
    {
        (double speedMps, Runner runner) =
            runs.Select(run => (Mps: run.Trace.EntryMps(retarder, run.RunnerRoll.Runner), run.RunnerRoll.Runner))
                .MaxBy(each => each.Mps);
        return Finding.AtMost(
            Check.EntrySpeed, speedMps, retarder.Type.MaxEntrySpeedMps, "m/s",
            $"retarder {retarder.Id} at {retarder.FromM:0.#} m",
            $"The {runner.Name} is the fastest, with any retarders above at their ceilings.");
    }

    private sealed record Run(Route Route, RunnerRoll RunnerRoll, Trace Trace);
}
