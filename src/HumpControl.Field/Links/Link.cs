using HumpControl.Field.Registers;
using HumpControl.Modbus;

namespace HumpControl.Field.Links;

/// <summary>Moves an image's blocks over one wire, connecting again after any fault. It is for one thread at a time.</summary>
/// <param name="changed">Told of each new kind of fault, and with null once commands get through again.</param>
public sealed class Link(Func<IModbusMaster> connect, Action<Exception?> changed) : IDisposable
{
    /// <summary>How long to leave a failed link alone.</summary>
    internal static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(100);

    private IModbusMaster? master;
    private string? fault;

    public void Dispose()
    {
        master?.Dispose();
        master = null;
    }

    internal bool TryPoll(ReadOnlySpan<Block> blocks, RegisterImage image) => Try(Poll, blocks, image);

    /// <summary>True only if every block was read back as written. The heartbeat goes only after all the rest has been.</summary>
    internal bool TryCommand(RegisterImage image)
    {
        bool done = Try(Command, image.Layout.Outputs.AsSpan(), image);
        if (done && fault is not null)
        {
            fault = null;
            changed(null);
        }

        return done;
    }

    private static ushort[] Fetch(IModbusMaster master, Block block) => block.Table switch
    {
        Table.InputRegister => master.ReadInputRegisters(block.Unit, block.Address, block.Count),
        Table.HoldingRegister => master.ReadHoldingRegisters(block.Unit, block.Address, block.Count),
        Table.Coil => Array.ConvertAll(master.ReadCoils(block.Unit, block.Address, block.Count), Convert.ToUInt16),
        _ => Array.ConvertAll(master.ReadInputs(block.Unit, block.Address, block.Count), Convert.ToUInt16),
    };

    private static void Poll(IModbusMaster master, Block block, RegisterImage image) => Fetch(master, block).CopyTo(image[block]);

    private static void Command(IModbusMaster master, Block block, RegisterImage image)
    {
        ushort[] written = [.. image[block]];
        ushort[] held;
        if (block.Table == Table.Coil)
        {
            master.WriteMultipleCoils(block.Unit, block.Address, Array.ConvertAll(written, Convert.ToBoolean));
            held = Fetch(master, block);
        }
        else
        {
            held = master.ReadWriteMultipleRegisters(block.Unit, block.Address, block.Count, block.Address, written);
        }

        int same = written.AsSpan().CommonPrefixLength(held);
        if (same < written.Length)
        {
            throw new IOException($"unit {block.Unit} did not keep the command written to address {block.Address + same}");
        }
    }

    private bool Try(Action<IModbusMaster, Block, RegisterImage> transfer, ReadOnlySpan<Block> blocks, RegisterImage image)
    {
        try
        {
            master ??= connect();
            foreach (Block block in blocks)
            {
                transfer(master, block, image);
            }

            return true;
        }
        catch (Exception failed) when (failed is IOException or TimeoutException)
        {
            Dispose();
            if (fault != failed.Message)
            {
                fault = failed.Message;
                changed(failed);
            }

            return false;
        }
    }
}
