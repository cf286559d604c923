using HumpControl.Field.Links;
using HumpControl.Field.Registers;

namespace HumpControl.Rig.Wire;

/// <summary>A yard that shows one scan's readings, and stands still until the heartbeat moves.</summary>
public sealed class LockstepRig : WiredRig
{
    /// <summary>The first scan's readings are served at once.</summary>
    public LockstepRig(HumpRig rig, RegisterMap map)
        : base(rig, map, Pace.Lockstep) => Scan();

    private protected override void TakeCommands(CancellationToken stopping)
    {
        Served.AwaitHeartbeat(stopping);
        Served.CopyCommandsTo(Working);
    }

    /// <summary>The staff's requests go out before the new clock does, so each reaches the same scan on every run.</summary>
    private protected override void Scan()
    {
        Advance();
        Served.PutUp(Working);
    }
}
