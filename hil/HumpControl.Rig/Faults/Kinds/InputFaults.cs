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

    public override bool Touches(Body body) => Injection.Kind.Stops;
}

/// <summary>
/// The air leaks away, and every retarder's force with it, down to the amount. The input is set from the start.
/// </summary>
internal sealed class LowAir(Injection injection, FaultContext context) : Fault(injection, context)
{
    private const double AlarmShare = 0.85, LeakingS = 40;

    public override bool Act()
    {
        (Readings.LowAir, Hump.Beams.AirShare) = (true, Amount + (AlarmShare - Amount) * Math.Exp(-ElapsedS / LeakingS));
        return true;
    }

    public override void Mend() => (Readings.LowAir, Hump.Beams.AirShare) = (false, 1);
}

/// <summary>
/// The nearest wagons in the track that will be left alone longest lose their shoes, and come back at the amount, in m/s. Their
/// gauge shows that once they have gone further than any rebound, and over two of its steps.
/// </summary>
internal sealed class RunningBack(Injection injection, FaultContext context) : Fault(injection, context)
{
    private const double ShowsAfterM = 40, LeastFreeM = 150;

    /// <summary>Wagons that have run up a counter-slope come back about this far from its foot.</summary>
    private const double ReboundM = 125;

    private Route? route;
    private double fromM;

    public override bool IsMendable => false;

    private StandingGroup? Group => route is null ? null : Hump.Bowl.Nearest(route);

    public override bool Act()
    {
        Group!.SpeedMps = -Amount;
        double stepM = Context.Site.Sensors.GaugeStepM, showsAfterM = ShowsAfterM + 2 * stepM;
        return fromM - Group.RearM > showsAfterM + (Hump.HasCutsToPush ? 0 : Math.Max(stepM, ShowsAfterM / 2))
            && Group.RearM < route!.FootM - ReboundM;
    }

    public override bool IsOver(bool stopped) =>
        Group is not { IsSecured: false }
            || Hump.Traffic.Bodies.Exists(body => body.Route == route && body.FrontM > route.Positions[^1].FromM);

    public override bool Touches(Body body) => body.Route == route;

    public override bool IsMeantBy(in ControlEvent alarm) => alarm.Track == route?.Track;

    protected override bool IsReady(Body victim)
    {
        route = Context.Site.Yard.Routes
            .Where(each => Hump.Bowl.FreeLengthM(each) > LeastFreeM && Hump.Bowl.Nearest(each) is not null
                && !Context.Orders.IsClosed(each))
            .MaxBy(each => (uint)Hump.Traffic.Bodies.FindIndex(body => body.Route == each));
        return route is not null;
    }

    protected override void Begin(Body victim) => (fromM, Group!.IsSecured, Group.LooseS) = (Group.RearM, false, 0);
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
