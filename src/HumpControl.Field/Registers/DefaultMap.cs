using HumpControl.Modbus.Protocol;

namespace HumpControl.Field.Registers;

/// <summary>
/// Each kind of device has its own range, filled in the order of the yard file, so adding one at the end moves no other.
/// </summary>
public static class DefaultMap
{
    private const int RadarsFrom = 20;
    private const int RetardersFrom = 1000;
    private const int SwitchesFrom = 3000;
    private const int TracksFrom = 4000;
    private const int CountersFrom = 5000;
    private const int CountersTo = 20000;
    private const int ReservedFrom = 4;
    private const int StepsFrom = 10;
    private const int RequestsFrom = 20000;
    private const int QueueFrom = 21000;
    private const double Milli = 0.001;
    private const double Deci = 0.1;

    /// <summary>With the points of every routing.</summary>
    /// <exception cref="NotSupportedException">The yard has more devices of one kind than the map has room for.</exception>
    public static RegisterMap For(Yard yard) => new()
    {
        // The radars follow the hump's own signals closely enough to share their request.
        LongestGaps = [RadarsFrom],
        ClockMs = Input("plc", "clock_ms", 0, PointType.U32),
        PushingSpeedMps = Input("crest", "pushing_speed_mps", 2, PointType.I16) with { Scale = Milli },
        Weather = new WeatherPoints(
            Input("weather", "wind_mps", 3, PointType.U16) with { Scale = 0.01, NoSignal = [0xFFFF] },
            Input("weather", "wind_from_deg", 4, PointType.U16) with { Scale = Deci, NoSignal = [0xFFFF] },
            Input("weather", "temperature_c", 5, PointType.I16) with { Scale = Deci, NoSignal = [0x8000] }),
        Scale = yard.Scale is { Id: var scale }
            ? new ScalePoints(
                Input(scale, "count", 6, PointType.U16),
                Input(scale, "axle_load_kg", 7, PointType.U16) with { NoSignal = [0xFFFF] })
            : null,
        StopInputs = [Flag("crest", "signal_at_stop", 8, 0), Flag("crest", "stop_button", 8, 1)],
        LowAir = Flag("crest", "low_air", 8, 2),
        RadarMps = Range("radars", yard.Radars, RadarsFrom, RetardersFrom, 1, (radar, at) =>
            Input(radar.Id, "speed_mps", at, PointType.I16) with { Scale = Milli, NoSignal = [0x8000] }),
        Retarders = Range("retarders", yard.Retarders, RetardersFrom, SwitchesFrom, 2, (retarder, at) => new RetarderPoints(
            Input(retarder.Id, "step_in_force", at, PointType.U16),
            Flag(retarder.Id, "healthy", at + 1, 0),
            Flag(retarder.Id, "manual", at + 1, 1),
            Output(retarder.Id, "step", StepsFrom + 2 * retarder.Index),
            Output(retarder.Id, "fallback_step", StepsFrom + 2 * retarder.Index + 1))),
        Switches = Range("switches", yard.Switches, SwitchesFrom, TracksFrom, 1, (railSwitch, at) => new SwitchPoints(
            Flag(railSwitch.Id, "left", at, 0),
            Flag(railSwitch.Id, "right", at, 1),
            Output(railSwitch.Id, "request", RequestsFrom + railSwitch.Index) with { FirstStep = 1 })),
        RouteQueue = RouteQueuePoints.From(
            Input("route memory", "ticket_taken", 9, PointType.U16), Output("route memory", "queue", QueueFrom)),
        FreeLengthM = Range("tracks", yard.Routes, TracksFrom, CountersFrom, 1, Point? (route, at) =>
            Input($"track {route.Track}", "free_length_m", at, PointType.U16) with { Scale = Deci, NoSignal = [0xFFFF] }),
        Counters = Range("axle counters", yard.Counters, CountersFrom, CountersTo, 3, (counter, at) => new CounterPoints(
            Input(counter.Id, "count", at, PointType.I16), Input(counter.Id, "last_axle_ms", at + 1, PointType.U32))),
        Heartbeat = Output("plc", "heartbeat", 0),
        Stop = Output("crest", "stop", 1),
        AdvisedSpeedMps = Output("crest", "advised_speed_mps", 2) with { Scale = Milli },
        Siren = Output("crest", "siren", 3),
        Reserved = [.. Enumerable.Range(ReservedFrom, StepsFrom - ReservedFrom).Select(at => Output("plc", "reserved", at))],
    };

    private static ImmutableArray<TPoints> Range<TDevice, TPoints>(
        string kind, ImmutableArray<TDevice> devices, int from, int to, int width, Func<TDevice, int, TPoints> pointsAt)
    {
        int room = (to - from) / width;
        return devices.Length <= room
            ? [.. devices.Select((device, index) => pointsAt(device, from + width * index))]
            : throw new NotSupportedException($"the yard has {devices.Length} {kind}, and the default register map holds {room}");
    }

    private static Point Input(string device, string signal, int address, PointType type) =>
        new(device, signal, Table.InputRegister, (ushort)address, type);

    private static Point Flag(string device, string signal, int address, int bit) =>
        Input(device, signal, address, PointType.Bit) with { Bit = bit };

    private static Point Output(string device, string signal, int address) =>
        new(device, signal, Table.HoldingRegister, (ushort)address, PointType.U16);
}
