using HumpControl.Field.Registers;
using HumpControl.Modbus;
using HumpControl.Modbus.Protocol;

namespace HumpControl.Field.Links;

/// <summary>How to reach one link's units.</summary>
/// <param name="Connect">Opens the link: at the start, and again after each fault.</param>
public sealed record LinkAccess(string Name, Func<IModbusMaster> Connect)
{
    /// <summary>To write and read back in one request. Otherwise, or if that fails, functions 16 and 3 are used.</summary>
    public bool TriesFunction23 { get; init; } = true;

    /// <summary>Its commands may read back as they were written so many scans before.</summary>
    public int ReadBackScans { get; init; }

    /// <summary>Reads one block, with a word for each bit.</summary>
    public static ushort[] Fetch(IModbusMaster master, Block block)
    {
        ushort address = block.AsRead.Address;
        return block.Table switch
        {
            Table.InputRegister => master.ReadInputRegisters(block.Unit, address, block.Count),
            Table.HoldingRegister => master.ReadHoldingRegisters(block.Unit, address, block.Count),
            Table.Coil => Array.ConvertAll(master.ReadCoils(block.Unit, address, block.Count), Convert.ToUInt16),
            _ => Array.ConvertAll(master.ReadInputs(block.Unit, address, block.Count), Convert.ToUInt16),
        };
    }
}
