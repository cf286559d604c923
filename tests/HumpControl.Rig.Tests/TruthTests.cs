using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Rig.Tests;

public class TruthTests
{
    private static readonly TrueTrain[] Mild = Trains(Day.Mild);

    [Fact]
    public void Trains_have_sixty_wagons_in_the_stated_mix_of_types_and_loads()
    {
        TrueWagon[] wagons = WagonsOf(Mild);

        Assert.All(Mild, train => Assert.Equal(60, train.Wagons.Length));
        (string, double)[] mix = [("gondola", 0.45), ("tank", 0.2), ("covered", 0.15), ("flat", 0.1), ("hopper", 0.1)];
        foreach ((string type, double share) in mix)
        {
            Assert.Equal(share, wagons.Share(each => each.Wagon.Type.Name == type), 0.012);
        }

        Assert.Equal(0.6, wagons.Share(each => each.Wagon.MassKg is >= 70_000 and <= 92_000), 0.012);
        Assert.Equal(0.3, wagons.Share(each => each.Wagon.MassKg == each.Wagon.TareKg), 0.012);
    }

    [Fact]
    public void Cut_lengths_are_geometric()
    {
        int[] lengths = [.. Mild.SelectMany(train => Groups(train.List).SkipLast(1))];

        Assert.Equal(0.62, lengths.Share(length => length == 1), 0.015);
        Assert.Equal(0.62 * 0.38, lengths.Share(length => length == 2), 0.015);
        Assert.InRange(lengths.Max(), 8, 10);
    }

    [Fact]
    public void List_is_within_two_percent_but_for_one_wagon_in_fifty_listed_the_wrong_way_round()
    {
        var pairs = Mild.SelectMany(train => train.List.Wagons.Zip(train.Wagons)).ToArray();
        double[] errors =
            [.. pairs.Where(pair => !pair.Second.Mislisted).Select(pair => pair.First.Wagon.MassKg / pair.Second.Wagon.MassKg - 1)];

        Assert.InRange(errors.Min(), -0.02001, -0.019);
        Assert.InRange(errors.Max(), 0.019, 0.02001);
        Assert.Equal(0.02, pairs.Share(pair => pair.Second.Mislisted), 0.004);
        Assert.All(pairs.Where(pair => pair.Second.Mislisted), pair =>
            Assert.True(pair.Second.Wagon.MassKg == pair.Second.Wagon.TareKg
                ? pair.First.Wagon.MassKg >= 70_000
                : pair.First.Wagon.MassKg == pair.First.Wagon.TareKg));
    }

    [Fact]
    public void Given_list_is_handed_over_unchanged_and_the_truth_differs_from_it()
    {
        HumpList list = HumpListFile.Sample(Bench.Reference);

        TrueTrain train = TrueTrain.Draw(new TrueSite(Bench.Reference, Day.Mild, 1, YardErrors.None), 1, list);

        Assert.Same(list, train.List);
        Assert.True(list.Wagons.Zip(train.Wagons).Share(pair => pair.First.Wagon != pair.Second.Wagon) > 0.5);
    }

    [Fact]
    public void Generated_list_survives_being_written_and_read_without_a_warning()
    {
        HumpList list = Mild[0].List;

        HumpList read =
            HumpListFile.Parse(HumpListFile.ToCsv(list), "list.csv", Bench.Reference, warning => Assert.Fail(warning.ToString()));

        Assert.Equal<ListedWagon>(list.Wagons, read.Wagons);
    }

    [Fact]
    public void Resistance_follows_the_weight_class_with_a_floor_and_a_shift_in_the_bowl()
    {
        TrueWagon[] wagons = WagonsOf(Mild);
        double[] heavy = [.. wagons.Where(each => each.Wagon.MassKg > 72_000).Select(each => each.ResistanceNPerKn)];

        Assert.Equal(1.23, heavy.Average(), 0.012);
        Assert.Equal(0.35, heavy.Sd(), 0.012);
        Assert.Equal(1.75, wagons.Where(each => each.Wagon.MassKg <= 28_000).Average(each => each.ResistanceNPerKn), 0.03);
        Assert.Equal(0.3, wagons.Min(each => each.ResistanceNPerKn));
        Assert.Equal(0.10, wagons.Select(each => each.BowlShiftNPerKn).Sd(), 0.003);
        Assert.Equal(0.02, wagons.Share(each => each.Greasy), 0.004);
    }

    [Fact]
    public void Friction_plan_loss_lag_and_tracks_scatter_as_stated()
    {
        TrueSite[] sites = [.. Enumerable.Range(1, 200).Select(seed => new TrueSite(Bench.Reference, Day.Mild, seed, YardErrors.None))];
        var cuts = Enumerable.Range(1, 3000).Select(wagon => sites[0].DrawCut(1, wagon)).ToArray();
        double[] friction = [.. cuts.SelectMany(cut => cut.Friction)], applyS = [.. sites.Select(site => site.Retarders[0].ApplyS)];

        Assert.Equal((0.7, 1.3), (friction.Min(), friction.Max()));
        Assert.Equal(0.6827, friction.Share(factor => Math.Abs(factor - 1) < 0.15), 0.006);
        Assert.Equal(0.35, cuts.SelectMany(cut => cut.Plan).Sd(), 0.01);
        Assert.InRange(applyS.Min(), 0.8 * 0.85, 0.8 * 0.87);
        Assert.InRange(applyS.Max(), 0.8 * 1.13, 0.8 * 1.15);
        Assert.Equal(0.15, sites.SelectMany(site => site.TrackShiftNPerKn).Sd(), 0.006);
    }

