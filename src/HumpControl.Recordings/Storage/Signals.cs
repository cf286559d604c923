using HumpControl.Field.Registers;
using Devices = System.Func<HumpControl.Physics.Layout.Yard, System.Collections.Generic.IEnumerable<string>>;

namespace HumpControl.Recordings.Storage;

/// <summary>
/// Every signal of a recording. Files name their signals and words, so these names are for ever: add to them, and never
/// rename one. A signal that an older file lacks keeps its default.
/// </summary>
internal static class Signals
{
    private static readonly Devices Plc = _ => ["plc"], Service = _ => ["service"], Crest = _ => ["crest"];
    private static readonly Devices Weather = _ => ["weather"], Orders = _ => ["order"];
    private static readonly Devices Scale = yard => [yard.Scale?.Id ?? "scale"];
    private static readonly Devices Counters = yard => Ids(yard.Counters), Radars = yard => Ids(yard.Radars);
    private static readonly Devices Retarders = yard => Ids(yard.Retarders), Switches = yard => Ids(yard.Switches);
    private static readonly Devices Tracks = yard => yard.Routes.Select(route => $"track {route.Track}");

    public static ImmutableArray<Signal> All { get; } =
    [
        .. OfService(),
        .. OfHump().Concat(OfDevices()).Select(signal => signal with { IsSensor = true }),

        // After the gauge, since a track's bare name in a log means its first signal.
        Flag("holds_marked_wagons", Tracks, (s, i) => s.Field.HoldsMarkedWagons[i],
            (s, i, v) => s.Field.HoldsMarkedWagons[i] = v),
        .. OfOrder(),
        .. OfCommands(),
    ];

    private static Signal[] OfService() =>
    [
        new("clock_ms", SignalKind.Whole, Plc, (s, _) => s.Field.ClockMs, (s, _, v) => s.Field.ClockMs = v),
        Whole("age_ms", Service, (s, _) => s.Field.AgeMs, (s, _, v) => s.Field.AgeMs = v),
        Whole("retarder_age_ms", Service, (s, _) => s.Field.RetarderAgeMs, (s, _, v) => s.Field.RetarderAgeMs = v),
        Whole("command_trip_ms", Service, (s, _) => s.Field.CommandTripMs, (s, _, v) => s.Field.CommandTripMs = v),
        Whole("late_ms", Service, (s, _) => s.Field.LateMs, (s, _, v) => s.Field.LateMs = v),
        Flag("storage_failed", Service, (s, _) => s.Field.StorageFailed, (s, _, v) => s.Field.StorageFailed = v),
        Flag("accepts_train", Service, (s, _) => s.Commands.AcceptsTrain, (s, _, v) => s.Commands.AcceptsTrain = v),
    ];

    private static Signal[] OfHump() =>
    [
        Real("pushing_speed_mps", Crest, (s, _) => s.Field.PushingSpeedMps, (s, _, v) => s.Field.PushingSpeedMps = v,
            (map, _) => map.PushingSpeedMps),
        Flag("stop_input", Crest, (s, _) => s.Field.StopInput, (s, _, v) => s.Field.StopInput = v),
        Whole("ticket_taken", Crest, (s, _) => s.Field.TicketTaken, (s, _, v) => s.Field.TicketTaken = v),
        Flag("low_air", Crest, (s, _) => s.Field.LowAir, (s, _, v) => s.Field.LowAir = v),
        Real("wind_mps", Weather, (s, _) => s.Field.Weather.WindMps,
            (s, _, v) => s.Field.Weather = s.Field.Weather with { WindMps = v }, (map, _) => map.Weather?.WindMps),
        Real("wind_from_deg", Weather, (s, _) => s.Field.Weather.WindFromDeg,
            (s, _, v) => s.Field.Weather = s.Field.Weather with { WindFromDeg = v }, (map, _) => map.Weather?.WindFromDeg),
        Real("temperature_c", Weather, (s, _) => s.Field.Weather.TemperatureC,
            (s, _, v) => s.Field.Weather = s.Field.Weather with { TemperatureC = v }, (map, _) => map.Weather?.TemperatureC),
        Flag("stale", Weather, (s, _) => s.Field.WeatherIsStale, (s, _, v) => s.Field.WeatherIsStale = v),
        Real("axle_load_kg", Scale, (s, _) => s.Field.Scale.AxleLoadKg,
            (s, _, v) => s.Field.Scale = s.Field.Scale with { AxleLoadKg = v }, (map, _) => map.Scale?.AxleLoadKg),
        Whole("weighed", Scale, (s, _) => s.Field.Scale.Count, (s, _, v) => s.Field.Scale = s.Field.Scale with { Count = v }),
        Flag("scale_stale", Scale, (s, _) => s.Field.Scale.IsStale,
            (s, _, v) => s.Field.Scale = s.Field.Scale with { IsStale = v }),
    ];

