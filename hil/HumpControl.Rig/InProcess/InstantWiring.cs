using HumpControl.Field.Registers;

namespace HumpControl.Rig.InProcess;

/// <summary>Every register is read at the end of a scan, and the commands act from the start of the next.</summary>
internal sealed class InstantWiring(HumpRig rig, RegisterMap map) : IWiring
{
    private readonly RegisterImage image = new(map);
    private ControllerSide coding = new(map);
    private long polledAtMs;

    public void Scan(Action tick)
    {
        rig.Advance(image);
        tick();
    }

    public void Restart() => coding = new ControllerSide(map);

    public bool TryRead(FieldInputs field)
    {
        if (rig.ClockMs - polledAtMs >= rig.FaultInjector.Service.PollEveryMs)
        {
            coding.Read(image, field);
            polledAtMs = rig.ClockMs;
        }

        field.AgeMs = (int)(rig.ClockMs - polledAtMs);
        return true;
    }

    public void Write(FieldOutputs commands)
    {
        if (polledAtMs == rig.ClockMs)
        {
            coding.Write(commands, image);
        }
    }
}
