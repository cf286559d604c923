namespace HumpControl.Office.Alarms;

/// <param name="DeviceId">Tells whether the index still means the same device.</param>
public sealed record SavedAlarm(
    int Id, Alarm Alarm, int Device, string? DeviceId, int Train, int Cut, int Wagon, int Track, double Value, long SinceUnixMs,
    bool CauseIsOver, AlarmSeen? Seen)
{
    public static SavedAlarm Of(StandingAlarm alarm, Yard yard)
    {
        // An overrun's value changes with every late scan, which is no reason to write the file.
        ControlEvent raised = alarm.Raised;
        double value = raised.Alarm != Alarm.ScanOverrun && double.IsFinite(raised.Value) ? raised.Value : 0;
        return new(
            alarm.Id, raised.Alarm, raised.Device, AlarmText.DeviceOf(raised, yard), raised.Train, raised.Cut, raised.Wagon,
            raised.Track, value, alarm.SinceUnixMs, alarm.CauseIsOver, alarm.Seen);
    }

    /// <summary>Null if the yard file has changed under it.</summary>
    public StandingAlarm? In(Yard yard)
    {
        ControlEvent raised =
            new(EventKind.Alarm, Train, Cut) { Alarm = Alarm, Device = Device, Wagon = Wagon, Track = Track, Value = Value };
        return AlarmText.DeviceOf(raised, yard) == DeviceId
            ? new StandingAlarm(raised, 0, CauseIsOver: CauseIsOver) { Id = Id, SinceUnixMs = SinceUnixMs, Seen = Seen }
            : null;
    }
}
