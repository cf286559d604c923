using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yaml;
using HumpControl.Field.Registers;

namespace HumpControl.Descriptions.Sites;

/// <summary>Reads a site's <c>points</c>: each device that it lists, and the default map's points for the rest.</summary>
internal sealed class MapReader(Yard yard, PointReader points, FaultList faults)
{
    /// <param name="usual">With the points of every routing, so that a site can keep them while its routing is off.</param>
    public RegisterMap Read(YamlValue? value, RegisterMap usual, Routing routing)
    {
        YamlMap? file =
            value?.Map("hump", "weather", "scale", "radars", "counters", "retarders", "switches", "tracks", "route_memory");
        RegisterMap map = ReadHump(file?.Optional("hump"), usual) with
        {
            Weather = ReadWeather(file?.Optional("weather"), usual.Weather!),
            Scale = ReadScale(file?.Optional("scale"), usual.Scale),
            RadarMps = Each(file?.Optional("radars"), "radar", yard.Radars.Select(each => each.Id), (device, index) =>
                points.Read(Device(device, [usual.RadarMps[index]]), usual.RadarMps[index], Signal.RadarSpeed)),
            Counters = Each(file?.Optional("counters"), "axle counter", yard.Counters.Select(each => each.Id), (device, index) =>
                ReadCounter(device, usual.Counters[index])),
            Retarders = Each(file?.Optional("retarders"), "retarder", yard.Retarders.Select(each => each.Id), (device, index) =>
                ReadRetarder(device, usual.Retarders[index], Signal.Step(yard.Retarders[index].Type.TopStep))),
            Switches = Each(file?.Optional("switches"), "switch", yard.Switches.Select(each => each.Id), (device, index) =>
                ReadSwitch(device, usual.Switches[index])),
            RouteQueue = ReadRouteMemory(file?.Optional("route_memory"), usual.RouteQueue!),
            FreeLengthM = ReadGauges(file?.Optional("tracks"), usual.FreeLengthM),
            LongestGaps = [.. points.Links.Select((link, index) => link.LongestGap ?? (index == 0 ? usual.LongestGaps[0] : 0))],
            Reserved = [],
            ReadBackOffset = points.Links[0].ReadBackOffset,
        };
        map = map.Routed(routing);

        // The siren and the reserved registers exist only on a PLC that takes its commands where the default map puts them.
        bool keepsReserved =
            !map.Commands.Except(map.RouteRequests).Concat(map.Unwritten).Append(map.Heartbeat).Any(points.Lines.ContainsKey)
            && !map.Inputs.Any(point => point.Table == usual.Heartbeat.Table && point.Link == 0);
        bool namesSiren = file?.Optional("hump")?.Peek("siren") is not null;
        Point Usual(Point point) => points.Read(null, point, Signal.Heartbeat);
        return !keepsReserved ? map
            : namesSiren
                ? map with { Reserved = [.. usual.Reserved.Prepend(usual.Siren! with { Signal = "reserved" }).Select(Usual)] }
            : map with { Siren = Usual(usual.Siren!), Reserved = [.. usual.Reserved.Select(Usual)] };
    }

    private static YamlMap? Device(YamlValue? value, Point?[] signals, params string[] otherKeys)
    {
        if (value is { IsNone: true })
        {
            value.Refuse(
                "only the weather station, the scale and a track's gauge may be none; take this device out of the yard file");
        }

        return value?.Map(["link", "unit", .. otherKeys, .. signals.Select(point => point!.Signal)]);
    }

    private ImmutableArray<T> Each<T>(YamlValue? listed, string kind, IEnumerable<string> names, Func<YamlValue?, int, T> read)
    {
        string[] known = [.. names];
        ILookup<string, YamlValue> given = (listed?.Named() ?? []).ToLookup(device => device.Name, device => device.Value);
        foreach (IGrouping<string, YamlValue> stranger in given.ExceptBy(known, device => device.Key))
        {
            faults.Add(stranger.First().Line, Wording.Unknown(kind, stranger.Key, known));
        }

        return [.. known.Select((name, index) => read(given[name].FirstOrDefault(), index))];
    }

