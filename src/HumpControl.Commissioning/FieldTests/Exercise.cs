using System.Diagnostics;
using HumpControl.Control.Tick;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;

namespace HumpControl.Commissioning.FieldTests;

/// <param name="ReadBack">The step in force when the wait ended.</param>
/// <param name="LagS">From the command to its reading back; null if it never did.</param>
/// <param name="ExpectedLagS">The yard file's, for the retarder's type.</param>
public sealed record StepResult(int Step, int? ReadBack, double? LagS, double ExpectedLagS);

/// <param name="Fault">Why it was refused or broken off; null if every step read back.</param>
/// <param name="Released">Whether step 0 read back at the end; null if nothing was written.</param>
public sealed record ExerciseResult(string Retarder, string? Fault, IReadOnlyList<StepResult> Steps, bool? Released);

/// <summary>
/// Takes one retarder up through its steps and releases it, under a stop. Its fallback step is 0 throughout, so the PLC's
/// watchdog releases it even if this process is killed.
/// </summary>
internal sealed class Exercise(Site site, SiteWatch watch, Retarder retarder, ExerciseInterlock interlock)
{
    private static readonly TimeSpan Hold = TimeSpan.FromSeconds(0.25);

    private readonly FieldOutputs commands = new(site.Yard) { Stop = true, Mode = Mode.Stopped };
    private readonly RegisterImage image = new(site.Map);
    private readonly ControllerSide coding = new(site.Map);
    private readonly RetarderPoints points = site.Map.Retarders[retarder.Index];
    private readonly TimeSpan patience = TimeSpan.FromSeconds(2 + 2 * Math.Max(retarder.Type.ApplyS, retarder.Type.ReleaseS));
    private string? fault;

    private int? InForce => (int?)watch.Read(points.StepInForce).Value;

    public ExerciseResult Run(CancellationToken stopping)
    {
        // A moving heartbeat makes the PLC obey every live retarder's step, so the others get what its watchdog holds now.
        foreach (Retarder other in site.Yard.Retarders.Where(other => other != retarder))
        {
            int held = (int)(watch.Read(site.Map.Retarders[other.Index].FallbackStep).Value ?? 0);
            (commands.Steps[other.Index], commands.FallbackSteps[other.Index]) = (held, held);
        }

        List<StepResult> results = [];
        StepResult release;
        try
        {
            for (int step = 0; step <= retarder.Type.TopStep && fault is null; step++)
            {
                StepResult result =
                    Move(step, () => (fault ??= stopping.IsCancellationRequested ? "it was interrupted" : Danger()) is null);
                results.AddRange(step > 0 ? [result] : []);
                fault ??= Shortfall(result);
            }
        }
        finally
        {
            release = Move(0, () => true);
        }

        return new ExerciseResult(retarder.Id, fault ?? Shortfall(release), [.. results, release], release.LagS is not null);
    }

    private string? Shortfall(StepResult result) =>
        result.LagS is null ? $"step {result.Step} did not read back within {patience.TotalSeconds:0.#} s"
        : result.ReadBack != result.Step ? $"step {result.Step} did not hold"
        : null;

    private string? Danger() =>
        interlock.Danger()
        ?? (points.Healthy is { } healthy && watch.Read(healthy).Value == 0 ? $"{retarder.Id} reports itself unhealthy" : null);

    private StepResult Move(int step, Func<bool> mayGoOn)
    {
        commands.Steps[retarder.Index] = step;
        var waited = Stopwatch.StartNew();
        TimeSpan? takenAt = null, lag = null;
        while (waited.Elapsed < (takenAt + lag + Hold ?? patience) && mayGoOn())
        {
            takenAt = Beat() ? takenAt ?? waited.Elapsed : takenAt;
            Thread.Sleep(IPolicy.ScanMs);

            // Only a reading taken after the command can confirm it.
            PointReading inForce = watch.Read(points.StepInForce);
            TimeSpan? since = waited.Elapsed - takenAt - TimeSpan.FromMilliseconds(inForce.AgeMs ?? int.MaxValue);
            lag ??= inForce.Value == step && since > TimeSpan.Zero ? since : null;
        }

        double? lagS = lag is { } measured ? Math.Round(measured.TotalSeconds, 2) : null;
        return new StepResult(step, InForce, lagS, step == 0 ? retarder.Type.ReleaseS : retarder.Type.ApplyS);
    }

    private bool Beat()
    {
        commands.BeginTick();
        coding.Write(commands, image);
        bool taken = watch.Links[0].TryCommand(image);
        interlock.Heartbeat = commands.Heartbeat;
        fault ??= taken ? null : $"the PLC did not take a command: {watch.Links[0].Health.Faults[^1]}";
        return taken;
    }
}
