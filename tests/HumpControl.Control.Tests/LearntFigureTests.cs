using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using HumpControl.Control.Carrying;
using HumpControl.Control.Figures;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Recordings.Storage;
using HumpControl.Rig.Setup;

namespace HumpControl.Control.Tests;

/// <summary>What one controller has learnt, taken up by the next after an edit of the yard file or an upgrade.</summary>
public sealed class LearntFigureTests
{
    private static readonly string Small = Yards.TextOf("small");

    [Theory]
    [InlineData("name: Small hump", "name: Renamed", "")]
    [InlineData("wheel_on_shoe: 1.2", "wheel_on_shoe: 1.4", "")]
    [InlineData(@"\[20, 40, 65, 95\]", "[30, 60, 98, 143]", "strength")]
    [InlineData("shoe_friction: 0.14", "shoe_friction: 0.2", "strength")]
    [InlineData("release_s: 0.5", "release_s: 0.6", "lag")]
    [InlineData("A-crest, at_m: 3", "A-crest, at_m: 3.5", "counter")]
    [InlineData("270, fall_permille: 0.6", "270, fall_permille: 0.9", "track")]
    [InlineData("fall_permille: 32", "fall_permille: 34", "hump classes")]
    public void Learnt_figure_lapses_when_what_it_corrects_changes_and_only_then(string was, string now, string lapsed)
    {
        Controller next = Restarted(Learnt(1.5), Small.Edited(was, now));

        (string Name, bool IsKept)[] figures =
        [
            ("strength", Of(next, FigureKind.RetarderStrength, "R-hump").Value == 1.5),
            ("lag", Of(next, FigureKind.RetarderReleaseS, "R-hump").Value == 0.75),
            ("counter", Of(next, FigureKind.CounterOffsetM, "A-crest").Value == 0.25),
            ("track", Of(next, FigureKind.ResistanceNPerKn, "track-1").Value == 0.5),
            ("hump", Of(next, FigureKind.ResistanceNPerKn, "crest").Value == 0.5),
            ("classes", next.Carry().ClassShiftsNPerKn[0] == 0.3),
        ];
        Assert.Equal(lapsed, string.Join(' ', figures.Where(each => !each.IsKept).Select(each => each.Name)));
    }

    [Theory]
    [InlineData(1.1, 0.03)]
    [InlineData(1.58, 0.58)]
    public void First_releases_strength_is_kept_but_doubted_if_it_called_for_a_correction(double strength, double sd)
    {
        Figure kept = Of(Restarted(OfFirstRelease(strength), Small), FigureKind.RetarderStrength, "R-hump");

        Assert.Equal(strength, kept.Value);
        Assert.InRange(Math.Round(kept.Sd, 6), sd, sd + 0.01);
    }

    [Fact]
    public void First_releases_resistance_of_a_track_goes_to_each_of_its_stretches_in_the_bowl()
    {
        double bowlFromM = Yards.Parse(Small).RouteTo(2).BowlFromM;

        Figure[] stretches =
            [.. Restarted(OfFirstRelease(1), Small).Figures().Where(figure => figure.Kind == FigureKind.ResistanceNPerKn)];

        Assert.Contains(stretches, figure => figure.Value != 0);
        Assert.All(stretches, figure => Assert.Equal(figure.Device == "track-2" && figure.FromM >= bowlFromM ? 0.4 : 0, figure.Value));
    }

    [Theory]
    [InlineData(1.15, false)]
    [InlineData(1.5, true)]
    public void Retarder_far_stronger_than_its_file_raises_an_alarm(double strength, bool isRaised)
    {
        var yard = Yards.Parse(Small);
        FieldOutputs commands = new(yard);

        Restarted(Learnt(strength), Small).Tick(new FieldInputs(yard), commands);

        Assert.Equal(isRaised, commands.Events.ToArray().Any(each => each is { Alarm: Alarm.RetarderStrong, Device: 0 }));
    }

