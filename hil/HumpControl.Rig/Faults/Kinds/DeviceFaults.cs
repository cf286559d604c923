using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults.Kinds;

/// <summary>A fault of one device beside the line, which touches the cuts that are passing it.</summary>
internal abstract class DeviceFault<T>(Injection injection, FaultContext context) : Fault(injection, context)
    where T : Device
{
    protected T Device { get; } = injection.DeviceAs<T>();

    protected override double UsualPlaceM => DevicePlaces.Of(Device).FromM;

    public override bool Touches(Body body) =>
        DevicePlaces.IsOn(body.Route, Device) && body.FrontM >= DevicePlaces.Of(Device).FromM
        && body.RearM <= DevicePlaces.Of(Device).ToM;

    public override bool IsMeantBy(in ControlEvent alarm) => alarm.Alarm == Alarm.BrakingShort || alarm.Device == Device.Index;
}

/// <param name="falsify">Gives what is shown from the true reading, the first true reading and the amount.</param>
internal sealed class RadarFault(Injection injection, FaultContext context, Func<double, double, double, double> falsify)
    : DeviceFault<Radar>(injection, context)
{
    private double firstMps;

    private ref double ReadMps => ref Readings.RadarMps[Device.Index];

    public override bool Act()
    {
        double trueMps = ReadMps;
        ReadMps = Math.Max(0, falsify(trueMps, firstMps, Amount));
        return double.IsNaN(ReadMps) ? !double.IsNaN(trueMps) && 1000 * ElapsedS >= Context.Site.Sensors.LongestRadarGapMs
            : double.IsNaN(trueMps) ? !Hump.Instruments.HasSpeedToShow(Device)
            : Math.Abs(ReadMps - trueMps) > Context.Site.Sensors.Radars[Device.Index].ToleranceMps;
    }

    protected override bool IsReady(Body victim) => !double.IsNaN(ReadMps);

    protected override void Begin(Body victim) => firstMps = ReadMps;
}

internal enum Miscount
{
    Misses,
    Adds,
    Restarts,
    Dead,
}

/// <summary>It strikes as an axle passes. The count stays out by what was lost or added, mended or not.</summary>
internal sealed class CounterFault(Injection injection, FaultContext context, Miscount miscount)
    : DeviceFault<AxleCounter>(injection, context)
{
    /// <summary>A false axle is an echo of a true one.</summary>
    private const double EchoS = 0.1;

    private CounterReading? before;
    private CounterReading? latest;
    private bool isDone;

    private ref CounterReading Reading => ref Readings.Counters[Device.Index];

    public override bool Act()
    {
        if (miscount == Miscount.Adds && ElapsedS < EchoS)
        {
            return false;
        }

        Reading = miscount switch
        {
            Miscount.Adds => new CounterReading(Reading.Count + 1, Hump.ClockMs),
            Miscount.Restarts => Reading with { Count = 0 },
            _ => before.GetValueOrDefault(),
        };
        isDone = miscount != Miscount.Dead;
        return true;
    }

    public override bool IsOver(bool stopped) => isDone || base.IsOver(stopped);

    protected override bool IsReady(Body victim)
    {
        (before, latest) = (latest, Reading);
        return before is not null && before != latest;
    }
}

internal enum RetarderTrouble
{
    Weak,

    /// <summary>Weak, and its health bit says so.</summary>
    Unhealthy,
    Slow,
    Manual,
    Stuck,
}

internal sealed class RetarderFault(
    Injection injection, FaultContext context, RetarderTrouble trouble) : DeviceFault<Retarder>(injection, context)
{
    private const double ApproachM = 20;

    /// <summary>Null unless the fault can show only in a cut's speed.</summary>
    private OverbrakingWatch? overbraking;

    protected override double UsualPlaceM => Device.FromM - ApproachM;

    private ref RetarderReading Reading => ref Readings.Retarders[Device.Index];

    public override bool Act()
    {
        if (overbraking is not null)
        {
            return overbraking.Shows();
        }

        (double applyS, double releaseS) = Context.Site.SlowestReadBack(Device);
        (int step, long givenAtMs) = Hump.Beams.CommandOf(Device);
        bool Lags(double lagS) => Hump.ClockMs - givenAtMs > 1000 * lagS + Scan.Ms;
        bool staysClosed = Reading.Step > step && Lags(releaseS);
        return trouble switch
        {
            RetarderTrouble.Stuck => staysClosed,
            RetarderTrouble.Slow => staysClosed || (Reading.Step < step && Lags(applyS)),
            RetarderTrouble.Weak => Reading.Step > 0 && !Hump.Beams.IsEmpty(Device),
            _ => true,
        };
    }

    public override bool IsOver(bool stopped) => base.IsOver(stopped) && Hump.Beams.IsEmpty(Device);

    public override void Mend()
    {
        Hump.Beams.Set(Device, Defect.None);
        Reading = Reading with { Healthy = true, Manual = false };
    }

    protected override bool IsReady(Body victim) =>
        trouble != RetarderTrouble.Stuck || (Reading.Step > 0 && Hump.Beams.IsSettled(Device));

    protected override void Begin(Body victim)
    {
        bool isHidden = Context.Site.EchoesCommands && trouble is RetarderTrouble.Stuck or RetarderTrouble.Slow;
        overbraking = isHidden ? new OverbrakingWatch(Context, Device) : null;
        Hump.Beams.Set(Device, trouble switch
        {
            RetarderTrouble.Slow => new Defect(Lag: Amount),
            RetarderTrouble.Manual => new Defect(HeldStep: (int)Math.Round(Amount * Device.Type.TopStep), IsManual: true),
            RetarderTrouble.Stuck => new Defect(HeldStep: Reading.Step),
            _ => new Defect(Strength: Amount),
        });
        Reading = Reading with { Healthy = trouble != RetarderTrouble.Unhealthy, Manual = trouble == RetarderTrouble.Manual };
    }
}
