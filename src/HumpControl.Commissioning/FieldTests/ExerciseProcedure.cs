using System.Diagnostics;
using HumpControl.Control.Tick;
using HumpControl.Field.Sites;

namespace HumpControl.Commissioning.FieldTests;

/// <summary>Exercises a retarder only once the hump has been seen to be clear, and a person has confirmed it.</summary>
public static class ExerciseProcedure
{
    /// <summary>Several times the PLC's watchdog, so that any working controller shows its heartbeat.</summary>
    private static readonly TimeSpan LookFor = TimeSpan.FromSeconds(2);

    /// <param name="lockout">Says who has locked the retarder out, if anyone has.</param>
    public static ExerciseResult Run(
        Site site, Retarder retarder, bool countsMayDiffer, Func<string?> lockout, Func<bool> confirmed,
        CancellationToken stopping)
    {
        site = site with
        {
            Map = site.Map with
            {
                Retarders = site.Map.Retarders.SetItem(retarder.Index, site.Map.Retarders[retarder.Index] with { IsLive = true }),
            },
        };
        using SiteWatch watch = new(site);
        watch.Await(TimeSpan.Zero, stopping);
        ExerciseInterlock interlock = new(site, watch, retarder, countsMayDiffer);
        string? refusal = lockout() ?? Look(interlock, stopping)
            ?? (confirmed() ? null : "it was not confirmed") ?? lockout() ?? interlock.Danger();
        return refusal is null
            ? new Exercise(site, watch, retarder, interlock).Run(stopping)
            : new ExerciseResult(retarder.Id, refusal, [], null);
    }

    private static string? Look(ExerciseInterlock interlock, CancellationToken stopping)
    {
        for (var looked = Stopwatch.StartNew(); looked.Elapsed < LookFor;)
        {
            if ((stopping.WaitHandle.WaitOne(IPolicy.ScanMs) ? "it was interrupted" : interlock.Danger()) is { } danger)
            {
                return danger;
            }
        }

        return null;
    }
}
