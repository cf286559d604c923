using HumpControl.Control.Tick;

namespace HumpControl.Control.Faults;

internal enum ModeTrigger
{
    /// <summary>A stop order, or an alarm that the fault table answers with a stop.</summary>
    Stop,

    Shunt,
    Resume,
}

/// <summary>The hump's mode. Anything can stop the humping, and only the operator's resume starts it again.</summary>
internal sealed class ModeMachine
{
    public Mode Current { get; private set; }

    public bool IsHumping => Current == Mode.Humping;

    public bool IsShunting => Current == Mode.Shunting;

    public void On(ModeTrigger trigger) => Current = (Current, trigger) switch
    {
        (_, ModeTrigger.Resume) => Mode.Humping,
        (_, ModeTrigger.Shunt) => Mode.Shunting,

        // A stop would close the retarders, and a locomotive may be in them.
        (Mode.Shunting, ModeTrigger.Stop) => Mode.Shunting,
        _ => Mode.Stopped,
    };

    public void Restore(Mode carried) => Current = carried;
}
