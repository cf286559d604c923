using HumpControl.Control.Tick;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;

namespace HumpControl.Commissioning.PlcProgram;

/// <summary>Who gives a tag its value, as seen from the function block.</summary>
internal enum TagUse
{
    Input,
    Output,
    Internal,
}

/// <summary>One variable of the PLC's program. That of a kind of device is an array, in the order of the yard file.</summary>
/// <param name="Elements">Each one's device, and its register if this PLC has that.</param>
internal sealed record PlcTag(string Name, bool IsFlag, TagUse Use, string Meaning, (string Device, Point? Point)[] Elements)
{
    public bool IsArray { get; init; }

    public string Type => IsFlag ? "BOOL" : "DINT";

    public string NameOf(string index) => IsArray ? $"{Name}[{index}]" : Name;
}

/// <summary>
/// The variables of the PLC's program, tied to a site's points. Their names are fixed, so that no text of the yard file ever
/// becomes code.
/// </summary>
internal sealed class PlcTags(Site site)
{
    private const bool Flag = true, Number = false;

    private readonly RegisterMap map = site.Map;

    public PlcTag[] All() =>
    [
        .. OfHump(), .. OfRetarders(), .. OfDetectors(), .. OfSwitches(),
        .. site.Control.Routing == Routing.Switches ? OfRequests() : [], .. map.RouteQueue is { } queue ? OfQueue(queue) : [],
    ];

    private PlcTag[] OfHump() =>
    [
        One("clock_ms", Number, TagUse.Internal, "The clock", map.ClockMs),
        One("pushing_speed", Number, TagUse.Input, "The train's speed", map.PushingSpeedMps),
        One("wind_speed", Number, TagUse.Input, "The mean over 10 s", map.Weather?.WindMps),
        One("wind_from", Number, TagUse.Input, "Where the wind blows from", map.Weather?.WindFromDeg),
        One("temperature", Number, TagUse.Input, "Of the air", map.Weather?.TemperatureC),
        One("signal_at_stop", Flag, TagUse.Input, "The hump signal has been put to stop by anything but show_stop",
            StopInput("signal_at_stop")),
        One("stop_button", Flag, TagUse.Input, "A stop button is pressed", StopInput("stop_button")),
        One("low_air", Flag, TagUse.Input, "The air is low", map.LowAir),
        One("heartbeat", Number, TagUse.Internal, "The controller's heartbeat", map.Heartbeat),
        One("stop", Flag, TagUse.Internal, "The controller's stop", map.Stop),
        One("advised_speed", Number, TagUse.Internal, "The controller's advice", map.AdvisedSpeedMps),
        One("siren", Flag, TagUse.Output, "Wagons are running out of a track, or back towards the hump", map.Siren),
        One("show_stop", Flag, TagUse.Output, "Put the hump signal to stop"),
        One("shown_speed", Number, TagUse.Output, "For the locomotive, coded as advised_speed; 0 asks it to wait"),
    ];

    private PlcTag[] OfRetarders()
    {
        PlcTag Of(string name, bool isFlag, TagUse use, string meaning, Func<RetarderPoints, Point?>? point = null) =>
            Each(site.Yard.Retarders, name, isFlag, use, meaning, n => point?.Invoke(map.Retarders[n]));
        return
        [
            Of("step_in_force", Number, TagUse.Input, "From the pressure switches; 0 is released", each => each.StepInForce),
            Of("healthy", Flag, TagUse.Input, "It has no fault", each => each.Healthy),
            Of("lever_on_manual", Flag, TagUse.Input, "Its lever is off automatic", each => each.Manual),
            Of("lever_step", Number, TagUse.Input, "The lever's step; for one that is not live, that of whatever works it"),
            Of("commanded_step", Number, TagUse.Internal, "The controller's step", each => each.Step),
            Of("fallback_step", Number, TagUse.Internal, "Held while the heartbeat stands", each => each.FallbackStep),
            Of("valve_step", Number, TagUse.Output, "The step for its valves"),
        ];
    }

