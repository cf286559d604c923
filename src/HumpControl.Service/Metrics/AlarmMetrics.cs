using HumpControl.Control.Faults;
using HumpControl.Office.Alarms;
using HumpControl.Office.Events;
using HumpControl.Office.Orders;

namespace HumpControl.Service.Metrics;

/// <summary>Alarms by kind and by device, and the stops and orders of a shift.</summary>
internal sealed class AlarmMetrics
{
    private readonly Yard yard;
    private readonly CounterSet<Alarm> raised;
    private readonly CounterSet<Device> raisedByDevice;
    private readonly CounterSet<OrderOutcome> orders;
    private readonly CounterSet stops;
    private Mode mode = Mode.Stopped;

    public AlarmMetrics(MetricRegistry served, GaugeSnapshot gauges, Yard yard)
    {
        this.yard = yard;
        ImmutableArray<Series<Alarm>> alarms = Series.Of(
            FaultTable.Rows.SelectMany(row => row.Stopping.Concat(row.Warning)),
            alarm => [("alarm", alarm), ("effect", FaultTable.Stops(alarm) ? "stop" : "warning")]);
        ImmutableArray<Series<Device>> devices = Series.Of<Device>(
            [.. yard.Retarders, .. yard.Radars, .. yard.Counters, .. yard.Switches],
            device =>
            [
                ("kind", device switch { Retarder => "retarder", Radar => "radar", RailSwitch => "switch", _ => "counter" }),
                ("device", device.Id),
            ]);

        served.Gauge("hump_alarms_standing", "The alarms that stand now.", alarms,
            alarm => gauges.Alarms.Count(standing => standing.Raised.Alarm == alarm));
        served.Gauge("hump_alarms_unacknowledged", "The standing alarms that nobody has acknowledged.",
            () => gauges.Alarms.Count(standing => standing.Seen is null));
        served.Gauge("hump_device_alarms_standing", "The alarms that stand about one device.", devices,
            device => gauges.Alarms.Count(standing => AlarmText.SubjectOf(standing.Raised, yard) == device));
        raised = served.CounterSet("hump_alarms_raised_total", "Alarms that have come to stand.", alarms);
        raisedByDevice =
            served.CounterSet("hump_device_alarms_raised_total", "Alarms about one device that have come to stand.", devices);
        stops = served.CounterSet("hump_stops_total", "Times that humping has stopped, by order or for a fault.");
        orders = served.CounterSet(
            "hump_orders_total", "Orders, lists, amendments and acknowledgements from people.",
            Series.Of<OrderOutcome>("outcome"));
    }

    public void Take(OfficeEvent officeEvent)
    {
        switch (officeEvent)
        {
            case AlarmChanged { Stands: true } alarm:
                raised.Add(alarm.Raised.Alarm);
                if (AlarmText.SubjectOf(alarm.Raised, yard) is { } device)
                {
                    raisedByDevice.Add(device);
                }

                break;
            case ModeChanged changed:
                stops.Add((mode, changed.Mode) is (Mode.Humping, Mode.Stopped) ? 1 : 0);
                mode = changed.Mode;
                break;
            case OrderGiven order:
                orders.Add(order.Outcome);
                break;
        }
    }
}
