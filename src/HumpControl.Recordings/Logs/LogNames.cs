using HumpControl.Recordings.Storage;
using HumpControl.Tables.Reading;

namespace HumpControl.Recordings.Logs;

/// <summary>Finds the channel that a row names. A name that fits none is refused once, on the first line that has it.</summary>
internal sealed class LogNames(Yard yard)
{
    private readonly ILookup<string, Channel> devices = Channel.AllOf(yard).ToLookup(channel => channel.Device);
    private readonly Dictionary<(string Device, string Signal), Channel?> seen = [];

    public Channel? Find(TableRow row)
    {
        (string device, string signal) = (row.Text(LogColumns.Device), row.Text(LogColumns.Signal));
        if (!seen.TryGetValue((device, signal), out Channel? channel) && device != "")
        {
            seen[(device, signal)] = channel = Look(row, device, signal);
        }

        return channel;
    }

    private Channel? Look(TableRow row, string device, string signal)
    {
        if (Named(device) is null
            && signal == "" && device.LastIndexOf('.') is > 0 and int dot && Named(device[..dot]) is not null)
        {
            (device, signal) = (device[..dot], device[(dot + 1)..]);
        }

        if (Named(device) is not { } channels)
        {
            row.Refuse(Wording.Unknown("device", device, devices.Select(each => each.Key)));
            return null;
        }

        // A device's first signal is the one that it is there for.
        Channel? found = channels.FirstOrDefault(channel => signal == "" || Spelling.Key(channel.Signal) == Spelling.Key(signal));
        if (found is null)
        {
            row.Refuse($"{Wording.Quote(device)}: {Wording.Unknown("signal", signal, channels.Select(each => each.Signal))}");
        }

        return found;
    }

    private IEnumerable<Channel>? Named(string device) => devices.Contains(device) ? devices[device]
        : Spelling.Key(device) is var key && devices.Where(each => Spelling.Key(each.Key) == key).ToArray() is [var only] ? only
        : null;
}
