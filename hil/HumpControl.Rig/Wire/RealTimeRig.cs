using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Rig.Setup;

namespace HumpControl.Rig.Wire;

/// <summary>
/// A yard that waits for nobody. Its day begins with the first heartbeat: until then only the PLC's clock runs, so that the
/// service may be started at leisure.
/// </summary>
public sealed class RealTimeRig : WiredRig
{
    private readonly ThreadedOfficeClient service;
    private readonly Levers? levers;
    private readonly ControllerSide decoding;
    private readonly PlcSide coding;
    private readonly FieldInputs readings;
    private readonly RegisterImage shown;
    private bool hasBegun;

    /// <param name="levers">Null if the retarders follow the service.</param>
    public RealTimeRig(Yard yard, RegisterMap map, RigSettings settings, ThreadedOfficeClient service, Levers? levers)
        : base(new HumpRig(yard, map, settings, levers?.OfficeClient ?? service), map, Pace.RealTime)
    {
        (this.service, this.levers) = (service, levers);
        (decoding, coding, readings, shown) =
            (new ControllerSide(map), new PlcSide(map), new FieldInputs(yard), new RegisterImage(map));
        Move();
        PutUp();
    }

    private protected override void TakeCommands(CancellationToken stopping)
    {
        if (levers is not null)
        {
            levers.Work(Working);
            return;
        }

        Served.CopyCommandsTo(Working);
        if (service.TakeNewsOfRestart())
        {
            Rig.FaultInjector.Service.Restart();
            Notice("The service has restarted.");
        }
    }

    private protected override void Scan()
    {
        hasBegun |= Heartbeat != 0;
        if (hasBegun)
        {
            Move();
        }
        else
        {
            // Decoding carries on from this clock, so the axles' times stay in step with it.
            readings.ClockMs += IPolicy.ScanMs;
        }

        PutUp();
    }

    private void Move()
    {
        Advance();
        decoding.Read(Working, readings);
    }

    private void PutUp()
    {
        foreach (ref RetarderReading retarder in readings.Retarders.AsSpan())
        {
            retarder = retarder with { Manual = retarder.Manual || levers is not null };
        }

        coding.Write(readings, shown);
        Served.PutUp(shown);
    }
}
