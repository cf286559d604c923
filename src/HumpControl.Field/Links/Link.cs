using HumpControl.Field.Registers;
using HumpControl.Modbus;

namespace HumpControl.Field.Links;

/// <summary>
/// Moves an image's blocks over one wire, which it opens whenever it is closed. It is for one thread at a time.
/// </summary>
/// <param name="changed">Told of each new kind of fault, and with null once none is left.</param>
public sealed class Link(LinkAccess access, Action<Exception?> changed) : IDisposable
{
    /// <summary>How long to leave a failed link alone.</summary>
    public static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(100);

    private const int Opening = -1;
    private const int Timing = -2;

    /// <summary>Less the place of the block in its image.</summary>
    private const int Commanding = -3;

    /// <summary>By the unit being polled, or by one of the other things that can fail.</summary>
    private readonly Dictionary<int, string> faults = [];

    private readonly CommandWriter writer = new(access);
    private IModbusMaster? master;

    /// <summary>Told of every answer and every fault.</summary>
    public LinkHealth? Health { get; init; }

    internal string Name => access.Name;

    /// <summary>Closes the wire until the next request.</summary>
    public void Dispose()
    {
        master?.Dispose();
        master = null;
    }

    internal bool TryOpen() => master is not null || Try(Opening, () => master = access.Connect());

    /// <param name="blocks">Of one unit.</param>
    internal bool TryPoll(IReadOnlyList<Block> blocks, RegisterImage image) =>
        blocks.Count == 0 || (TryOpen() && Try(blocks[0].Unit, () =>
        {
            foreach (Block block in blocks)
            {
                LinkAccess.Fetch(master!, block).CopyTo(image[block]);
            }
        }));

    /// <summary>True only if every block was read back as written. The heartbeat goes only after all the rest has been.</summary>
    internal bool TryCommand(RegisterImage image) => image.Layout.Outputs.All(block => TryCommand(block, image));

    internal bool TryCommand(Block block, RegisterImage image) =>
        TryOpen() && Try(Commanding - block.Slot, () => writer.Write(master!, block, image));

    /// <summary>Reports a fault of the PLC's clock as one of the link, and its end.</summary>
    internal bool Trusts(ClockWatch clock) =>
        clock.Fault is { } fault ? Failed(Timing, new IOException(fault)) : !faults.ContainsKey(Timing) || Worked(Timing);

    private bool Try(int part, Action transfer)
    {
        try
        {
            transfer();
        }
        catch (Exception failed) when (failed is IOException or TimeoutException)
        {
            return Failed(part, failed);
        }

        return Worked(part);
    }

    private bool Failed(int part, Exception fault)
    {
        if (!faults.ContainsValue(fault.Message))
        {
            changed(fault);
        }

        faults[part] = fault.Message;
        Health?.Failed(fault);
        return false;
    }

    private bool Worked(int part)
    {
        if (faults.Remove(part) && faults.Count == 0)
        {
            changed(null);
        }

        if (part != Opening)
        {
            Health?.Answered(otherFaultStands: faults.Count > 0);
        }

        return true;
    }
}
