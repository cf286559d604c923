using HumpControl.Control.Estimation;
using HumpControl.Control.Figures;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Faults;
using HumpControl.Rig.Setup;

namespace HumpControl.Control.Tests;

public class SensorLearningTests
{
    private static readonly Yard Small = Yards.Parse(Yards.TextOf("small"));

    /// <summary>Single wagons, to each track in turn.</summary>
    private static readonly RigSettings Humped = new()
    {
        Seed = 5401,
        Trains = 4,
        List = Small.List([.. Enumerable.Range(0, 15).Select(wagon => (1 + wagon % 3, (double[])[30 + 15 * (wagon % 5)]))]),
    };

    private readonly GaugeModel gauge = new(Small.RouteTo(1), new YardFigures(Small));

    [Theory]
    [InlineData(25)]
    [InlineData(40)]
    public void Gauge_that_reads_in_steps_shows_their_size_and_measures_only_at_their_edges(double stepM)
    {
        RollIn(fromM: 20, toM: 5.5 * stepM, freeM => stepM * Math.Floor(freeM / stepM));
        gauge.Take();

        RollIn(fromM: 5.5 * stepM, toM: 6.5 * stepM, freeM => stepM * Math.Floor(freeM / stepM));

        Assert.Equal((stepM, 6 * stepM), (gauge.StepM, gauge.Take().Value.ReadM));
        Assert.InRange(6.5 * stepM, gauge.Bounds.LeastM, gauge.Bounds.MostM);
        Assert.Null(gauge.Take());
    }

    [Fact]
    public void Smooth_gauge_with_noise_and_one_jump_shows_no_step()
    {
        var dice = new Random(5402);

        RollIn(fromM: 20, toM: 120, freeM => Math.Round(freeM + 8 * dice.NextDouble() - 4));
        RollIn(fromM: 95, toM: 100, Math.Round);

        Assert.Equal(0, gauge.StepM);
    }

    [Fact]
    public void Few_trains_on_a_yard_as_built_halve_the_error_in_its_radars_gains()
    {
        var shift = new Shift(Small, Humped);

        (Figure Learnt, Figure Truth)[] gains = [.. Gains(shift.Controller.Figures()).Zip(Gains(Humped.TrueFigures(Small)))];

        Assert.All(gains, each => Assert.Equal(each.Truth.Value, each.Learnt.Value, tolerance: 3 * each.Learnt.Sd));
        Assert.InRange(
            gains.Sum(each => Math.Abs(each.Learnt.Value - each.Truth.Value)), 0, gains.Sum(each => Math.Abs(1 - each.Truth.Value)) / 2);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.2)]
    [InlineData(-0.2)]
    public void Radar_that_suddenly_reads_wrong_does_not_move_its_gain(double error)
    {
        Radar radar = Small.Radars.Single(each => each.Id == "V-hump");
        var fault = new Injection(FaultKind.Named("radar-scaled"), Wagon: 2) { Train = 4, Device = radar, Amount = error };

        var shift = new Shift(Small, Humped with { Faults = [fault] });

        Assert.Equal(Gains(Humped.TrueFigures(Small))[0].Value, Gains(shift.Controller.Figures())[0].Value, tolerance: 0.003);
        Assert.Equal(radar.Index, shift.Raised(Alarm.RadarFailed).First().Event.Device);
        Assert.Equal(0, shift.Score.Stability.Violations);
    }

    [Fact]
    public void Radars_shift_outlasts_a_handover_and_ends_when_the_radar_is_forgotten()
    {
        (Calibration next, Radar radar) = (new(Small, []), Small.Radars[0]);
        var before = new Controller(Small, new ControlSettings());
        for (int bogie = 0; bogie < 40; bogie++)
        {
            before.Calibration.Of(radar).Compare(offShare: 0.08, sdShare: 0.025);
        }

        next.Restore(before.Carry());
        Assert.Equal(0.08, next.Of(radar).Shift, tolerance: 0.005);

        next.Forget(Small.Calibrated.IndexOf(radar.Id));
        Assert.Equal(0, next.Of(radar).Shift);
    }

    private static Figure[] Gains(IEnumerable<Figure> figures) =>
        [.. Small.Radars.Select(radar => figures.Single(each => each.Kind == FigureKind.RadarGain && each.Device == radar.Id))];

    /// <summary>A wagon rolls away at 2 m/s, and is read once a second.</summary>
    private void RollIn(double fromM, double toM, Func<double, double> read)
    {
        for (double freeM = fromM; freeM <= toM; freeM += 2)
        {
            gauge.Read(read(freeM), durationS: 1);
        }
    }
}
