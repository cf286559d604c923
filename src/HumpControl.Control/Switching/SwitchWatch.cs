using HumpControl.Control.Cuts;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Switching;

/// <summary>
/// Holds each switch's detection against what is asked of it and the cuts that are on it. The interlocking throws only a switch
/// that is clear, so only the time for which it surely was counts against it.
/// </summary>
internal sealed class SwitchWatch(Yard yard, Routing routing, AlarmBoard board)
{
    /// <summary>A hump's switch throws in 0.6 to 0.8 s, and its relays take a little more.</summary>
    private const double LongestThrowS = 1.5;

    /// <summary>A switch that has been clear this long should have left its side before the next cut came onto it.</summary>
    private const double LongestStartS = 0.3;

    /// <summary>A zone's ends are not quite where they are drawn.</summary>
    private const double EdgeM = 1;

    private readonly Watch[] watches = new Watch[yard.Switches.Length];

    public void Check(
        ReadOnlySpan<Cut> cuts, SwitchClaim[] claims, FieldInputs field, double durationS, bool hasUnknownAxles,
        FieldOutputs commands)
    {
        foreach (Cut cut in cuts)
        {
            Place(cut, field.AgeMs / 1000.0);
        }

        foreach (RailSwitch railSwitch in yard.Switches)
        {
            ref Watch watch = ref watches[railSwitch.Index];
            (SwitchClaim claim, SwitchReading reading) = (claims[railSwitch.Index], field.Switches[railSwitch.Index]);
            if (watch is { Carried: { } carried, HadLain: true } && reading != watch.Reading)
            {
                board.Raise(carried.Event(Alarm.SwitchMoved) with { Device = railSwitch.Index }, commands);
            }

            // After a gap the heartbeat may have stood, and the request counted for nothing.
            bool isAnew = claim.Request != watch.Request || durationS * 1000 > IPolicy.StaleMs;
            double clearS = watch.MayBeHeld || hasUnknownAxles ? 0 : durationS;
            (watch.Request, watch.Reading) = (claim.Request, reading);
            watch.MovingS = isAnew || reading != SwitchReading.Moving ? 0 : watch.MovingS + durationS;
            watch.UnheededS = isAnew || !watch.LiesWrong ? 0 : watch.UnheededS + clearS;
            bool hasFailed = HasFailed(railSwitch, watch, claim.Cut, (field.AgeMs + field.CommandTripMs) / 1000.0);
            board.Set(Alarm.SwitchFailed, hasFailed, commands, railSwitch.Index, about: claim.Cut?.Event(EventKind.Alarm));
            (watch.HadLain, watch.MayBeHeld, watch.Carried) =
                (watch.Carried is not null && reading != SwitchReading.Moving, false, null);
        }
    }

    private static bool IsPlaced(Cut cut) => cut.State is CutState.Rolling or CutState.Pushed;

    /// <summary>It stands until the switch lies as needed, or is not needed. A route memory may throw late.</summary>
    private bool HasFailed(RailSwitch railSwitch, in Watch watch, Cut? due, double onWireS)
    {
        bool stood = board.Stands(Alarm.SwitchFailed, railSwitch.Index);
        if (watch.Reading == SwitchReading.Moving)
        {
            return (watch.Request != SwitchRequest.None || watch.MayBeHeld) && (stood || watch.MovingS - onWireS > LongestThrowS);
        }

        bool isReached = due is not null && IsPlaced(due) && due.FirstAxleAtM > railSwitch.LockedFromM;
        return watch.LiesWrong && ((isReached && watch.UnheededS - onWireS > LongestStartS)
            || (routing == Routing.Switches && (stood || watch.UnheededS - onWireS > LongestThrowS)));
    }

    private void Place(Cut cut, double ageS)
    {
        Progress progress = cut.Progress;
        double doubtM = EdgeM + 2 * cut.Filter.PlaceSdM;
        bool isPlaced = IsPlaced(cut);
        double lastAxleM = isPlaced ? cut.LastAxleAtM - doubtM
            : progress.OpenCounter > 0 ? cut.Route.Counters[progress.OpenCounter - 1].AtM
            : double.NegativeInfinity;
        foreach ((RailSwitch railSwitch, _) in cut.IsOnHump ? cut.Route.Turnouts.AsSpan() : [])
        {
            ref Watch watch = ref watches[railSwitch.Index];
            watch.MayBeHeld |=
                lastAxleM < railSwitch.LockedToM && (cut.IsLost || cut.FirstAxleAtM + doubtM > railSwitch.LockedFromM);
            if (isPlaced && cut.FirstAxleAtM - cut.SpeedMps * ageS - 2 * doubtM > railSwitch.LockedFromM
                && cut.LastAxleAtM + 2 * doubtM < railSwitch.LockedToM)
            {
                watch.Carried = cut;
            }
        }
    }

    private struct Watch
    {
        // At the last look. It had lain to one side under a cut.
        public SwitchRequest Request;
        public SwitchReading Reading;
        public bool HadLain;

        // Since the request last changed: showing neither side, and showing the other side while clear.
        public double MovingS;
        public double UnheededS;

        // Within one scan: an axle may be in its zone; and the cut that surely is.
        public bool MayBeHeld;
        public Cut? Carried;

        public readonly bool LiesWrong =>
            (Request, Reading) is (SwitchRequest.Left, SwitchReading.Right) or (SwitchRequest.Right, SwitchReading.Left);
    }
}
