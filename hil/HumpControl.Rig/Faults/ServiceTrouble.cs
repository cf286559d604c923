namespace HumpControl.Rig.Faults;

/// <summary>What is wrong with the service and its link. A run in one process acts it out.</summary>
internal sealed class ServiceTrouble
{
    private bool mustRestart;
    private bool hasRestarted;

    /// <summary>Registers pass, either way, only this often; 0 for every scan.</summary>
    public int PollEveryMs { get; set; }

    /// <summary>No tick runs.</summary>
    public bool IsHalted { get; set; }

    public bool StorageFailed { get; set; }

    public void Restart() => (mustRestart, hasRestarted, IsHalted) = (true, true, false);

    /// <summary>True once for each restart, for whoever runs the policy.</summary>
    public bool TakeRestart() => Take(ref mustRestart);

    /// <summary>True once for each restart, for the operator.</summary>
    public bool TakeNewsOfRestart() => Take(ref hasRestarted);

    private static bool Take(ref bool flag)
    {
        (bool was, flag) = (flag, false);
        return was;
    }
}
