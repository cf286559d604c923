using HumpControl.Audit.Review;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Audit.Tests;

public class ForeknowledgeTests
{
    private static readonly Yard Tiny = new TinyHump().Yard;

    private readonly FieldInputs field = new(Tiny);
    private readonly Uncouplings uncouplings = new(Tiny);
    private long tick;

    public ForeknowledgeTests() => uncouplings.Read(tick, field);

    [Theory]
    [InlineData(false, 600, 500)]
    [InlineData(true, 20, 20)]
    public void Step_is_told_one_lag_before_it_is_read_back_or_one_scan_before_its_echo(bool echoes, int applyMs, int releaseMs)
    {
        var steps = new InferredSteps(Tiny, echoes);
        for (int scan = 1; scan <= 200; scan++)
        {
            (field.ClockMs, field.Retarders[0]) = (20 * scan, new RetarderReading(scan is >= 50 and < 150 ? 3 : 0, true, true));
            steps.Read(scan, field);
        }

        int[] closed = [.. Enumerable.Range(1, 200).Where(scan => steps.At(scan, 20 * scan)[0] == 3)];
        Assert.Equal((1000 - applyMs, 3000 - releaseMs), (20 * closed[0], 20 * (closed[^1] + 1)));
    }

    [Fact]
    public void Gaps_between_wagons_for_one_track_show_where_they_were_uncoupled()
    {
        Pass(gapsM: [0, 0.1, 4, 0, -0.1, 3]);
        Train train = Expect(1, wagons: 6);

        Assert.Equal([2, 3, 1], ((int[])[0, 2, 5]).Select(first => uncouplings.CutLength(train, first)));
    }

    [Fact]
    public void Train_that_was_listed_early_begins_where_the_one_before_ends()
    {
        Pass(gapsM: [0, 0, 50, 4]);
        (Train first, Train second) = (Expect(1, wagons: 2), Expect(2, wagons: 2));

        Assert.Equal((2, 1), (uncouplings.CutLength(first, 0), uncouplings.CutLength(second, 0)));
    }

    [Fact]
    public void Wagons_of_a_withdrawn_train_belong_to_the_trains_that_follow()
    {
        Pass(gapsM: [0, 4, 50, 0, 50, 4]);
        Expect(1, wagons: 4);
        Train waiting = Expect(2, wagons: 2);

        uncouplings.Withdraw(atTick: 2 * WagonType.Gondola.Geometry.Axles, [waiting]);
        Train later = Expect(3, wagons: 2);

        Assert.Equal((2, 1), (uncouplings.CutLength(waiting, 0), uncouplings.CutLength(later, 0)));
    }

    [Fact]
    public void Nothing_is_claimed_after_a_missed_axle()
    {
        Pass(gapsM: [0, 4, 4, 4], missedAxle: 5);
        Train train = Expect(1, wagons: 4);

        Assert.Equal([1, null, null], ((int[])[0, 1, 2]).Select(first => uncouplings.CutLength(train, first)));
    }

    [Fact]
    public void Uncouplings_are_found_whatever_the_wagons_shapes_and_listed_axles()
    {
        WagonGeometry flat = new(25.62, 19), tank = new(21.1, 13.8, AxlesPerBogie: 4), hopper = new(12.02, 7.8);
        Pass(gapsM: [0, 0, 0, 5, 0, 5], shapes: [flat, flat, tank, hopper, new(22.1, 16, WheelbaseM: 2.4), tank]);
        Train train = Expect(1, wagons: 6);

        Assert.Equal([3, 2, 1], ((int[])[0, 3, 5]).Select(first => uncouplings.CutLength(train, first)));
    }

    private Train Expect(int id, int wagons)
    {
        var listed = new ListedWagon("1", new Wagon(WagonType.Gondola, 80_000), Tiny.Routes[0]);
        var train = new Train(id, new HumpList("list", [.. Enumerable.Repeat(listed, wagons)]));
        uncouplings.Expect(train, listedAtTick: 0);
        return train;
    }

    /// <summary>Wagons at 2 m/s, gondolas by default, each this far behind the one before.</summary>
    private void Pass(double[] gapsM, int? missedAxle = null, WagonGeometry[] shapes = null)
    {
        shapes ??= [.. gapsM.Select(_ => WagonType.Gondola.Geometry)];
        IEnumerable<double> axlesM = shapes.SelectMany((shape, wagon) =>
            shape.AxleOffsetsM.Select(atM => gapsM[..(wagon + 1)].Sum() + shapes[..wagon].Sum(each => each.LengthM) + atM));
        foreach (double atM in axlesM.Where((_, axle) => axle != missedAxle))
        {
            field.Counters[0] = new CounterReading(field.Counters[0].Count + 1, (long)(500 * atM));
            uncouplings.Read(++tick, field);
        }
    }
}
