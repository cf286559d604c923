using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using HumpControl.Reporting;

namespace HumpControl.Cli.Tests;

/// <summary>Another stack's master against the rig, at the addresses that docs/plc/registers.md gives.</summary>
public class MbpollTests
{
    [SkippableTheory]
    [InlineData("tcp")]
    [InlineData("rtu")]
    public async Task Mbpoll_reads_and_writes_the_rig(string framing)
    {
        Peer.Run("mbpoll", "-V");
        using SerialPair pair = framing == "rtu" ? new() : null;
        using Socket noService = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        noService.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        string port = $"{SiteCommandTests.FreePort()}";
        string link = pair is null ? $"tcp: '127.0.0.1:{port}'" : $"serial: {pair.Near}, rig_port: {pair.Far}, baud: 115200, parity: none";
        string[] wire = pair is null ? ["-m", "tcp", "-p", port, "127.0.0.1"] : ["-m", "rtu", "-b", "115200", "-P", "none", pair.Near];
        using ScratchFolder folder = new();
        string site = folder.Write("site.yaml", $$"""
            format: 1
            yard: {{Repository.PathOf("config/yards/small.yaml")}}
            listen: http://{{noService.LocalEndPoint}}
            pace: lockstep
            links:
              plc: { {{link}} }
            """);
        using CancellationTokenSource done = new();
        using StringWriter said = new();
        TextWriter shared = TextWriter.Synchronized(said);
        Task<int> rig = Program.RunAsync(["rig", "--config", site], new Terminal(TextWriter.Null, shared), done.Token);
        try
        {
            Peer.Await(() => rig.IsCompleted || Said().Contains("is served on", StringComparison.Ordinal));
            Assert.False(rig.IsCompleted, Said());
            int clockMs = Read("-t 3:int -B -r 0").Single();

            Assert.Equal(0, Mbpoll("-t 4 -r 10", "3", "2").ExitCode);
            Assert.Equal([3, 2, 0], Read("-t 4 -r 10 -c 3"));
            Assert.Contains("Illegal data address", Mbpoll("-t 4 -r 9000").Text);

            // In lockstep, one heartbeat moves the yard by one scan.
            Assert.Equal(0, Mbpoll("-t 4 -r 0", "1").ExitCode);
            Peer.Await(() => Read("-t 3:int -B -r 0").Single() == clockMs + 20);
        }
        finally
        {
            await done.CancelAsync();
            await rig;
        }

        string Said()
        {
            lock (shared)
            {
                return said.ToString();
            }
        }

        (int ExitCode, string Text) Mbpoll(string request, params string[] values) =>
            Peer.Run("mbpoll", ["-0", "-1", "-a", "1", "-o", "10", .. request.Split(' '), .. wire, .. values]);

        int[] Read(string request) =>
        [
            .. Regex.Matches(Mbpoll(request).Text, @"^\[\d+\]:\s+(\d+)", RegexOptions.Multiline)
                .Select(line => int.Parse(line.Groups[1].Value, CultureInfo.InvariantCulture)),
        ];
    }
}
