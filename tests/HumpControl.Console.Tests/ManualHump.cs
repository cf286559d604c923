using HumpControl.Cli.Demo;
using HumpControl.Control;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Registers;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Service.Settings;
using HumpControl.Service.Tests;
using Microsoft.Extensions.Logging;

namespace HumpControl.Console.Tests;

/// <summary>
/// What <c>demo --manual</c> runs: the controller and the simulated yard in lockstep, with nobody but the test to give orders.
/// The yard crawls unless the test hurries it, so a slow browser misses nothing.
/// </summary>
internal sealed class ManualHump : IPolicy, IAsyncDisposable
{
    private const int CrawlMsPerScan = 60;

    private readonly CancellationTokenSource ending = new();
    private readonly WiredYard wired;
    private readonly Controller controller;
    private volatile Func<bool> hasArrived = () => true;
    private volatile bool isHurried;
    private volatile bool isFrozen;
    private Task running;

    private ManualHump(Yard yard)
    {
        wired =
            new WiredYard(yard, RegisterMap.Default(yard), new RigSettings { Trains = null, Day = Day.Ideal, IsManual = true });
        wired.Plc.Scanned += _ => LookUp();
        controller = new Controller(yard, new ControlSettings());
    }

    public Uri Address { get; private set; }

    public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public LogLines Log { get; } = new();

    /// <summary>As the simulated PLC has it.</summary>
    public bool ShowsStop => wired.Rig.ShowsStop;

    /// <summary>The yard's clock stands, and with it the scan, while the service goes on answering.</summary>
    public bool IsFrozen { set => isFrozen = value; }

    /// <summary>Changes the readings before the controller sees them.</summary>
    public Action<FieldInputs> Tamper { get; set; } = _ => { };

    public static async Task<ManualHump> StartAsync(string yardName = "small")
    {
        Yard yard = YardFile.Load(Repository.PathOf($"config/yards/{yardName}.yaml"));
        ManualHump hump = new(yard);
        TaskCompletionSource<Uri> listening = new(TaskCreationOptions.RunContinuationsAsynchronously);
        hump.wired.Started += service => listening.SetResult(service.Addresses[0]);
        hump.running = hump.wired.RunAsync(
            hump, LoopbackUrls.Parse("http://127.0.0.1:0", "test"), null,
            logging => logging.AddProvider(hump.Log), hump.ending.Token);
        await await Task.WhenAny(listening.Task, hump.running);
        hump.Address = await listening.Task;
        hump.Http.BaseAddress = new Uri(hump.Address, "api/v1/");
        return hump;
    }

    /// <summary>Runs the yard at full speed until the condition holds, which is asked once a simulated second.</summary>
    public async Task HurryUntil(Func<bool> condition)
    {
        TaskCompletionSource arrived = new(TaskCreationOptions.RunContinuationsAsynchronously);
        hasArrived = () => arrived.Task.IsCompleted || (wired.Rig.ClockMs % 1000 == 0 && condition() && arrived.TrySetResult());
        await await Task.WhenAny(arrived.Task, running).WaitAsync(TimeSpan.FromMilliseconds(3 * Chromium.PatienceMs));
    }

    public Task HurryUntil(string route, string text) =>
        HurryUntil(() => Http.GetStringAsync(route).Result.Contains(text, StringComparison.Ordinal));

    public async Task Post(string route, string body)
    {
        using StringContent content = new(body);
        (await Http.PostAsync(route, content)).EnsureSuccessStatusCode();
    }

    public async Task StopAsync()
    {
        await ending.CancelAsync();
        await running;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        wired.Dispose();
        Http.Dispose();
        ending.Dispose();
    }

    /// <summary>Waiting here costs nothing, while a service that waits for the yard polls it all the time.</summary>
    public void Tick(FieldInputs field, FieldOutputs commands)
    {
        if (!isHurried)
        {
            Thread.Sleep(CrawlMsPerScan);
        }

        Tamper(field);
        controller.Tick(field, commands);
    }

    private void LookUp()
    {
        isHurried = !hasArrived();
        while (isFrozen && !ending.IsCancellationRequested)
        {
            Thread.Sleep(CrawlMsPerScan);
        }
    }
}
