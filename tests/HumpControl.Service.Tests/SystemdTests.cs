using System.Net.Sockets;
using System.Text;

namespace HumpControl.Service.Tests;

/// <summary>It sets the process's environment, so nothing runs beside it.</summary>
[CollectionDefinition(nameof(SystemdTests), DisableParallelization = true)]
[Collection(nameof(SystemdTests))]
public sealed class SystemdTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose()
    {
        Environment.SetEnvironmentVariable("NOTIFY_SOCKET", null);
        Environment.SetEnvironmentVariable("WATCHDOG_USEC", null);
        Directory.Delete(folder, recursive: true);
    }

    [SkippableFact]
    public async Task Watchdog_is_fed_only_while_ticks_finish()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "systemd is Linux's.");
        using Socket systemd = new(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(Path.Join(folder, "notify")));
        Environment.SetEnvironmentVariable("NOTIFY_SOCKET", Path.Join(folder, "notify"));
        Environment.SetEnvironmentVariable("WATCHDOG_USEC", "200000");
        await using Bench bench = await Bench.StartAsync();
        List<string> heard = [];
        await Bench.Until(() => Hear().Contains("READY=1") && heard.Count(message => message == "WATCHDOG=1") >= 3);

        TaskCompletionSource hung = new(), released = new();
        bench.DuringTick = () =>
        {
            hung.TrySetResult();
            released.Task.Wait();
        };
        await hung.Task;
        int before = Hear().Count;
        await Task.Delay(1000);
        int whileHung = Hear().Count - before;
        released.SetResult();

        // One feed may be under way, and one more is owed for the last tick that finished.
        Assert.InRange(whileHung, 0, 2);
        await Bench.Until(() => Hear().Count > before + 4);
        Assert.Equal(0, await bench.Service.StopAsync());
        Assert.Contains("STOPPING=1", Hear());

        List<string> Hear()
        {
            for (byte[] message = new byte[64]; systemd.Poll(0, SelectMode.SelectRead);)
            {
                heard.Add(Encoding.ASCII.GetString(message, 0, systemd.Receive(message)));
            }

            return heard;
        }
    }

    [SkippableFact]
    public void Unit_passes_systemds_own_check()
    {
        // The check wants the program to exist, and it is not installed here.
        string unit = Path.Join(folder, "humpcontrol.service");
        File.WriteAllText(
            unit,
            File.ReadAllText(Repository.PathOf("config/systemd/humpcontrol.service")).Replace("/opt/humpcontrol/humpctl", "/bin/true"));

        (int exitCode, string findings) = Peer.Run("systemd-analyze", "verify", "--man=no", unit);

        Assert.DoesNotContain("humpcontrol", findings);
        Assert.Equal(0, exitCode);
    }
}
