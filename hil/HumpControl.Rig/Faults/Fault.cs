using HumpControl.Rig.World;

namespace HumpControl.Rig.Faults;

/// <summary>
/// One injection as it happens: it waits for its moment, takes hold, acts after every scan, and is mended. Each call comes
/// after the yard has moved and before the readings go into the registers.
/// </summary>
internal abstract class Fault(Injection injection, FaultContext context)
{
    private const int LongestWaitMs = 90_000;

    private readonly long aimedAtMs = context.Hump.ClockMs;
    private long beganAtMs;

    public Injection Injection => injection;

    public bool HasWaitedTooLong => Hump.ClockMs - aimedAtMs > LongestWaitMs;

    /// <summary>The injection's wagon, by its place in the train as that now is; 0 once it has been set aside.</summary>
    public int VictimWagon { get; set; } = injection.Wagon;

    /// <summary>The readings give a controller cause to foresee an accident, though the fault itself may not show yet.</summary>
    public virtual bool ShowsDanger => false;

    /// <summary>Null once it has ended its run.</summary>
    public Body? Victim => Hump.Traffic.BodyWith(VictimWagon);

    /// <summary>Whether the operator can mend it during a stop.</summary>
    public virtual bool IsMendable => true;

    /// <summary>Null unless the fault puts cuts in one another's places.</summary>
    public virtual int? CutsOutOfPlace => null;

    protected FaultContext Context => context;

    protected Hump Hump => context.Hump;

    protected FieldInputs Readings => Hump.Readings;

    protected double Amount => injection.Amount;

    protected double ElapsedS => (Hump.ClockMs - beganAtMs) / 1000.0;

    /// <summary>Where the victim's front must be, unless the injection says.</summary>
    protected virtual double UsualPlaceM => Victim?.Route.Retarders[0].FromM ?? 0;

    /// <summary>Asked each scan until it says yes.</summary>
    public bool TryBegin()
    {
        if (Victim is not { } victim)
        {
            return false;
        }

        bool isPlaced = Hump.Pushed.FrontOf(victim) >= (injection.AtM ?? UsualPlaceM);
        if (!IsReady(victim) || !isPlaced)
        {
            return false;
        }

        beganAtMs = Hump.ClockMs;
        Begin(victim);
        return true;
    }

    /// <summary>Returns whether the registers now show the fault.</summary>
    public abstract bool Act();

    /// <param name="stopped">The operator is attending to a stop, and will mend the fault at its end.</param>
    public virtual bool IsOver(bool stopped) => !stopped && ElapsedS >= injection.LastsS;

    public virtual void Mend()
    {
    }

    /// <summary>Whether the fault can change how this body is braked.</summary>
    public virtual bool Touches(Body body) => true;

    /// <summary>Whether it bears on a cut that it never touched.</summary>
    public virtual bool Explains(Cut cut) => false;

    /// <summary>Whether an alarm of the right name is about this fault's device.</summary>
    public virtual bool IsMeantBy(in ControlEvent alarm) => true;

    /// <summary>Asked each scan while the fault waits.</summary>
    protected virtual bool IsReady(Body victim) => true;

    protected virtual void Begin(Body victim)
    {
    }
}
