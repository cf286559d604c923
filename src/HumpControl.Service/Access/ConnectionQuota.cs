using System.Net;
using Microsoft.AspNetCore.Connections;

namespace HumpControl.Service.Access;

/// <summary>
/// A connection takes its place before any token is seen. Without a share for each address, one machine on the network could
/// hold every place, and the operator's stop would find none.
/// </summary>
internal sealed class ConnectionQuota
{
    /// <summary>Enough for every event stream to come through one proxy.</summary>
    public const int MostPerAddress = 250;

    private readonly Dictionary<IPAddress, int> open = [];
    private readonly Lock counting = new();

    /// <summary>Programs on this machine all have the same address, so they cannot be told apart.</summary>
    public async Task Admit(ConnectionContext connection, Func<Task> serve)
    {
        if (connection.RemoteEndPoint is not IPEndPoint { Address: var address } || IPAddress.IsLoopback(address))
        {
            await serve();
            return;
        }

        try
        {
            if (Count(address, 1) <= MostPerAddress)
            {
                await serve();
            }
        }
        finally
        {
            Count(address, -1);
        }
    }

    private int Count(IPAddress address, int more)
    {
        lock (counting)
        {
            int count = open[address] = open.GetValueOrDefault(address) + more;
            if (count == 0)
            {
                open.Remove(address);
            }

            return count;
        }
    }
}
