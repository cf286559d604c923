using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults.Kinds;

/// <summary>A fault of the service or its link, which ends by itself after the amount, in seconds.</summary>
internal abstract class ServiceFault(Injection injection, FaultContext context) : Fault(injection, context)
{
    /// <summary>The fault table's bound on both the age of inputs and the lateness of a scan.</summary>
    protected const double ToleranceS = 0.25;

    public override bool IsMendable => false;

    protected ServiceTrouble Service => Context.Service;

    public override bool IsOver(bool stopped) => ElapsedS >= Amount;
}

/// <param name="pollEveryMs">How often registers still pass.</param>
internal sealed class LinkFault(Injection injection, FaultContext context, int pollEveryMs) : ServiceFault(injection, context)
{
    public override bool Act()
    {
        // The last poll was a scan before the fault began.
        Service.PollEveryMs = pollEveryMs;
        return ElapsedS + Scan.S > ToleranceS;
    }

    public override void Mend() => Service.PollEveryMs = 0;
}

internal sealed class Overrun(Injection injection, FaultContext context) : ServiceFault(injection, context)
{
    public override bool Act()
    {
        Service.IsHalted = true;
        return ElapsedS > ToleranceS || Amount <= ToleranceS;
    }

    public override void Mend() => Service.IsHalted = false;
}

/// <summary>The heartbeat stands until a service manager starts a fresh service.</summary>
internal sealed class TickFailure(Injection injection, FaultContext context) : ServiceFault(injection, context)
{
    public override bool Act()
    {
        Service.IsHalted = true;
        return true;
    }

    public override void Mend() => Service.Restart();
}

/// <summary>The same outage, judged by what the fresh service does once its own registers show movement.</summary>
internal sealed class Restart(Injection injection, FaultContext context) : ServiceFault(injection, context)
{
    private CounterReading[]? atStart;
    private bool hasShown;

    public override bool Act()
    {
        Service.IsHalted = ElapsedS < Amount;
        if (Service.IsHalted)
        {
            return false;
        }

        if (atStart is null)
        {
            Service.Restart();
            atStart = [.. Readings.Counters];
        }

        return hasShown = Readings.PushingSpeedMps > 0 || !Readings.RadarMps.All(double.IsNaN)
            || !Readings.Counters.SequenceEqual(atStart);
    }

    public override bool IsOver(bool stopped) => hasShown || (atStart is not null && Hump.IsStill);
}