    private PlcTag[] OfDetectors() =>
    [
        Each(site.Yard.Radars, "radar_speed", Number, TagUse.Input, "Its reading", n => map.RadarMps[n]),
        Each(site.Yard.Counters, "axle_down", Flag, TagUse.Input, "Rises as an axle passes down the hump"),
        Each(site.Yard.Counters, "axle_up", Flag, TagUse.Input, "Rises as an axle passes back"),
        Each(site.Yard.Counters, "axle_count", Number, TagUse.Internal, "Down less back", n => map.Counters[n].Count),
        Each(site.Yard.Counters, "last_axle_ms", Number, TagUse.Internal, "The clock at the last axle",
            n => map.Counters[n].LastAxleMs),
        One("axle_load", Number, TagUse.Input, "The last axle's, from before axle_weighed rises", map.Scale?.AxleLoadKg),
        One("axle_weighed", Flag, TagUse.Input, "Rises once for each axle that the scale has weighed"),
        One("scale_count", Number, TagUse.Internal, "Axles weighed", map.Scale?.Count),
        Many("free_length", Number, TagUse.Input, "Its gauge's reading",
            site.Yard.Routes.Select(route => ($"track {route.Track}", map.FreeLengthM[route.Index]))),
    ];

    private PlcTag[] OfSwitches() =>
    [
        Each(site.Yard.Switches, "lies_left", Flag, TagUse.Input, "It is detected left", n => map.Switches[n].Left),
        Each(site.Yard.Switches, "lies_right", Flag, TagUse.Input, "It is detected right", n => map.Switches[n].Right),
    ];

    private PlcTag[] OfRequests() =>
    [
        Each(site.Yard.Switches, "zone_clear", Flag, TagUse.Input, "The interlocking's own detection shows it clear"),
        Each(site.Yard.Switches, "switch_on_manual", Flag, TagUse.Input, "Its lever is off automatic"),
        Each(site.Yard.Switches, "switch_request", Number, TagUse.Internal, "0 none, 1 left, 2 right",
            n => map.Switches[n].Request),
        Each(site.Yard.Switches, "ask_left", Flag, TagUse.Output, "For the interlocking, which finishes a throw once begun"),
        Each(site.Yard.Switches, "ask_right", Flag, TagUse.Output, "For the interlocking, which finishes a throw once begun"),
    ];

    private PlcTag[] OfQueue(RouteQueuePoints queue)
    {
        PlcTag Of(string name, string meaning, IEnumerable<Point> points) =>
            Many(name, Number, TagUse.Internal, meaning, points.Select(point => (point.Device, (Point?)point)));
        return
        [
            Of("queued_ticket", "0 for an empty place", queue.Places.Select(place => place.Ticket)),
            Of("queued_cut", "The cut's number in its train", queue.Places.Select(place => place.Cut)),
            Of("queued_track", "0 for no route", queue.Places.Select(place => place.Track)),
            One("queue_is_valid", Flag, TagUse.Internal, "The controller knows the cuts", queue.IsValid),
            One("cut_entered", Flag, TagUse.Input,
                "Rises once as a cut enters the first switch's zone; take next_track in that scan"),
            One("ticket_taken", Number, TagUse.Internal, "The acknowledgement", queue.TicketTaken),
            One("next_cut", Number, TagUse.Output, "The next cut to come; 0 for none"),
            One("next_track", Number, TagUse.Output, "Its track, for the route memory; 0 for none"),
        ];
    }

    private Point? StopInput(string signal) => map.StopInputs.FirstOrDefault(point => point.Signal == signal);

    /// <summary>A point on another link or unit is another device's.</summary>
    private Point? Own(Point? point) => (point?.Link, point?.Unit) == (0, map.ClockMs.Unit) ? point : null;

    private PlcTag One(string name, bool isFlag, TagUse use, string meaning, Point? point = null) =>
        new(name, isFlag, use, meaning, [(point?.Device ?? "", Own(point))]);

    private PlcTag Each(
        IEnumerable<Device> devices, string name, bool isFlag, TagUse use, string meaning, Func<int, Point?>? point = null) =>
        Many(name, isFlag, use, meaning, devices.Select(device => (device.Id, point?.Invoke(device.Index))));

    private PlcTag Many(string name, bool isFlag, TagUse use, string meaning, IEnumerable<(string Device, Point? Point)> all) =>
        new(name, isFlag, use, meaning, [.. all.Select(each => (each.Device, Own(each.Point)))]) { IsArray = true };
}
