using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults.Kinds;

/// <summary>A fault that is one flag, and shows as soon as it is set.</summary>
internal sealed class FlagFault(
    Injection injection, FaultContext context, Action<FaultContext, bool> set) : Fault(injection, context)
{
    public override bool Act()
    {
        set(Context, true);
        return true;
    }

    public override void Mend() => set(Context, false);
}

/// <summary>The scale weighs nothing, and its count stands.</summary>
internal sealed class StaleScale(Injection injection, FaultContext context) : Fault(injection, context)
{
    private ScaleReading last;

    protected override double UsualPlaceM => 0;

    public override bool Act()
    {
        Readings.Scale = last with { IsStale = true };
        return true;
    }

    public override void Mend() => Readings.Scale = last;

    public override bool Touches(Body body) => body.RearM <= Context.Site.Yard.Scale?.AtM;

    protected override void Begin(Body victim) => last = Readings.Scale;
}

internal sealed class StaleWeather(Injection injection, FaultContext context) : Fault(injection, context)
{
    private Weather last;

    public override bool Act()
    {
        (Readings.Weather, Readings.WeatherIsStale) = (last, true);
        return true;
    }

    public override void Mend() => Readings.WeatherIsStale = false;

    protected override void Begin(Body victim) => last = Readings.Weather;
}

/// <summary>The gauge of the victim's track gives no signal.</summary>
internal sealed class StaleFreeLength(Injection injection, FaultContext context) : Fault(injection, context)
{
    private Route route = context.Site.Yard.Routes[0];

    public override bool Act()
    {
        Readings.FreeLengthM[route.Index] = double.NaN;
        return true;
    }

    public override bool Touches(Body body) => body.Route == route;

    public override bool IsMeantBy(in ControlEvent alarm) => alarm.Track == route.Track;

    protected override void Begin(Body victim) => route = victim.Route;
}

/// <summary>A stop button is pressed, and the driver keeps his speed for the amount, in seconds.</summary>
internal sealed class RunawayTrain(Injection injection, FaultContext context) : Fault(injection, context)
{
    private double stoppingS;

    public override bool Act()
    {
        (Readings.StopInput, Hump.Pushed.IgnoresSignals) = (true, ElapsedS < Amount);
        return ElapsedS > stoppingS && Readings.PushingSpeedMps > 0;
    }

    public override bool IsOver(bool stopped) => !stopped && ElapsedS >= Amount;

    public override void Mend() => (Readings.StopInput, Hump.Pushed.IgnoresSignals) = (false, false);

    protected override bool IsReady(Body victim) => Hump.HasCutsToPush && Hump.Pushed.SpeedMps > 0;

    protected override void Begin(Body victim) => stoppingS = 1 + Hump.Pushed.SpeedMps / Locomotive.StoppingMps2;
}
