using HumpControl.Field.Registers;
using HumpControl.Modbus;
using HumpControl.Modbus.Protocol;

namespace HumpControl.Field.Links;

/// <summary>How to reach one link's units.</summary>
/// <param name="Connect">Opens the link: at the start, and again after each fault.</param>
public sealed record LinkAccess(string Name, Func<IModbusMaster> Connect)
{
    /// <summary>Its units can write and read back in one request. Otherwise functions 16 and 3 are used.</summary>
    public bool HasFunction23 { get; init; } = true;

    /// <summary>Reads one block, with a word for each bit.</summary>
    public static ushort[] Fetch(IModbusMaster master, Block block) => block.Table switch
    {
        Table.InputRegister => master.ReadInputRegisters(block.Unit, block.Address, block.Count),
        Table.HoldingRegister => master.ReadHoldingRegisters(block.Unit, block.Address, block.Count),
        Table.Coil => Array.ConvertAll(master.ReadCoils(block.Unit, block.Address, block.Count), Convert.ToUInt16),
        _ => Array.ConvertAll(master.ReadInputs(block.Unit, block.Address, block.Count), Convert.ToUInt16),
    };

    /// <summary>Writes one block of an image, and reads it back.</summary>
    /// <exception cref="IOException">It does not read back as written, or the master failed.</exception>
    public void Command(IModbusMaster master, Block block, RegisterImage image)
    {
        ushort[] written = [.. image[block]];
        int same = written.AsSpan().CommonPrefixLength(WriteAndFetch(master, block, written));
        if (same < written.Length)
        {
            throw new IOException($"unit {block.Unit} did not keep the command written to address {block.Address + same}");
        }
    }

    private ushort[] WriteAndFetch(IModbusMaster master, Block block, ushort[] words)
    {
        if (block.Table == Table.Coil)
        {
            master.WriteMultipleCoils(block.Unit, block.Address, Array.ConvertAll(words, Convert.ToBoolean));
        }
        else if (HasFunction23)
        {
            return master.ReadWriteMultipleRegisters(block.Unit, block.Address, block.Count, block.Address, words);
        }
        else
        {
            master.WriteMultipleRegisters(block.Unit, block.Address, words);
        }

        return Fetch(master, block);
    }
}
