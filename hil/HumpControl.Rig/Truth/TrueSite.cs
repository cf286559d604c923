namespace HumpControl.Rig.Truth;

/// <summary>What is hidden about the yard itself, and holds for a whole run.</summary>
internal sealed class TrueSite
{
    public const double CommandLagSd = 0.08;

    private const double LagSpread = 0.15;
    private const double TrackResistanceSdNPerKn = 0.15;
    private const double PlanFactorSd = 0.35;
    private const double FrictionSd = 0.15;
    private const double MostFrictionError = 0.3;

    private readonly int mostSections;

    public TrueSite(Yard yard, Day day, long seed, YardErrors errors, FittedHump? fitted = null, double errorScale = 1)
    {
        // A recording's wagons and retarders were fitted with its yard's errors in them.
        errors &= fitted is null ? errors : YardErrors.Stock;
        Stock = errors.HasFlag(YardErrors.Stock) ? new Stock(yard) : null;
        (Yard, Day, Seed, Fitted) = (yard, day, seed, fitted);
        var random = new SeededRandom(seed, Purpose.Site);
        double LagFactor() => 1 + day.Spread * random.Uniform(-LagSpread, LagSpread);
        Retarders = fitted is not null ? [.. fitted.Retarders] : [.. yard.Retarders.Select(retarder => new TrueRetarder(
            retarder.Type.ApplyS * LagFactor(), retarder.Type.ReleaseS * LagFactor(), random.Uniform(day.WorstWear, 1)))];
        TrackShiftNPerKn = [.. yard.Routes.Select(_ => day.Spread * TrackResistanceSdNPerKn * random.Normal())];
        (ErrorScale, HasShoesAsBuilt) = (errorScale, errors.HasFlag(YardErrors.Shoes));
        Sensors = errors.HasFlag(YardErrors.Sensors) ? new(yard, day, seed, errorScale) : new(yard, day);
        Line = errors.HasFlag(YardErrors.Rolling) ? new TrueLine(yard, DeparturesFor(Purpose.Line)) : null;
        if (HasShoesAsBuilt)
        {
            Departures draw = DeparturesFor(Purpose.Shoes);
            Retarders = [.. yard.Retarders.Select(retarder => Retarders[retarder.Index].AsBuilt(retarder.Type, draw))];
            FrictionAtSpeed = (retarder, speedMps) => Retarders[retarder].FrictionAt(speedMps);
        }

        mostSections = yard.Routes.Max(route => route.Sections.Length);
    }

    public Yard Yard { get; }

    public Day Day { get; }

    public long Seed { get; }

    public FittedHump? Fitted { get; }

    /// <summary>Null if every wagon is just like its type.</summary>
    public Stock? Stock { get; }

    public double ErrorScale { get; }

    public TrueSensors Sensors { get; }

    /// <summary>Null if the line is as drawn.</summary>
    public TrueLine? Line { get; }

    public TrueRetarder[] Retarders { get; }

    public bool HasShoesAsBuilt { get; }

    /// <summary>A retarder reads back its command, or its lever, whatever its shoes do.</summary>
    public bool EchoesCommands => HasShoesAsBuilt && (Seed & 3) >= 2;

    public Func<int, double, double>? FrictionAtSpeed { get; }

    /// <summary>As built, a sound retarder takes at most this many times its own lag over a command.</summary>
    public double SlowestCommand => 1 + 3 * CommandLagSd * ErrorScale;

    /// <summary>The most that a cut meets, as a share of a retarder's mean.</summary>
    public double HighestFriction => 1 + Day.Spread * MostFrictionError;

    /// <summary>By route index.</summary>
    public double[] TrackShiftNPerKn { get; }

    /// <summary>The longest that a sound retarder takes to read back a command, unless it only echoes.</summary>
    public (double ApplyS, double ReleaseS) SlowestReadBack(Retarder retarder)
    {
        (double share, TrueRetarder truth) = (SlowestCommand * FirstOrderShoes.SwitchShare, Retarders[retarder.Index]);
        return HasShoesAsBuilt
            ? (share * truth.ApplyS, share * truth.ReleaseS)
            : ((1 + LagSpread) * retarder.Type.ApplyS, (1 + LagSpread) * retarder.Type.ReleaseS);
    }

    public Departures DeparturesFor(Purpose purpose) => new(new SeededRandom(Seed, purpose), ErrorScale);

    /// <summary>
    /// A cut's plan factors by section and its friction factors, wear included, by retarder. They go with its first
    /// wagon, so that a policy that splits one group leaves the draws of all other cuts alone.
    /// </summary>
    public (double[] Plan, double[] Friction) DrawCut(int train, int firstWagon)
    {
        if (Fitted?.Trains[train - 1].CutWith(firstWagon) is { } fitted)
        {
            return (fitted.PlanFactors, fitted.Frictions);
        }

        var random = new SeededRandom(Seed, Purpose.Cut, train, firstWagon);
        double FrictionError() => Day.Spread * Math.Clamp(FrictionSd * random.Normal(), -MostFrictionError, MostFrictionError);
        return (
            [.. Enumerable.Range(0, mostSections).Select(_ => Day.IsExact ? 1 : random.Gamma(1, PlanFactorSd))],
            [.. Retarders.Select(retarder => (1 + FrictionError()) * retarder.Wear)]);
    }
}
