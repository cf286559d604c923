using HumpControl.Audit.Shadow;
using HumpControl.Control;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Rig.Wire;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Playback;

/// <summary>What the controller would have made of trains that others braked.</summary>
public static class OwnBraking
{
    /// <summary>The fitted yard's devices are exact, so the controller is given no calibration.</summary>
    /// <param name="fitted">Null if no cut was fitted.</param>
    public static RolledAgain Roll(Yard yard, ControlSettings site, RigSettings? fitted, CancellationToken stopping)
    {
        if (fitted is null)
        {
            return new RolledAgain([], 0, null);
        }

        ControlSettings control = site with { IsShadow = false, Known = [] };
        Simulation simulation = new(yard, fitted.EquippedAs(control), new Controller(yard, control));
        (List<CutEnd> ends, string? failure) = ([], null);
        simulation.Rig.CutEnded += cut => ends.Add(EndOf(cut));
        try
        {
            simulation.Run(stopping);
        }
        catch (RigException failed)
        {
            failure = failed.Message;
        }

        stopping.ThrowIfCancellationRequested();
        return new RolledAgain([.. ends], simulation.Rig.Score.Stability.Violations, failure);
    }

    private static CutEnd EndOf(CutResult cut) =>
        new(cut.Wagons.Length, cut.Coupling?.SpeedMps, cut.Incidents.HasFlag(Incidents.Overspeed), cut.GapM ?? 0);
}
