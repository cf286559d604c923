using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <param name="Strength">Multiplies the shoes' force.</param>
/// <param name="Lag">Multiplies their lags.</param>
/// <param name="HeldStep">Where they go, whatever is commanded.</param>
internal sealed record Defect(double Strength = 1, double Lag = 1, int? HeldStep = null, bool IsManual = false)
{
    public static Defect None { get; } = new();
}

/// <summary>The yard's retarders as machines: their shoes follow the commands with a lag, and their valves wear.</summary>
internal sealed class Beams(TrueSite site, RetarderReading[] readings)
{
    private const int QuickReversalMs = 500;

    /// <summary>The share of the friction that fresh oil takes, and the share of that which outlasts each clean wagon.</summary>
    private const double FreshOil = 0.75, OilKept = 0.85;

    private readonly Beam[] beams = [.. site.Yard.Retarders.Select(retarder => new Beam(retarder, site.HasShoesAsBuilt))];
    private readonly Departures lags = site.DeparturesFor(Purpose.Lags);
    private readonly int[] commanded = new int[site.Yard.Retarders.Length];
    private readonly List<Beam> moving = [];

    /// <summary>By retarder index: the mean force over the present scan.</summary>
    public double[] ForceN { get; } = new double[site.Yard.Retarders.Length];

    /// <summary>The share of every force that the air pressure leaves.</summary>
    public double AirShare
    {
        get;
        set
        {
            field = value;
            moving.AddRange([.. beams.Except(moving)]);
        }
    } = 1;

    public IEnumerable<Retarder> Fouled => beams.Where(beam => beam.Oil > 0).Select(beam => beam.Retarder);

    public long StepChanges { get; private set; }

    public long QuickReversals { get; private set; }

    public long ChangesOf(Retarder retarder) => beams[retarder.Index].Changes;

    /// <summary>The last command, and when it was given.</summary>
    public (int Step, long AtMs) CommandOf(Retarder retarder) => (beams[retarder.Index].Step, beams[retarder.Index].ChangedAtMs);

    public bool IsEmpty(Retarder retarder) => beams[retarder.Index].Inside.Count == 0;

    public bool IsSettled(Retarder retarder) => beams[retarder.Index].IsSettled;

    /// <summary>It is stuck or on manual, so that no command moves it.</summary>
    public bool IsHeld(Retarder retarder) => beams[retarder.Index].Defect.HeldStep is not null;

    public void Set(Retarder retarder, Defect defect)
    {
        beams[retarder.Index].Defect = defect;
        Drive(beams[retarder.Index]);
    }

    public void Advance(ReadOnlySpan<int> steps, long clockMs)
    {
        for (int index = steps.CommonPrefixLength(commanded); index < steps.Length; index++)
        {
            if (steps[index] != commanded[index])
            {
                commanded[index] = steps[index];
                Command(beams[index], steps[index], clockMs);
            }
        }

        for (int place = moving.Count - 1; place >= 0; place--)
        {
            Beam beam = moving[place];
            int index = beam.Retarder.Index;
            if (beam.IsSettled)
            {
                moving.RemoveAt(place);
            }

            ForceN[index] = AirShare * beam.Defect.Strength * (beam.Built?.Advance(Scan.S) ?? beam.Drawn.Advance(Scan.S));
            beam.ReachedStep = beam.Built?.SwitchedStep ?? (beam.IsSettled ? beam.DrivenStep : beam.ReachedStep);
            readings[index] = readings[index] with { Step = site.EchoesCommands ? beam.EchoedStep : beam.ReachedStep };
        }
    }

    /// <summary>The share of their friction that its shoes have, for the oil on them.</summary>
    public double FrictionLeft(Retarder retarder) => 1 - beams[retarder.Index].Oil;

    /// <summary>Shoes that have closed on a wagon take oil from its wheels, or wipe a little off on them.</summary>
    public void Rub(Retarder retarder, bool isOiled) =>
        beams[retarder.Index].Oil = isOiled ? FreshOil : OilKept * beams[retarder.Index].Oil;

    public void Clean(Retarder retarder) => beams[retarder.Index].Oil = 0;

    public Passage Enter(Retarder retarder, double speedMps, long clockMs)
    {
        Beam beam = beams[retarder.Index];
        var passage =
            new Passage(retarder, speedMps)
            {
                Steps = { beam.Step },
                Braked = beam.DrivenStep > 0 || beam.ForceN > 0,
                EnteredAtMs = clockMs,
                Strength = IsHeld(retarder) ? 0 : AirShare * beam.Defect.Strength,
            };
        beam.Inside.Add(passage);
        return passage;
    }

    public void Leave(Passage passage) => beams[passage.Retarder.Index].Inside.Remove(passage);

    private void Command(Beam beam, int asked, long clockMs)
    {
        int step = Math.Clamp(asked, 0, beam.Retarder.Type.TopStep), direction = Math.Sign(step - beam.Step);
        if (direction == 0)
        {
            return;
        }

        StepChanges++;
        QuickReversals += direction == -beam.Direction && clockMs - beam.ChangedAtMs < QuickReversalMs ? 1 : 0;
        (beam.Step, beam.Direction, beam.ChangedAtMs, beam.Changes) = (step, direction, clockMs, beam.Changes + 1);
        foreach (Passage passage in beam.Inside)
        {
            passage.Steps.Add(step);
        }

        Drive(beam);
    }

    private void Drive(Beam beam)
    {
        TrueRetarder truth = site.Retarders[beam.Retarder.Index];
        double lag = beam.Defect.Lag, forceN = beam.Retarder.Type.ForceN(beam.DrivenStep) * truth.ForceFactor(beam.DrivenStep);
        if (beam.Built is { } shoes)
        {
            lag *= lags.NormalFactor(TrueSite.CommandLagSd);
            shoes.Command(beam.DrivenStep, forceN, lag * truth.ApplyS, lag * truth.ReleaseS);
        }
        else
        {
            beam.Drawn.Command(forceN, lag * truth.ApplyS, lag * truth.ReleaseS);
        }

        if (!moving.Contains(beam))
        {
            moving.Add(beam);
        }

        foreach (Passage passage in beam.Inside)
        {
            passage.Braked |= beam.DrivenStep > 0;
        }
    }

    private sealed class Beam(Retarder retarder, bool isAsBuilt)
    {
        public readonly Retarder Retarder = retarder;
        public readonly List<Passage> Inside = [];
        public readonly FirstOrderShoes? Built = isAsBuilt ? new() : null;
        public Shoes Drawn;
        public double Oil;
        public int ReachedStep;
        public int Step;
        public int Direction;
        public long ChangedAtMs;
        public long Changes;
        public Defect Defect = Defect.None;

        public int DrivenStep => Defect.HeldStep ?? Step;

        public int EchoedStep => Defect.IsManual ? DrivenStep : Step;

        public bool IsSettled => Built?.IsSettled ?? Drawn.IsSettled;

        public double ForceN => Built?.ForceN ?? Drawn.ForceN;
    }
}