    [Theory]
    [InlineData("R-hump")]
    [InlineData("A-crest")]
    [InlineData("track-1")]
    public void Order_to_forget_takes_one_device_back_to_the_drawings_and_leaves_the_rest(string device)
    {
        var yard = Yards.Parse(Small);
        Controller controller = Restarted(Learnt(1.1), Small);
        (var drawn, var learnt) = (new Controller(yard, new ControlSettings()).Figures(), controller.Figures());

        Assert.Equal(EventKind.OrderDone, Forget(controller, yard.Calibrated.IndexOf(device)));

        Assert.NotEqual(drawn.Where(figure => figure.Device == device), learnt.Where(figure => figure.Device == device));
        Assert.Equal(drawn.Zip(learnt, (first, last) => first.Device == device ? first : last), controller.Figures());
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1000)]
    public void Order_to_forget_a_device_that_the_yard_lacks_is_refused(int device) =>
        Assert.Equal(EventKind.OrderRefused, Forget(Restarted(Learnt(1.1), Small), device));

    private static EventKind Forget(Controller controller, int device)
    {
        var yard = Yards.Parse(Small);
        FieldOutputs commands = new(yard);
        controller.Tick(new FieldInputs(yard) { Order = Order.Forget, OrderDetail = new OrderDetail(Device: device) }, commands);
        return commands.Events.ToArray().Single(each => each.Kind is EventKind.OrderDone or EventKind.OrderRefused).Kind;
    }

    [Fact]
    public void Figures_that_a_site_gives_outrank_the_first_releases()
    {
        Yard yard = Yards.Parse(Small);
        Figure[] given =
        [
            new(FigureKind.RetarderStrength, "R-hump", 1.45, 0.03),
            new(FigureKind.ResistanceNPerKn, "track-2", -0.15, 0.1) { FromM = 0, ToM = 1000 },
        ];
        Controller next = new(yard, new ControlSettings { Known = [.. given] });

        next.Restore(OfFirstRelease(1.1).AfterRestart());

        Assert.All(given, figure => Assert.Equal(figure.Value, Of(next, figure.Kind, figure.Device).Value, tolerance: 1e-9));
    }

    [Fact]
    public void Yard_whose_shoes_are_drawn_with_no_lag_is_still_learnt()
    {
        Yard yard = Yards.Parse(Regex.Replace(Small, @"(apply_s|release_s): [\d.]+", "$1: 0"));

        var shift = new Shift(yard, new RigSettings { List = yard.List((1, [80]), (2, [60]), (3, [85])) });

        Assert.Equal(0, yard.Retarders[0].Type.ApplyS);
        Assert.InRange(Of(shift.Controller, FigureKind.RadarGain, "V-hump").Cuts, 2, 3);
    }

    /// <summary>The last, if the device has several.</summary>
    private static Figure Of(Controller controller, FigureKind kind, string device) =>
        controller.Figures().Last(figure => figure.Kind == kind && figure.Device == device);

    /// <summary>Its figures are exact in single precision, as they are stored.</summary>
    private static CarriedState Learnt(double strength)
    {
        var controller = new Controller(Yards.Parse(Small), new ControlSettings());
        foreach (LearntFigure figure in controller.Calibration.Figures.All)
        {
            figure.Cuts = 7;
            figure.Set(
                figure.Drawn.Kind switch
                {
                    FigureKind.RetarderStrength => strength,
                    FigureKind.RetarderReleaseS => 0.75,
                    FigureKind.CounterOffsetM => 0.25,
                    FigureKind.ResistanceNPerKn => 0.5,
                    _ => figure.Mean,
                },
                figure.Sd / 4);
        }

        CarriedState state = controller.Carry();
        return state with { ClassShiftsNPerKn = [.. state.ClassShiftsNPerKn.Select(_ => 0.3)] };
    }

    private static CarriedState OfFirstRelease(double strength) => StateJson.Read(
        Encoding.UTF8.GetBytes($$$"""
            {"format": 1, "state": {
              "is_seamless": true, "had_cuts_on_hump": false, "mode": "stopped", "last_train": 3, "trains": [], "humping": null,
              "retarders": [{
                "id": "R-hump",
                "condition": {"strength": {{{JsonValue.Create(strength)}}}, "strength_sd": 0.03, "apply_s": 0.65, "release_s": 0.55},
                "applies_timed": 12, "releases_timed": 12, "is_slow": false, "last_outlier_side": 0}],
              "tracks": [{
                "track": 2, "resistance_n_per_kn": 0.4, "resistance_sd_n_per_kn": 0.05, "free_length_m": 90,
                "ends_with_careful": false}],
              "class_shifts_n_per_kn": [0.1, 0.1, 0.1, 0.1, 0.1],
              "wind": {"mean": {"wind_mps": 0, "wind_from_deg": 0, "temperature_c": 10}, "mean_of_s": 0, "typed": null},
              "faults": [], "lockouts": [], "closed_tracks": []}
            }
            """),
        "state");

    private static Controller Restarted(CarriedState state, string yardText)
    {
        Controller next = new(Yards.Parse(yardText), new ControlSettings());
        next.Restore(StateJson.Read(StateJson.Write(state), "state").AfterRestart());
        return next;
    }
}
