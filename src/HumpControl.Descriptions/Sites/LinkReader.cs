using System.IO.Ports;
using System.Net;
using HumpControl.Descriptions.Yaml;
using HumpControl.Field.Links;
using HumpControl.Field.Sites;
using HumpControl.Modbus.Wires;

namespace HumpControl.Descriptions.Sites;

/// <param name="Unit">For the points that name none.</param>
/// <param name="LongestGap">Null if it is not given.</param>
internal sealed record LinkDraft(SiteLink Link, int Line, byte Unit, int? LongestGap)
{
    public int ReadBackOffset { get; init; }

    /// <summary>The holding register to which the default map's input registers are moved, if they are.</summary>
    public int? InputsFrom { get; init; }
}

/// <summary>Reads a site's <c>links</c>.</summary>
internal static class LinkReader
{
    private const int MostLinks = 64;
    private const int UsualPort = 502;
    private const int TcpTimeoutMs = 200;

    /// <summary>A lost reply must be asked for again before the inputs are stale.</summary>
    private const int PlcTimeoutMs = 100;

    /// <summary>Leaves room for the whole default map.</summary>
    private const int LastInputsFrom = 45_000;

    /// <summary>A unit that falls silent must not make its neighbours on the line stale.</summary>
    private const int SerialTimeoutMs = 50;

    private static readonly string[] CommonKeys = ["unit", "timeout_ms", "longest_gap", "write_function"];
    private static readonly string[] LineKeys = ["baud", "parity", "stop_bits", "pause_ms"];
    private static readonly string[] PlcKeys = ["read_back_offset", "read_back_scans", "inputs_from_holding_register"];

    private static readonly Dictionary<string, Parity> Parities =
        new(StringComparer.OrdinalIgnoreCase) { ["even"] = Parity.Even, ["odd"] = Parity.Odd, ["none"] = Parity.None };

    private static readonly Dictionary<string, bool> WriteFunctions = new() { ["16"] = false, ["23"] = true };

    public static List<LinkDraft> Read(YamlValue value, Pace pace, string folder)
    {
        (string Name, YamlValue Value)[] named = [.. value.Named()];
        if (named.Length is 0 or > MostLinks)
        {
            value.Refuse($"a site has from 1 to {MostLinks} links, and the first is the PLC's");
            return [];
        }

        List<LinkDraft> drafts = [];
        foreach ((string name, YamlValue entry) in named)
        {
            if (ReadOne(name, entry, pace, folder, isPlc: name == named[0].Name) is not { } draft)
            {
                continue;
            }

            if (draft.Link.Kind != LinkKind.Tcp && drafts.Find(other => other.Link.Address == draft.Link.Address) is { } same)
            {
                entry.Refuse(
                    $"links {Wording.Quote(same.Link.Name)} and {Wording.Quote(name)} are the same line, which can "
                    + $"have one master");
            }

            drafts.Add(draft);
        }

        return drafts;
    }

    public static byte ReadUnit(YamlValue value) => (byte)value.Raw(0, byte.MaxValue);

    private static LinkDraft? ReadOne(string name, YamlValue value, Pace pace, string folder, bool isPlc)
    {
        (LinkKind Kind, string[] Keys)[] kinds =
        [
            (LinkKind.Tcp, ["tcp"]),
            (LinkKind.Serial, ["serial", "local_echo", "rig_port", .. LineKeys]),
            (LinkKind.RtuOverTcp, ["rtu_over_tcp", .. LineKeys]),
        ];
        if (Array.FindAll(kinds, each => value.Peek(each.Keys[0]) is not null) is not [var (kind, keys)])
        {
            string[] kindKeys = [.. kinds.Select(each => each.Keys[0])];
            string? misspelt = value.Keys.Except(kinds.SelectMany(each => each.Keys))
                .FirstOrDefault(key => Wording.Nearest(key, kindKeys) is not null);
            value.Refuse(misspelt is null
                ? $"link {Wording.Quote(name)} needs exactly one of the keys tcp, serial and rtu_over_tcp"
                : Wording.Unknown("key", misspelt, kindKeys));
            return null;
        }

        YamlMap link = value.Map([.. keys, .. CommonKeys, .. PlcKeys]);
        foreach (string key in isPlc ? [] : PlcKeys)
        {
            link.Optional(key)?.Refuse($"{key} is only for the first link, which is the PLC's");
        }

        int timeoutMs = link.Optional("timeout_ms")?.Integer(10, 5000)
            ?? (kind != LinkKind.Tcp ? SerialTimeoutMs : isPlc ? PlcTimeoutMs : TcpTimeoutMs);
        SiteLink read = new(name, kind)
        {
            Server = kind == LinkKind.Serial ? null : ReadServer(link[keys[0]]),
            Line = kind == LinkKind.Tcp
                ? null
                : ReadLine(link, kind == LinkKind.Serial ? SitePath.ReadPort(link["serial"], folder) : ""),
            RigPort = link.Optional("rig_port") is { } port ? SitePath.ReadPort(port, folder) : null,
            Timeout = pace == Pace.Lockstep ? SiteLink.LockstepTimeout : TimeSpan.FromMilliseconds(timeoutMs),
            TriesFunction23 = link.Optional("write_function")?.OneOf(WriteFunctions) ?? true,
            ReadBackScans = link.Optional("read_back_scans")?.Integer(0, 5) ?? 0,
        };
        byte unit = link.Optional("unit") is { } given ? ReadUnit(given) : (byte)1;
        return new LinkDraft(read, value.Line, unit, link.Optional("longest_gap")?.Integer(0, 120))
        {
            ReadBackOffset = (int)(link.Optional("read_back_offset")?.Raw(0, ushort.MaxValue) ?? 0),
            InputsFrom = (int?)link.Optional("inputs_from_holding_register")?.Raw(0, LastInputsFrom),
        };
    }

    /// <summary>The defaults are the Modbus serial line specification's: even parity, or else two stop bits.</summary>
    private static SerialLine ReadLine(YamlMap link, string port)
    {
        Parity parity = link.Optional("parity")?.OneOf(Parities) ?? Parity.Even;
        int stopBits = link.Optional("stop_bits")?.Integer(1, 2) ?? (parity == Parity.None ? 2 : 1);
        (int baud, bool echoes) = (link["baud"].Integer(1200, 4_000_000), link.Optional("local_echo")?.Flag() ?? false);
        return new SerialLine(port, baud, parity, stopBits == 1 ? StopBits.One : StopBits.Two, echoes)
        {
            Pause = TimeSpan.FromMilliseconds(link.Optional("pause_ms")?.Integer(0, 500) ?? 0),
        };
    }

    /// <summary>No name is looked up: the yard must not depend on a name server.</summary>
    private static IPEndPoint ReadServer(YamlValue value)
    {
        string text = value.Text();
        string numeric = text.Replace("localhost", $"{IPAddress.Loopback}", StringComparison.OrdinalIgnoreCase);

        // The parser also takes 10.1 for 10.0.0.1, and 010 for 8.
        if (IPEndPoint.TryParse(numeric, out IPEndPoint? server)
            && (numeric.StartsWith('[') || numeric == $"{server.Address}" || (numeric == $"{server}" && server.Port > 0)))
        {
            return server.Port == 0 ? new IPEndPoint(server.Address, UsualPort) : server;
        }

        value.Refuse($"{Wording.Quote(text)} is not an IP address and port, such as 192.168.1.10:{UsualPort}");
        return new IPEndPoint(IPAddress.None, UsualPort);
    }
}
