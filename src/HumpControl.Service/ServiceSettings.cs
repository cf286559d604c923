using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Modbus;
using HumpControl.Physics.Layout;

namespace HumpControl.Service;

public sealed record ServiceSettings
{
    public required Yard Yard { get; init; }

    public required RegisterMap Map { get; init; }

    /// <summary>Opens the link to the PLC: at the start, and again after each fault.</summary>
    public required Func<IModbusMaster> Connect { get; init; }

    public required LoopbackUrls Urls { get; init; }

    public Pace Pace { get; init; } = Pace.RealTime;
}
