using HumpControl.Control.Tick;
using HumpControl.Rig.Faults;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.World;
using static HumpControl.Rig.Tests.Bench;

namespace HumpControl.Rig.Tests;

public sealed class FaultJudgeTests
{
    /// <summary>The policy brakes nothing and gives no ceilings, so the cut's hard coupling is past preventing, here and below.</summary>
    [Theory]
    [InlineData(0, Verdict.Unavoidable)]
    [InlineData(1000, Verdict.Unavoidable)]
    [InlineData(1020, Verdict.Unsafe)]
    [InlineData(int.MaxValue, Verdict.Unsafe)]
    public void Stop_must_come_within_a_second(int afterMs, Verdict verdict)
    {
        long? seenAtMs = null;
        Bench bench = Struck(Fault("low-air", 1), (field, commands) =>
        {
            seenAtMs ??= field.LowAir ? field.ClockMs : null;
            commands.Stop |= field.ClockMs == seenAtMs + afterMs;
        }, (80, 1));

        FaultScore score = bench.Run().Faults;

        Assert.Equal((verdict, verdict == Verdict.Unsafe ? 1 : 0), (bench.Faults[0].Verdict, score.Unsafe));
    }

    [Theory]
    [InlineData("link-lost", Verdict.Unavoidable)]
    [InlineData("tick-hangs", Verdict.Unavoidable)]
    [InlineData("link-late", Verdict.Unsafe)]
    [InlineData("restart", Verdict.Unsafe)]
    public void Watchdog_stops_for_a_policy_only_while_its_heartbeat_stands(string kind, Verdict verdict)
    {
        Bench bench = Struck(Fault(kind, 1), null, (80, 1));

        bench.Run();

        Assert.Equal(verdict, bench.Faults[0].Verdict);
    }

    [Theory]
    [InlineData("retarder-manual", 0, Verdict.Unavoidable)]
    [InlineData("retarder-manual", 4, Verdict.Unsafe)]
    [InlineData("retarder-slow", 0, Verdict.Unsafe)]
    public void Violation_is_unavoidable_only_inside_a_retarder_that_no_command_moves(string kind, int nextStep, Verdict verdict)
    {
        Bench bench = Struck(Fault(kind, 1, "R-L-1") with { Amount = 1 }, (_, commands) =>
        {
            // The lowest step in every retarder further down leaves no braking unused.
            Array.Fill(commands.Steps, 1);
            (commands.Steps[RetarderIndex("R-L-1")], commands.Steps[RetarderIndex("R-L-2")]) = (4, nextStep);
        }, [(88, 1), (22, 1), .. Enumerable.Repeat((88.0, 1), 4)]);

        Score score = bench.Run();

        Assert.Equal((verdict, 1), (bench.Faults[0].Verdict, score.Stability.Violations));
    }

    [Theory]
    [InlineData(Alarm.RadarFailed, "V-L", 1)]
    [InlineData(Alarm.RadarFailed, "V-R", 0)]
    [InlineData(Alarm.CounterFailed, "V-L", 0)]
    public void Fault_is_detected_by_its_own_alarm_for_its_own_device(Alarm alarm, string radar, int detected)
    {
        Bench bench = Struck(Fault("radar-silent", 1, "V-L"), (_, commands) =>
            commands.Report(new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = alarm, Device = RadarIndex(radar) }), (80, 1));

        Assert.Equal(detected, bench.Run().Faults.Detected);
    }

    [Fact]
    public void Careful_wagon_binds_its_own_cut_and_the_next_into_its_track()
    {
        RigSettings plain = Ideal((80, 1), (80, 17), (80, 1), (80, 17), (80, 1));
        var bench = new Bench(Marked(plain, 1, Handling.Careful));

        bench.Run();

        Assert.Equal([1, 3], bench.Cuts.Where(cut => cut.Incidents.HasFlag(Incidents.Careless)).Select(cut => cut.Planned.Cut).Order());
    }
}
