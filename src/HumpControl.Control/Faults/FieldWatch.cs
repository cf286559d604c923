using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Faults;

/// <summary>The faults that show in the inputs themselves, with no need to know where any cut is.</summary>
internal sealed class FieldWatch(Yard yard, ControlSettings settings, WindEstimate wind, AlarmBoard board, ModeMachine mode)
{
    private const double DriverReactionS = 4;
    private const double StandingMps = 0.05;

    private double? mustStandByS;

    /// <summary>A pushing speed that is no number leaves the train's place unknown, as old readings do.</summary>
    public static bool IsStale(FieldInputs field) => field.AgeMs > IPolicy.StaleMs || !double.IsFinite(field.PushingSpeedMps);

    public static bool TrainStands(FieldInputs field) => Math.Abs(field.PushingSpeedMps) <= StandingMps;

    public void Check(FieldInputs field, FieldOutputs commands)
    {
        board.Set(Alarm.StaleInputs, IsStale(field), commands);
        board.Set(Alarm.StorageFailed, field.StorageFailed, commands);
        if (field.LateMs >= IPolicy.ScanMs)
        {
            Alarm late = field.LateMs > IPolicy.StaleMs ? Alarm.ScanStalled : Alarm.ScanOverrun;
            board.Raise(new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = late, Value = field.LateMs / 1000.0 }, commands);
        }

        if (IsStale(field))
        {
            return;
        }

        board.Set(Alarm.StopInput, field.StopInput, commands);
        board.Set(Alarm.LowAir, field.LowAir, commands);
        board.Set(Alarm.ScaleStale, settings.HasScale && yard.Scale is not null && field.Scale.IsStale, commands);
        board.Set(Alarm.WeatherStale, settings.HasWeatherStation ? field.WeatherIsStale : wind.HasLapsed, commands);
        for (int index = 0; settings.HasFreeLengthGauges && index < yard.Routes.Length; index++)
        {
            board.Set(Alarm.FreeLengthStale, double.IsNaN(field.FreeLengthM[index]), commands, index, yard.Routes[index].Track);
        }

        WatchTrain(field, commands);
    }

    private void WatchTrain(FieldInputs field, FieldOutputs commands)
    {
        double nowS = field.ClockMs / 1000.0;
        bool mustStop = mode.Current == Mode.Stopped && !settings.IsShadow && field.PushingSpeedMps > StandingMps;
        mustStandByS = mustStop
            ? mustStandByS ?? nowS + DriverReactionS + field.PushingSpeedMps / CutStatus.TrainStoppingMps2
            : null;
        board.Set(Alarm.TrainNotStopping, nowS > mustStandByS, commands);
    }
}