    [Fact]
    public void Ideal_day_hides_only_the_resistance()
    {
        var site = new TrueSite(Bench.Reference, Day.Ideal, 1, YardErrors.None);
        TrueTrain train = TrueTrain.Draw(site, 1, null);
        (double[] plan, double[] friction) = site.DrawCut(1, 1);

        Assert.Equal(train.List.Wagons.Select(each => each.Wagon), train.Wagons.Select(each => each.Wagon));
        Assert.All(plan.Concat(friction), factor => Assert.Equal(1, factor));
        Assert.All(site.TrackShiftNPerKn.Concat(train.Wagons.Select(each => each.BowlShiftNPerKn)), shift =>
            Assert.Equal(0, Math.Abs(shift)));
        Assert.Equal(new TrueRetarder(0.8, 0.7, 1), site.Retarders[0]);
        Assert.Equal(0, train.Weather.WindMps);
        Assert.True(train.Wagons.Select(each => each.ResistanceNPerKn).Sd() > 0.3);
    }

    [Fact]
    public void Winter_brings_frost_and_a_head_wind()
    {
        TrueTrain[] winter = Trains(Day.Winter);

        Assert.All(WagonsOf(winter).Zip(WagonsOf(Mild)), pair =>
            Assert.Equal(
                pair.First.Wagon.MassKg <= 44_000 ? 0.8 : 0.4, pair.First.ResistanceNPerKn - pair.Second.ResistanceNPerKn, 1e-12));
        Assert.All(winter, train =>
            Assert.True(train.Weather is { WindMps: >= 2 and <= 6, WindFromDeg: >= 45 and <= 135, TemperatureC: -20 }));
    }

    [Fact]
    public void Storm_blows_from_either_side()
    {
        TrueTrain[] storm = Trains(Day.Storm);

        Assert.All(storm, train =>
            Assert.True(train.Weather is { WindMps: >= 10 and <= 14, WindFromDeg: <= 30 or >= 330 or (>= 150 and <= 210) }));
        Assert.Equal(0.5, storm.Share(train => train.Weather.WindFromDeg is >= 150 and <= 210), 0.08);
    }

    [Fact]
    public void Worn_day_has_weak_retarders_and_modern_wagons()
    {
        var site = new TrueSite(Bench.Reference, Day.Worn, 1, YardErrors.None);
        IEnumerable<TrueWagon> loaded = WagonsOf(Trains(Day.Worn)).Where(each => each.Wagon.MassKg >= 70_000);

        Assert.Equal(0.2, loaded.Share(each => each.ResistanceNPerKn <= 0.5), 0.015);
        Assert.All(site.Retarders, retarder => Assert.InRange(retarder.Wear, 0.7, 1));
        Assert.Equal(0.85, Enumerable.Range(1, 200).SelectMany(wagon => site.DrawCut(1, wagon).Friction).Average(), 0.04);
    }

    [Fact]
    public void Long_day_has_groups_of_up_to_25_and_long_wagons_that_all_fit_their_tracks()
    {
        TrueTrain[] trains = Trains(Day.LongCuts);
        int[] firstGroups = [.. trains.Select(train => train.List.GroupLength(0))];

        Assert.Equal((1, 25), (firstGroups.Min(), firstGroups.Max()));
        Assert.Equal(13, firstGroups.Average(), 1.0);
        Assert.Equal(0.05, WagonsOf(trains).Share(each => each.Wagon.Type.Name == "long-flat"), 0.006);
        Assert.Equal(0.05, WagonsOf(trains).Share(each => each.Wagon.Axles == 6), 0.006);
        Assert.All(trains.SelectMany(train => train.List.Wagons.GroupBy(each => each.Route)), track =>
            Assert.InRange(track.Sum(each => each.Wagon.LengthM), 0, 1135 - 382.5 - 60));
    }

    [Fact]
    public void Free_length_is_the_wagons_and_60_to_400_metres_within_the_downhill_part()
    {
        Yard yard = Bench.Reference;
        var bowl = new Bowl(yard, [], _ => { });
        foreach (TrueTrain train in Trains(Day.LongCuts))
        {
            bowl.Prepare(train, isEmptied: false);

            Assert.All(yard.Routes, route =>
            {
                double wagonsM = train.List.Wagons.Where(each => each.Route == route).Sum(each => each.Wagon.LengthM);
                Assert.InRange(bowl.StandingAtM(route), 382.5 + wagonsM + 60, Math.Min(382.5 + wagonsM + 400, 1135));
            });
        }
    }

    private static TrueTrain[] Trains(Day day)
    {
        var site = new TrueSite(Bench.Reference, day, 1, YardErrors.None);
        return [.. Enumerable.Range(1, 400).Select(number => TrueTrain.Draw(site, number, null))];
    }

    private static TrueWagon[] WagonsOf(TrueTrain[] trains) => [.. trains.SelectMany(train => train.Wagons)];

    private static IEnumerable<int> Groups(HumpList list)
    {
        for (int first = 0; first < list.Wagons.Length; first += list.GroupLength(first))
        {
            yield return list.GroupLength(first);
        }
    }
}