    private static Signal[] OfDevices() =>
    [
        Whole("count", Counters, (s, i) => s.Field.Counters[i].Count,
            (s, i, v) => s.Field.Counters[i] = s.Field.Counters[i] with { Count = v }),
        new("last_axle_ms", SignalKind.Whole, Counters, (s, i) => s.Field.Counters[i].LastAxleMs,
            (s, i, v) => s.Field.Counters[i] = s.Field.Counters[i] with { LastAxleMs = v }),
        Real("speed_mps", Radars, (s, i) => s.Field.RadarMps[i], (s, i, v) => s.Field.RadarMps[i] = v,
            (map, i) => map.RadarMps[i]),
        Whole("speed_age_ms", Radars, (s, i) => s.Field.RadarAgeMs[i], (s, i, v) => s.Field.RadarAgeMs[i] = v),
        Whole("step_in_force", Retarders, (s, i) => s.Field.Retarders[i].Step,
            (s, i, v) => s.Field.Retarders[i] = s.Field.Retarders[i] with { Step = v }),
        Flag("healthy", Retarders, (s, i) => s.Field.Retarders[i].Healthy,
            (s, i, v) => s.Field.Retarders[i] = s.Field.Retarders[i] with { Healthy = v }),
        Flag("manual", Retarders, (s, i) => s.Field.Retarders[i].Manual,
            (s, i, v) => s.Field.Retarders[i] = s.Field.Retarders[i] with { Manual = v }),
        Word("position", Switches, (s, i) => s.Field.Switches[i], (s, i, v) => s.Field.Switches[i] = v, Words.Switches),
        Real("free_length_m", Tracks, (s, i) => s.Field.FreeLengthM[i], (s, i, v) => s.Field.FreeLengthM[i] = v,
            (map, i) => map.FreeLengthM[i]) with { IsGauge = true },
    ];

    private static Signal[] OfOrder() =>
    [
        Word("order", Orders, (s, _) => s.Field.Order, (s, _, v) => s.Field.Order = v, Words.Orders),
        Detail("track", detail => detail.Track, (detail, v) => detail with { Track = v }),
        Detail("retarder", detail => detail.Retarder, (detail, v) => detail with { Retarder = v }),
        Detail("train", detail => detail.Train, (detail, v) => detail with { Train = v }),
        Detail("cut", detail => detail.Cut, (detail, v) => detail with { Cut = v }),
        Detail("device", detail => detail.Device, (detail, v) => detail with { Device = v }),
        Flag("nobody_works_there", Orders, (s, _) => s.Field.OrderDetail.NobodyWorksThere,
            (s, _, v) => s.Field.OrderDetail = s.Field.OrderDetail with { NobodyWorksThere = v }),
        RealDetail("typed_free_length_m", detail => detail.FreeLengthM, (detail, v) => detail with { FreeLengthM = v }),
        RealDetail("typed_wind_mps", detail => detail.Weather.WindMps,
            (detail, v) => detail with { Weather = detail.Weather with { WindMps = v } }),
        RealDetail("typed_wind_from_deg", detail => detail.Weather.WindFromDeg,
            (detail, v) => detail with { Weather = detail.Weather with { WindFromDeg = v } }),
        RealDetail("typed_temperature_c", detail => detail.Weather.TemperatureC,
            (detail, v) => detail with { Weather = detail.Weather with { TemperatureC = v } }),
    ];

