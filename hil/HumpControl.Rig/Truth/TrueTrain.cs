namespace HumpControl.Rig.Truth;

/// <param name="ResistanceNPerKn">Its w0, with the frost.</param>
/// <param name="BowlShiftNPerKn">Its own shift past the last retarder, without the track's.</param>
internal readonly record struct TrueWagon(
    Wagon Wagon, double ResistanceNPerKn, double BowlShiftNPerKn, bool Greasy, bool Mislisted)
{
    private const double GreasyGrip = 0.5;

    /// <summary>Multiplies the shoes' friction on its wheels.</summary>
    public double Grip { get => field > 0 ? field : Greasy ? GreasyGrip : 1; init; }
}

/// <summary>One train as listed and as it really is, with the weather and the bowl that it meets.</summary>
/// <param name="Number">From 1 in the run.</param>
/// <param name="SpareM">By route index: the free length beyond what this train's wagons take.</param>
internal sealed record TrueTrain(
    int Number, HumpList List, ImmutableArray<TrueWagon> Wagons, ImmutableArray<double> SpareM, Weather Weather)
{
    private const double LeastResistanceNPerKn = 0.3;
    private const double BowlShiftSdNPerKn = 0.10;
    private const double GreasyShare = 0.02;
    private const double MislistedShare = 0.02;
    private const double ListError = 0.02;

    /// <summary>Of eight-axle wagons, those that are listed with four axles and half their mass.</summary>
    private const double HalvedShare = 0.1;

    /// <summary>Null unless it is a recording's.</summary>
    public FittedTrain? Fitted { get; init; }

    /// <summary>A given list is what the controller is told, so there the true masses are the ones drawn around it.</summary>
    public static TrueTrain Draw(TrueSite site, int number, HumpList? given)
    {
        if (site.Fitted?.Trains[number - 1] is not { } fitted)
        {
            return DrawAfresh(site, number, given);
        }

        ImmutableArray<double> spareM = [.. site.Yard.Routes.Select(_ => FreeLengths.LeastSpareM)];
        var recorded = new TrueTrain(number, fitted.List, fitted.Wagons, spareM, fitted.Seconds[0].Steady) { Fitted = fitted };
        return given is null ? recorded : recorded.Amended(site, given);
    }

    private static TrueTrain DrawAfresh(TrueSite site, int number, HumpList? given)
    {
        SeededRandom For(Purpose purpose) => new(site.Seed, purpose, number);
        SeededRandom listDice = For(Purpose.List), wagonDice = For(Purpose.Wagons), spareDice = For(Purpose.FreeLengths);
        SeededRandom stockDice = For(Purpose.Stock);
        var listed = new List<ListedWagon>();
        var wagons = new List<TrueWagon>();
        foreach (ListedWagon known in given?.Wagons ?? Consist.Draw(site, For(Purpose.Consist)))
        {
            bool mislisted = listDice.Chance(site.Day.Spread * MislistedShare);
            Wagon wagon = given is null
                ? known.Wagon
                : (site.Stock?.DrawFor(known, stockDice) ?? known.Wagon).WithMass(known.Wagon.MassKg);
            double leastKg = given is null ? 0 : Math.Min(wagon.MassKg, wagon.TareKg);
            Wagon other = mislisted ? Opposite(wagon, listDice) : Near(wagon, leastKg, site.Day, listDice);
            listed.Add(given is null ? AsListed(known with { Wagon = other }, site, stockDice) : known);
            wagons.Add(Hide(given is null ? wagon : other, site.Day, wagonDice) with { Mislisted = mislisted });
        }

        return new TrueTrain(
            number,
            given ?? new HumpList($"simulated-{number}", [.. listed]),
            [.. wagons],
            [.. site.Yard.Routes.Select(_ => spareDice.Uniform(FreeLengths.LeastSpareM, FreeLengths.MostSpareM))],
            site.Day.DrawWeather(site.Yard.BearingDeg, For(Purpose.Weather)));
    }

    /// <summary>The wagons that it had keep their truth, wherever the amended list puts them.</summary>
    public TrueTrain Amended(TrueSite site, HumpList list)
    {
        List<(ListedWagon Listed, TrueWagon Truth)> had = [.. List.Wagons.Zip(Wagons)];
        TrueWagon TruthOf(ListedWagon listed, TrueWagon drawn)
        {
            int place = had.FindIndex(each => each.Listed.Number == listed.Number && each.Listed.Wagon.Type == listed.Wagon.Type);
            drawn = place < 0 ? drawn : had[place].Truth;
            had.RemoveRange(Math.Max(place, 0), place < 0 ? 0 : 1);
            return drawn;
        }

        return this with { List = list, Wagons = [.. list.Wagons.Zip(DrawAfresh(site, Number, list).Wagons, TruthOf)] };
    }

    /// <param name="places">From 1.</param>
    public TrueTrain Without(IReadOnlySet<int> places) => this with
    {
        List = List with { Wagons = [.. List.Wagons.Where((_, index) => !places.Contains(index + 1))] },
        Wagons = [.. Wagons.Where((_, index) => !places.Contains(index + 1))],
    };

    private static Wagon Near(in Wagon wagon, double leastKg, Day day, SeededRandom random)
    {
        double errorKg = Math.Truncate(day.Spread * random.Uniform(-ListError, ListError) * wagon.MassKg / 100) * 100;
        return wagon.WithMass(Math.Max(wagon.MassKg + errorKg, leastKg));
    }

    /// <summary>A wagon with under 5 t of load passes for empty.</summary>
    private static Wagon Opposite(in Wagon wagon, SeededRandom random) =>
        wagon.WithMass(wagon.MassKg < wagon.TareKg + 5000 ? Consist.DrawLoadedKg(wagon, random) : wagon.TareKg);

    /// <summary>A list gives a wagon's kind, axles and mass, and never its model.</summary>
    private static ListedWagon AsListed(ListedWagon known, TrueSite site, SeededRandom random)
    {
        Wagon wagon = known.Wagon;
        WagonType type = site.Yard.WagonTypes.FirstOrDefault(each => each.Name == wagon.Type.Name) ?? wagon.Type;
        bool isHalved = wagon.Axles == 8 && type.Geometry.Axles == 4 && random.Chance(HalvedShare);
        var stated = new StatedFigures(Axles: isHalved || wagon.Axles == type.Geometry.Axles ? null : wagon.Axles);
        return known with { Wagon = stated.Expect(type, isHalved ? wagon.MassKg / 2 : wagon.MassKg), Stated = stated };
    }

    private static TrueWagon Hide(in Wagon wagon, Day day, SeededRandom random)
    {
        WeightClass weight = WeightClass.Of(wagon);
        double massKg = wagon.Axles == 8 ? wagon.MassKg / 2 : wagon.MassKg;
        double resistanceNPerKn = massKg >= Consist.LeastLoadedKg && random.Chance(day.ModernShare)
            ? random.Uniform(0.3, 0.5)
            : Math.Max(LeastResistanceNPerKn, random.Gamma(weight.MeanResistanceNPerKn, weight.ResistanceSdNPerKn));
        double frostNPerKn = !day.HasFrost ? 0 : massKg <= 44_000 ? 0.8 : 0.4;
        double shiftNPerKn = day.Spread * BowlShiftSdNPerKn * random.Normal();
        bool greasy = random.Chance(day.Spread * GreasyShare);
        return new TrueWagon(wagon, resistanceNPerKn + frostNPerKn, shiftNPerKn, greasy, Mislisted: false);
    }
}
