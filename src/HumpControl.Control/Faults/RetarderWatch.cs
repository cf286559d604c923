using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Faults;

/// <summary>Holds each retarder's read-back against its commands, and decides how much the plans may ask of it.</summary>
internal sealed class RetarderWatch(
    Yard yard, ControlSettings settings, Calibration calibration, Restrictions restrictions, AlarmBoard board)
{
    // A retarder is weak below the first share of its type's friction, and is well again above the second.
    private const double WeakStrength = 0.55, SoundStrength = 0.7;

    /// <summary>One that was dangerously strong is well again below this.</summary>
    private const double TolerableStrength = 1.2;

    private readonly double emptyWheelLoadN = yard.EmptyWheelLoadN;

    /// <param name="guardAssumesEmpty">The guard is treating every axle as an empty wagon's.</param>
    public void Check(FieldInputs field, bool guardAssumesEmpty, FieldOutputs commands)
    {
        commands.YardStatus.IsShadow = settings.IsShadow;
        foreach (Retarder retarder in FieldWatch.IsStale(field) ? [] : yard.Retarders.AsSpan())
        {
            int index = retarder.Index;
            (RetarderModel model, RetarderReading reading) = (calibration.Of(retarder), field.Retarders[index]);
            bool isLockedOut = restrictions.IsLockedOut(retarder), isManual = reading.Manual && !settings.IsShadow;
            bool isStuck = (model.ReadBack.ShowsStuck || (model.ReadBack.IsContradicted && !reading.Manual)) && !isLockedOut;
            bool isWeak = !reading.Healthy
                || model.Strength.Mean < (board.Stands(Alarm.RetarderWeak, index) ? SoundStrength : WeakStrength);
            bool isStrong = model.Strength.Mean
                > (board.Stands(Alarm.RetarderStrong, index) ? TolerableStrength : RetarderCondition.DangerousStrength);
            board.Set(Alarm.RetarderManual, isManual, commands, index);
            board.Set(Alarm.RetarderStuck, isStuck, commands, index);
            board.Set(Alarm.RetarderSlow, model.ReadBack.IsSlow && !isStuck, commands, index);
            board.Set(Alarm.RetarderWeak, isWeak, commands, index);
            board.Set(Alarm.RetarderStrong, isStrong, commands, index);

            // Shoes that may open late are kept on a step that is safe for whatever comes next.
            double lightestN = model.Condition.AsFeltN(emptyWheelLoadN);
            bool isOutOfUse = isManual || !reading.Healthy || isLockedOut || model.ReadBack.ClosedTooLongS > 0;
            int mostStep = model.ReadBack.IsSlow ? yard.FallbackStep(retarder.Type, lightestN)
                : guardAssumesEmpty ? retarder.Type.StaticStep(lightestN, yard.Limits.WheelOnShoe) : retarder.Type.TopStep;
            calibration.Allow(retarder, isOutOfUse ? 0 : mostStep);
        }
    }

    public bool IsAnyFailedOn(Route route)
    {
        foreach (Retarder retarder in route.Retarders)
        {
            RetarderModel model = calibration.Of(retarder);
            if (model.MostStep == 0 || model.ReadBack.IsSlow || model.IsFouled
                || board.Stands(Alarm.RetarderWeak, retarder.Index))
            {
                return true;
            }
        }

        return false;
    }
}
