using HumpControl.Control.Faults;

namespace HumpControl.Office.Alarms;

/// <summary>An alarm's event in the yard's own terms.</summary>
public static class AlarmText
{
    public static FaultRow? RowOf(Alarm alarm) => FaultTable.Rows.ElementAtOrDefault(FaultTable.RankOf(alarm));

    /// <summary>Null if the alarm is not about a device.</summary>
    public static string? DeviceOf(in ControlEvent raised, Yard yard) => SubjectOf(raised, yard)?.Id;

    /// <inheritdoc cref="DeviceOf"/>
    public static Device? SubjectOf(in ControlEvent raised, Yard yard)
    {
        IEnumerable<Device> kind = raised.Alarm switch
        {
            Alarm.RadarFailed => yard.Radars,
            Alarm.CounterFailed or Alarm.CutRollingBack => yard.Counters,
            Alarm.RetarderWeak or Alarm.RetarderStrong or Alarm.RetarderSlow or Alarm.RetarderManual or Alarm.RetarderStuck
                or Alarm.RetarderFouled or Alarm.WheelsSlipping =>
                yard.Retarders,
            Alarm.SwitchFailed or Alarm.SwitchMoved => yard.Switches,
            _ => [],
        };
        return kind.ElementAtOrDefault(raised.Device);
    }

    public static string Describe(in ControlEvent raised, Yard yard)
    {
        string?[] parts =
        [
            raised.Alarm.ToString(),
            DeviceOf(raised, yard),
            raised.Train == 0 ? null : raised.Cut == 0 ? $"train {raised.Train}" : $"train {raised.Train} cut {raised.Cut}",
            raised.Wagon > 0 ? $"wagon {raised.Wagon}" : null,
            raised.Track > 0 ? $"track {raised.Track}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
