using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults.Kinds;

/// <summary>A fault of a switch that only a controller which asks for the routes is bound to find.</summary>
internal abstract class SwitchFault(Injection injection, FaultContext context) : DeviceFault<RailSwitch>(injection, context)
{
    /// <summary>Twice the time of a throw.</summary>
    protected const double OverdueS = 2 * Interlocking.ThrowMs / 1000.0;

    protected override double UsualPlaceM => double.NegativeInfinity;

    protected Interlocking Interlocking => Hump.Interlocking;
}

/// <summary>The switch stays where it lies. A route memory may throw late, so there it shows only as a cut goes astray.</summary>
internal sealed class JammedSwitch(Injection injection, FaultContext context) : SwitchFault(injection, context)
{
    private double unheededS;

    public override bool Act()
    {
        bool isUnheeded = Interlocking.ShouldThrow(Device);
        bool shows = unheededS > OverdueS && (Interlocking.Routing == Routing.Switches
            ? isUnheeded
            : Interlocking.DueAt(Device)?.FirstAxleM >= Device.LockedFromM);
        unheededS = isUnheeded ? unheededS + Scan.S : 0;
        return shows;
    }

    public override void Mend() => Interlocking.Failing.Remove((Device, null));

    protected override bool IsReady(Body victim) => SwitchFailure.MustThrowFor(victim, Device, Hump.Traffic);

    protected override void Begin(Body victim) => Interlocking.Failing.Add((Device, null));
}

/// <summary>The switch shows neither side. It shows as a fault once that has outlasted a throw with a cut on its way.</summary>
internal sealed class UndetectedSwitch(Injection injection, FaultContext context) : SwitchFault(injection, context)
{
    public override bool Act()
    {
        Readings.Switches[Device.Index] = SwitchReading.Moving;
        return ElapsedS > OverdueS && Interlocking.DueAt(Device) is { } due && (due.FrontM > 0 || due == Victim)
            && due.FirstAxleM < Device.LockedFromM;
    }

    public override void Mend() => Interlocking.Show(Device);
}

/// <summary>The switch shows neither side for the amount, in seconds, under the victim, which keeps its way.</summary>
internal sealed class MovingSwitch(Injection injection, FaultContext context) : SwitchFault(injection, context)
{
    public override bool Act()
    {
        Readings.Switches[Device.Index] = SwitchReading.Moving;
        return true;
    }

    public override bool IsOver(bool stopped) => ElapsedS >= Amount;

    public override void Mend() => Interlocking.Show(Device);

    protected override bool IsReady(Body victim) =>
        Interlocking.DueAt(Device) == victim && victim.FirstAxleM > Device.MiddleM && victim.LastAxleM < Device.MiddleM;
}