    private RegisterMap ReadHump(YamlValue? value, RegisterMap usual)
    {
        YamlMap? hump = Device(
            value, [usual.ClockMs, usual.PushingSpeedMps, .. usual.StopInputs, usual.LowAir, usual.Heartbeat, usual.Stop,
                usual.AdvisedSpeedMps, usual.Siren]);
        return usual with
        {
            ClockMs = points.Read(hump, usual.ClockMs, Signal.Clock),
            PushingSpeedMps = points.Read(hump, usual.PushingSpeedMps, Signal.Measurement),
            StopInputs = [.. usual.StopInputs.Select(input => points.Optional(hump, input, Signal.Flag)).OfType<Point>()],
            LowAir = points.Optional(hump, usual.LowAir!, Signal.Flag),
            Heartbeat = points.Read(hump, usual.Heartbeat, Signal.Heartbeat),
            Stop = points.Read(hump, usual.Stop, Signal.Stop),
            Siren = hump?.Optional("siren") is null ? null : points.Optional(hump, usual.Siren!, Signal.Stop),
            AdvisedSpeedMps = points.Read(hump, usual.AdvisedSpeedMps, Signal.Measurement),
        };
    }

    private WeatherPoints? ReadWeather(YamlValue? value, WeatherPoints usual)
    {
        if (value is { IsNone: true })
        {
            return null;
        }

        YamlMap? station = Device(value, [usual.WindMps, usual.WindFromDeg, usual.TemperatureC]);
        Point Read(Point signal) => points.Read(station, signal, Signal.Reading);
        return new WeatherPoints(Read(usual.WindMps), Read(usual.WindFromDeg), Read(usual.TemperatureC));
    }

    private ScalePoints? ReadScale(YamlValue? value, ScalePoints? usual)
    {
        if (value is { IsNone: true })
        {
            return null;
        }

        if (usual is null)
        {
            value?.Refuse("the yard file has no scale");
            return null;
        }

        YamlMap? scale = Device(value, [usual.Count, usual.AxleLoadKg]);
        return new ScalePoints(
            points.Read(scale, usual.Count, Signal.Count), points.Read(scale, usual.AxleLoadKg, Signal.Reading));
    }

    private CounterPoints ReadCounter(YamlValue? value, CounterPoints usual)
    {
        YamlMap? counter = Device(value, [usual.Count, usual.LastAxleMs]);
        return new CounterPoints(points.Read(counter, usual.Count, Signal.Count),
            points.Optional(counter, usual.LastAxleMs!, Signal.Moment));
    }

    private RetarderPoints ReadRetarder(YamlValue? value, RetarderPoints usual, Signal step)
    {
        YamlMap? retarder =
            Device(value, [usual.StepInForce, usual.Healthy, usual.Manual, usual.Step, usual.FallbackStep], "live");
        return new RetarderPoints(
            points.Read(retarder, usual.StepInForce, step),
            points.Optional(retarder, usual.Healthy!, Signal.Flag),
            points.Optional(retarder, usual.Manual!, Signal.Flag),
            points.Read(retarder, usual.Step, step),
            points.Read(retarder, usual.FallbackStep, step))
        {
            IsLive = retarder?.Optional("live")?.Flag() ?? true,
        };
    }

    private SwitchPoints ReadSwitch(YamlValue? value, SwitchPoints usual)
    {
        YamlMap? given = Device(value, [usual.Left, usual.Right, usual.Request]);
        return new SwitchPoints(
            points.Read(given, usual.Left, Signal.Flag),
            points.Read(given, usual.Right, Signal.Flag),
            points.Read(given, usual.Request!, Signal.Request));
    }

    private RouteQueuePoints ReadRouteMemory(YamlValue? value, RouteQueuePoints usual)
    {
        Point first = usual.Places[0].Ticket with { Signal = "queue" };
        YamlMap? memory = Device(value, [usual.TicketTaken, first]);
        first = points.Read(memory, first, Signal.Ticket);
        if (first.Address + RouteQueuePoints.Width > ushort.MaxValue + 1)
        {
            value!.Refuse($"queue runs past the last address, {ushort.MaxValue}");
        }

        var queue = RouteQueuePoints.From(points.Read(memory, usual.TicketTaken, Signal.Ticket), first);
        foreach (Point point in points.Lines.ContainsKey(first) ? queue.Commands : [])
        {
            points.Lines[point] = points.Lines[first];
        }

        return queue;
    }

    private ImmutableArray<Point?> ReadGauges(YamlValue? value, ImmutableArray<Point?> usual) => value is { IsNone: true }
        ? [.. new Point?[usual.Length]]
        : Each(value, "track", yard.Routes.Select(route => $"{route.Track}"), (gauge, index) =>
            gauge is { IsNone: true } ? null : points.Optional(Device(gauge, [usual[index]]), usual[index]!, Signal.Reading));
}
