using HumpControl.Field.Registers;
using HumpControl.Modbus;
using HumpControl.Modbus.Protocol;

namespace HumpControl.Field.Links;

/// <summary>Writes commands to one PLC and reads them back, by whichever functions it turns out to have.</summary>
public sealed class CommandWriter(LinkAccess access)
{
    /// <summary>By block, the writes that its read-back may still show.</summary>
    private readonly Dictionary<Block, Queue<ushort[]>> recent = [];
    private bool usesFunction23 = access.TriesFunction23;
    private bool hasWorked;

    /// <exception cref="IOException">It does not read back as written, or the master failed.</exception>
    public void Write(IModbusMaster master, Block block, RegisterImage image)
    {
        ushort[] written = [.. image[block]], read = WriteAndFetch(master, block, written);
        Queue<ushort[]> writes = recent[block] = recent.GetValueOrDefault(block) ?? [];
        writes.Enqueue(written);
        if (writes.Count <= access.ReadBackScans)
        {
            // It may still show what it held before the first of them.
            return;
        }

        int kept = read.TakeWhile((word, at) => writes.Any(each => each[at] == word)).Count();
        writes.Dequeue();
        if (kept < written.Length)
        {
            throw new IOException($"unit {block.Unit} did not keep the command written to address {block.Address + kept}");
        }
    }

    private ushort[] WriteAndFetch(IModbusMaster master, Block block, ushort[] words)
    {
        if (block.Table == Table.Coil)
        {
            master.WriteMultipleCoils(block.Unit, block.Address, Array.ConvertAll(words, Convert.ToBoolean));
            return LinkAccess.Fetch(master, block);
        }

        try
        {
            ushort[] read = usesFunction23
                ? master.ReadWriteMultipleRegisters(block.Unit, block.AsRead.Address, block.Count, block.Address, words)
                : WriteThenFetch(master, block, words);
            hasWorked = true;
            return read;
        }
        catch (ModbusRefusedException refused) when (usesFunction23 && refused.Code == ExceptionCode.IllegalFunction)
        {
            usesFunction23 = false;
            return WriteAndFetch(master, block, words);
        }
        catch (Exception failed) when (failed is IOException or TimeoutException && !hasWorked)
        {
            // Some PLCs meet a function that they lack with silence, or hang up.
            usesFunction23 = access.TriesFunction23 && !usesFunction23;
            throw;
        }
    }

    private static ushort[] WriteThenFetch(IModbusMaster master, Block block, ushort[] words)
    {
        master.WriteMultipleRegisters(block.Unit, block.Address, words);
        return LinkAccess.Fetch(master, block);
    }
}
