using HumpControl.Control.Tick;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Files;
using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Office.Trains;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Service.Tests;

public class ScanTests
{
    [Fact]
    public async Task Commands_reach_the_plc_until_a_clean_stop_leaves_stop_and_the_fallback_steps()
    {
        await using Bench bench = await Bench.StartAsync();
        await Bench.Until(() => bench.Heard.Heartbeat > 5);

        Assert.Equal(3, bench.Heard.Steps[0]);
        Assert.Equal(0, await bench.Service.StopAsync());
        Assert.Equal((true, 1), (bench.Heard.Stop, bench.Heard.Steps[0]));
    }

    [Fact]
    public async Task Policy_sees_a_failed_plc_as_ageing_inputs_and_its_return_as_fresh_ones()
    {
        await using Bench bench = await Bench.StartAsync();
        await bench.NextScans();

        bench.PlcFails = true;
        await Bench.Until(() => bench.AgeMs > 500);
        int beat = bench.Heard.Heartbeat;
        bench.PlcFails = false;

        await Bench.Until(() => bench.AgeMs < 100 && bench.Heard.Heartbeat > beat);
        Assert.False(bench.Service.Stopping.IsCancellationRequested);
    }

    [Fact]
    public async Task Tick_that_throws_stops_the_service_with_a_failure()
    {
        await using Bench bench = await Bench.StartAsync();
        bench.DuringTick = () => throw new InvalidOperationException("A broken invariant.");

        await Bench.Until(() => bench.Service.Stopping.IsCancellationRequested);

        Assert.Equal(70, await bench.Service.StopAsync());
    }

    [Fact]
    public async Task Tick_that_hangs_stops_the_service_with_a_failure()
    {
        TaskCompletionSource released = new();
        await using Bench bench = await Bench.StartAsync();
        bench.DuringTick = () => released.Task.Wait();

        await Bench.Until(() => bench.Service.Stopping.IsCancellationRequested);

        Assert.Equal(70, await bench.Service.StopAsync());
        released.SetResult();
    }

    [Fact]
    public void Scan_passes_a_busy_office_with_the_stop_and_files_its_events_later()
    {
        SharedOffice shared = new(new HumpOffice(Bench.Yard), Pace.RealTime);
        (FieldInputs field, FieldOutputs commands) = (new(Bench.Yard), new(Bench.Yard));
        shared.Use(office => office.Queue(HumpListFile.Sample(Bench.Yard)));
        shared.Give(new OrderTicket(Order.Stop));
        Thread scan = new(() =>
        {
            shared.Deliver(field, commands);
            commands.Report(new ControlEvent(EventKind.PlanReady, 1, 0));
            shared.File(field, commands);
        });

        bool passed = shared.Use(_ =>
        {
            scan.Start();
            return scan.Join(TimeSpan.FromSeconds(20));
        });

        Assert.Equal((true, Order.Stop, false), (passed, field.Order, Plan().Ready));
        commands.BeginTick();
        shared.File(field, commands);
        Assert.True(Plan().Ready);

        TrainPlan Plan() => shared.Use(office => office.PlanOf(1));
    }

    [Fact]
    public void Scan_waits_for_a_busy_office_while_a_lockout_is_still_to_be_restored()
    {
        SharedOffice shared = new(new HumpOffice(Bench.Yard), Pace.RealTime);
        FieldInputs field = new(Bench.Yard);
        shared.Restore(new OrderTicket(Order.LockOut, new(Retarder: 2)));
        Thread scan = new(() => shared.Deliver(field, new FieldOutputs(Bench.Yard)));

        shared.Use(_ =>
        {
            scan.Start();
            return SpinWait.SpinUntil(() => (scan.ThreadState & (ThreadState.WaitSleepJoin | ThreadState.Stopped)) != 0, 20_000);
        });
        scan.Join();

        Assert.Equal(Order.LockOut, field.Order);
    }

    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://127.0.0.1:0;http://192.0.2.1:5080")]
    [InlineData("https://127.0.0.1:5080")]
    [InlineData("http://127.0.0.1:5080/hump")]
    [InlineData("http://127.0.0.1:70000")]
    [InlineData("")]
    public void Address_that_is_not_plain_loopback_is_refused(string urls) =>
        Assert.StartsWith("--urls: ", Assert.Throws<InputException>(() => LoopbackUrls.Parse(urls, "--urls")).Message);

    [Fact]
    public async Task Port_in_use_is_bad_input_and_leaves_the_plc_alone()
    {
        await using Bench first = await Bench.StartAsync("http://localhost:0");
        int connections = 0;
        ServiceSettings second = new()
        {
            Yard = Bench.Yard,
            Map = RegisterMap.Default(Bench.Yard),
            Links = [new("plc", () => throw new IOException($"connection {++connections}"))],
            Urls = LoopbackUrls.Parse(first.Service.Addresses[0].ToString(), "--urls"),
        };

        var refused = await Assert.ThrowsAsync<InputException>(() => HumpService.StartAsync(second, first, _ => { }));

        Assert.Contains("already in use", refused.Message);
        Assert.Equal(0, connections);
    }
}