    private static IEnumerable<Signal> OfCommands() => new[]
    {
        Whole("step", Retarders, (s, i) => s.Commands.Steps[i], (s, i, v) => s.Commands.Steps[i] = v),
        Whole("fallback_step", Retarders, (s, i) => s.Commands.FallbackSteps[i], (s, i, v) => s.Commands.FallbackSteps[i] = v),
        Real("advised_speed_mps", Crest, (s, _) => s.Commands.AdvisedSpeedMps, (s, _, v) => s.Commands.AdvisedSpeedMps = v),
        Flag("stop", Crest, (s, _) => s.Commands.Stop, (s, _, v) => s.Commands.Stop = v),
        Flag("siren", Crest, (s, _) => s.Commands.Siren, (s, _, v) => s.Commands.Siren = v),
        Word("mode", Crest, (s, _) => s.Commands.Mode, (s, _, v) => s.Commands.Mode = v, Words.Modes),
        Word("request", Switches, (s, i) => s.Commands.SwitchRequests[i], (s, i, v) => s.Commands.SwitchRequests[i] = v,
            Words.SwitchRequests),
        Flag("queue_is_valid", Crest, (s, _) => s.Commands.IsRouteQueueValid, (s, _, v) => s.Commands.IsRouteQueueValid = v),
        Queued("queued_ticket", place => place.Ticket, (place, v) => place with { Ticket = v }),
        Queued("queued_cut", place => place.Cut, (place, v) => place with { Cut = v }),
        Queued("queued_track", place => place.Track, (place, v) => place with { Track = v }),
    }.Select(signal => signal with { IsCommand = true });

    private static IEnumerable<string> Ids(IEnumerable<Device> devices) => devices.Select(device => device.Id);

    private static Signal Whole(string name, Devices devices, Func<Scan, int, int> get, Action<Scan, int, int> set) =>
        new(name, SignalKind.Whole, devices, (s, i) => get(s, i), (s, i, v) => set(s, i, (int)v));

    private static Signal Flag(string name, Devices devices, Func<Scan, int, bool> get, Action<Scan, int, bool> set) =>
        new(name, SignalKind.Flag, devices, (s, i) => get(s, i) ? 1 : 0, (s, i, v) => set(s, i, v != 0));

    private static Signal Real(
        string name, Devices devices, Func<Scan, int, double> get, Action<Scan, int, double> set,
        Func<RegisterMap, int, Point?>? point = null) =>
        new(name, SignalKind.Real, devices, (s, i) => BitConverter.DoubleToInt64Bits(get(s, i)),
            (s, i, v) => set(s, i, BitConverter.Int64BitsToDouble(v)))
        { Point = point };

    private static Signal Word<T>(string name, Devices devices, Func<Scan, int, T> get, Action<Scan, int, T> set, Words<T> words)
        where T : struct, Enum =>
        new(name, SignalKind.Word, devices, (s, i) => words.PlaceOf(get(s, i)), (s, i, v) => set(s, i, words[(int)v]))
        { Words = words.Names };

    private static Signal Queued(string name, Func<QueuedRoute, int> get, Func<QueuedRoute, int, QueuedRoute> set) => Whole(
        name, _ => Enumerable.Range(1, QueuedRoute.QueueLength).Select(place => $"route {place}"),
        (s, i) => get(s.Commands.RouteQueue[i]), (s, i, v) => s.Commands.RouteQueue[i] = set(s.Commands.RouteQueue[i], v));

    private static Signal Detail(string name, Func<OrderDetail, int> get, Func<OrderDetail, int, OrderDetail> set) =>
        Whole(name, Orders, (s, _) => get(s.Field.OrderDetail), (s, _, v) => s.Field.OrderDetail = set(s.Field.OrderDetail, v));

    private static Signal RealDetail(string name, Func<OrderDetail, double> get, Func<OrderDetail, double, OrderDetail> set) =>
        Real(name, Orders, (s, _) => get(s.Field.OrderDetail), (s, _, v) => s.Field.OrderDetail = set(s.Field.OrderDetail, v));
}
