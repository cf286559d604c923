using System.Net;
using HumpControl.Field.Links;
using HumpControl.Modbus;
using HumpControl.Modbus.Wires;

namespace HumpControl.Field.Sites;

public enum LinkKind
{
    Tcp,
    Serial,
    RtuOverTcp,
}

/// <summary>One wire of a site, as its file describes it.</summary>
public sealed record SiteLink(string Name, LinkKind Kind)
{
    /// <summary>In lockstep the yard waits, so a short timeout could only add warnings on a busy machine.</summary>
    public static readonly TimeSpan LockstepTimeout = TimeSpan.FromSeconds(2);

    /// <summary>Null on a serial port.</summary>
    public IPEndPoint? Server { get; init; }

    /// <summary>Null on Modbus TCP. Behind a serial server it gives only the timing.</summary>
    public SerialLine? Line { get; init; }

    /// <summary>The port at the other end of a serial cable, where the rig stands in for the devices.</summary>
    public string? RigPort { get; init; }

    /// <summary>For each reply.</summary>
    public required TimeSpan Timeout { get; init; }

    /// <inheritdoc cref="LinkAccess.TriesFunction23"/>
    public bool TriesFunction23 { get; init; } = true;

    /// <inheritdoc cref="LinkAccess.ReadBackScans"/>
    public int ReadBackScans { get; init; }

    /// <summary>The port or the server.</summary>
    public string Address => Server?.ToString() ?? Line!.Port;

    public LinkAccess Access => new(Name, Connect) { TriesFunction23 = TriesFunction23, ReadBackScans = ReadBackScans };

    /// <exception cref="IOException">The port cannot be opened, or the server refuses.</exception>
    /// <exception cref="TimeoutException">The server does not answer.</exception>
    public IModbusMaster Connect() => Kind switch
    {
        LinkKind.Tcp => ModbusMaster.ConnectTcp(Server!, Timeout),
        LinkKind.Serial => ModbusMaster.OpenSerial(Line!, Timeout),
        _ => ModbusMaster.ConnectRtuOverTcp(Server!, Line!, Timeout),
    };
}
