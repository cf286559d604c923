using HumpControl.Control.Guarding;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Guarding.Tests;

/// <summary>A guard that is asked for the top step in every scan, with inputs set by hand.</summary>
internal sealed class Bench
{
    // A 22 t gondola has coefficients of 3.70, 1.85, 1.23 and 0.93 on the four steps, and they go as the axle load.
    // Against the limit of 1.2, that gives these steps. An unknown axle is an 18 t empty's: 3.03, 1.51, 1.01.
    public const double HeavyT = 92;
    public const double LightT = 22;
    public const int HeavyStep = 4;
    public const int LightStep = 3;
    public const int UnknownStep = 2;

    /// <summary>Against twice the limit.</summary>
    public const int EmptyFallback = 1;

    private int trains;

    public Bench(TinyYard plan = null, ControlSettings settings = null)
    {
        Yard = (plan ?? new TinyYard()).Build();
        (Guard, Commands) = (new Guard(Yard, settings ?? new ControlSettings()), new FieldOutputs(Yard));
        Field = new FieldInputs(Yard) { ClockMs = 100_000, Scale = new ScaleReading(500, 0) };
        Array.Fill(Field.Counters, new CounterReading(70, 0));
        Show(SwitchReading.Left);
    }

    public Yard Yard { get; }

    public Guard Guard { get; }

    public FieldInputs Field { get; }

    public FieldOutputs Commands { get; }

    public int Left => Commands.Steps[0];

    public int Right => Commands.Steps[1];

    public int Fallback => Commands.FallbackSteps[0];

    /// <summary>No scale, so that a step shows which listed wagon the guard takes an axle for.</summary>
    public static Bench TrustingTheList(TinyYard plan = null) =>
        new((plan ?? new TinyYard()) with { ScaleM = null }, new ControlSettings { TrustListMasses = true });

    public ListedWagon Wagon(double tonnes, int track = 1, Handling handling = Handling.Normal) =>
        new("1", new Wagon(WagonType.Gondola, 1000 * tonnes), Yard.RouteTo(track), handling);

    public Bench Wait(int ms = IPolicy.ScanMs)
    {
        Field.ClockMs += ms;
        Array.Fill(Commands.Steps, 4);
        Array.Fill(Commands.FallbackSteps, 4);
        Guard.Limit(Field, Commands);
        (Field.Train, Field.Order) = (null, Order.None);
        return this;
    }

    public Bench List(params ListedWagon[] wagons)
    {
        Field.Train = new Train(++trains, new HumpList("test", [.. wagons]));
        return Wait();
    }

    /// <summary>Gondolas for the left track.</summary>
    public Bench List(params double[] tonnes) => List([.. tonnes.Select(each => Wagon(each))]);

    public Bench Give(Order order, int afterMs = IPolicy.ScanMs)
    {
        Field.Order = order;
        return Wait(afterMs);
    }

    public Bench Show(SwitchReading reading)
    {
        Array.Fill(Field.Switches, reading);
        return Wait();
    }

    /// <summary>Changes a counter's reading for the next scan.</summary>
    public Bench Add(string counter, int axles, long? atMs = null)
    {
        ref CounterReading reading = ref Field.Counters[Yard.Counters.Single(each => each.Id == counter).Index];
        reading = new CounterReading(reading.Count + axles, atMs ?? Field.ClockMs + IPolicy.ScanMs);
        return this;
    }

    /// <summary>Changes the scale's reading for the next scan, to an axle of a gondola of this mass.</summary>
    public Bench Load(double tonnes, int axles = 1)
    {
        Field.Scale = Field.Scale with { Count = Field.Scale.Count + axles, AxleLoadKg = 1000 * tonnes / 4 };
        return this;
    }

    /// <summary>Counts axles at each counter in turn, one in a scan; backwards if their number is negative.</summary>
    public Bench Pass(int axles, params string[] counters)
    {
        foreach (string counter in counters.SelectMany(each => Enumerable.Repeat(each, Math.Abs(axles))))
        {
            Add(counter, Math.Sign(axles)).Wait();
        }

        return this;
    }

    /// <summary>Takes a gondola over the first counter and the scale, and then past these counters.</summary>
    public Bench Hump(double weighsT, params string[] counters)
    {
        for (int axle = 0; axle < 4; axle++)
        {
            Pass(1, "C4").Load(weighsT).Wait();
        }

        return Pass(4, counters);
    }

    public Bench IntoLeft(double weighsT) => Hump(weighsT, "C20", "C32", "L57");

    public Bench Through(double weighsT) => IntoLeft(weighsT).Pass(4, "L89");
}
